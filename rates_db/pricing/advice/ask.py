"""What to ask the caller next."""

from decimal import Decimal

from rates_db.base.messages import Message, message
from rates_db.pricing.advice.lead import lead_of
from rates_db.pricing.charges.facts import to_ask
from rates_db.pricing.result import Comparison, cost_of

_ANY = Decimal("Infinity")


def next_question(comparison: Comparison) -> Message | None:
    """What to ask next: whatever could most change the answer."""
    now, lead, customer = comparison.now, lead_of(comparison), comparison.case.customer
    limit = min(cost_of(lead.rate) if lead else _ANY, _ANY if now.total is None else now.total)
    for rate in sorted((choice.rate for choice in comparison.choices), key=cost_of):
        could_win = rate.total is None or rate.total <= limit or (lead and rate is lead.rate)
        reasons = [finding.reason for finding in rate.findings if finding.kind != "dates"]
        if reasons and rate.eligibility == "unconfirmed" and not rate.not_suited and could_win:
            return reasons[0]
    for rate in filter(None, (lead.rate if lead else None, now.rate)):
        if rate.unanswered:
            return to_ask(rate.unanswered[0])
    current = comparison.choice(customer.current_rate)
    if current and current.rate.tariff.fixed_bill and now.source != "agreement":
        return message("reason.fixed_amount")
    if lead and now.total is None:
        could_be_ours = any(not choice.rate.uses_supplier for choice in comparison.choices)
        is_unsaid = could_be_ours and not customer.current_rate
        return message("reason.which_rate" if is_unsaid else "reason.paid")
    if lead and lead.rate.uses_supplier and now.has_assumed_gas:
        return message("reason.gas_price")
    if lead and not lead.is_saving and not comparison.is_year:
        return message("reason.no_year")
    if lead and comparison.sites[0].gas_of(lead.rate).is_borrowed:
        return message("reason.offer")
    return None
