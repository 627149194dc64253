"""The one thing to ask the caller next."""

from rates_db.advice.answers import can_look_up
from rates_db.advice.kinds import RENEWAL
from rates_db.advice.lead import has_notice
from rates_db.advice.leaving import leaving_now
from rates_db.advice.record import Ask
from rates_db.advice.situation import Situation
from rates_db.advice.unknowns import Unknown
from rates_db.advice.verdict import Choice
from rates_db.base.errors import Place
from rates_db.base.messages import message
from rates_db.model.bills import Bill
from rates_db.model.case import ANSWER_PLACES
from rates_db.pricing.charges.facts import to_ask


def next_question(situation: Situation, lead: Choice | None) -> Ask | None:
    """The question for the figure that settles the lead, or else for what makes Now surer."""
    if situation.now.no_match == "unlikely":
        return Ask(message("ask.only_gas"))
    renewal = next((each for each in situation.choices if each.kind == RENEWAL), None)
    if renewal and situation.now.source != "agreement":
        return Ask(message("ask.fixed_amount"), ("terms", "fixed_amount"))
    if renewal and situation.case.reason == "leave_or_renew" and situation.premise:
        leaving = leaving_now(situation)
        if leaving is None or not leaving.is_in_term:
            key = "ask.term_start" if leaving is None else "ask.current_term"
            return Ask(message(key), ("terms", "term_start"))
        if not situation.is_year:
            return Ask(message("ask.year"))
    if lead and lead.depends_on and can_look_up(lead):
        return _to_settle(lead, lead.depends_on, situation)
    if renewal and not has_notice(renewal):
        return Ask(message("ask.notice"), ("terms", "renewal_amount"))
    return _of_the_lead(situation, lead) or _of_now(situation, lead) or _of_offer(situation, lead)


def _to_settle(lead: Choice, unknown: Unknown, situation: Situation) -> Ask:
    if unknown.question:
        return Ask(unknown.question, _place_of_answer(unknown.name, situation))
    if unknown.role == "now":
        return _what_is_paid(lead, situation)
    if unknown.role == "usage" and situation.is_described:
        return Ask(message("ask.earlier_bills"))
    if unknown.role == "usage":
        return Ask(message("ask.more_bills" if lead.is_year else "ask.year"))
    if unknown.role == "then":
        offer = lead.rate.offer
        assert offer is not None
        place = ("offers", situation.case.offers.index(offer), "then")
        return _to_look_up("then", place, count=offer.months)
    if unknown.role == "premise":
        return Ask(message(f"ask.{unknown.name}"))
    if unknown.role == "company_gas":
        month = _fullest_bill(situation).month
        return _to_look_up("gas_price", ("factors", unknown.name), month=month)
    price = "supplier_now" if lead.is_on_bill(unknown) else "offer"
    return _to_look_up(price, ("factors", unknown.name))


def _to_look_up(price: str, place: Place, **values: object) -> Ask:
    """The question for a price that the customer can look up, with how to find it."""
    return Ask(message(f"ask.{price}", **values), place, message(f"step.find.{price}", **values))


def _place_of_answer(name: str, situation: Situation) -> Place:
    if name == "class":
        return ("customer", "class")
    if name in ANSWER_PLACES:
        return (ANSWER_PLACES[name], name)
    return ("answers", name) if name in situation.sites[0].book.catalog.questions else ()


def _what_is_paid(lead: Choice, situation: Situation) -> Ask:
    findings = lead.rate.findings
    if findings and findings[0].kind in ("class", "base_rate"):
        return Ask(findings[0].reason, ("customer", "class"))
    could_be_ours = any(not choice.rate.uses_supplier for choice in situation.choices)
    if could_be_ours and not situation.case.customer.current_rate:
        return Ask(message("ask.which_rate"), ("customer", "current_rate"))
    return Ask(message("ask.paid"), ("terms", "paid"))


def _of_the_lead(situation: Situation, lead: Choice | None) -> Ask | None:
    if lead is None:
        asks_for_offer = situation.case.reason == "offer" and not situation.case.offers
        return Ask(message("ask.offer_price"), ("offers", 0, "price")) if asks_for_offer else None
    if lead.is_steadier and lead.rate.total is None and lead.rate.findings:
        return Ask(lead.rate.findings[0].reason)
    if situation.now.source == "billed" and not situation.case.burns_other_fuel:
        return None if lead.is_steadier else Ask(message("ask.includes_gas"))
    return None


def _of_now(situation: Situation, lead: Choice | None) -> Ask | None:
    """The question that would bring Now nearer to the customer's own bills."""
    now = situation.now
    for rate in filter(None, (lead.rate if lead else None, now.rate)):
        if rate.unanswered:
            question = rate.unanswered[0]
            return Ask(to_ask(question), _place_of_answer(question.name, situation))
    if lead and not lead.is_steadier:
        return None
    if now.no_match == "level":
        return Ask(message("ask.real_charges", month=_fullest_bill(situation).month))
    estimate = situation.case.estimate
    if estimate and estimate.dollars is not None:
        return Ask(message("ask.therms"))
    if now.no_match and situation.premise:
        bill, given = _fullest_bill(situation), situation.case.usage
        place = ("usage", given.index(bill), "billed") if bill in given else ()
        return Ask(message("ask.dollars", month=bill.month), place)
    return None


def _of_offer(situation: Situation, lead: Choice | None) -> Ask | None:
    """The question for an offer's term, then its fee, once there is a verdict without them."""
    if lead is None or lead.verdict not in ("saves", "same", "costs_more"):
        return None
    offer = lead.rate.offer
    if offer is None:
        return None
    place = ("offers", situation.case.offers.index(offer))
    if offer.months is None:
        return Ask(message("ask.offer_months"), (*place, "months"))
    if offer.monthly_fee is None:
        return Ask(message("ask.offer_fee"), (*place, "monthly_fee"))
    return None


def _fullest_bill(situation: Situation) -> Bill:
    """The real bill with the most therms, whose price says most about the year."""
    bills = (bill for site in situation.sites for bill in site.premise.metered)
    return max(bills, key=lambda bill: (not bill.estimated, bill.therms))
