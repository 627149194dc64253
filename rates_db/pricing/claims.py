"""What may be claimed of a comparison. docs/pricing.md lists the rules."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO
from rates_db.model.case import ANY_UTILITY, Case
from rates_db.pricing.charges.facts import to_ask
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.rates.result import RateResult
from rates_db.pricing.result import Claims


def cheapest(rates: Sequence[RateResult]) -> RateResult | None:
    """The eligible rate with the smallest total; on a tie, the first."""
    priced = [rate for rate in rates if rate.eligibility == "eligible" and rate.total is not None]
    return min(priced, key=_cost, default=None)


def _cost(rate: RateResult) -> Decimal:
    return Decimal("Infinity") if rate.total is None else rate.total


def claims_of(rates: Sequence[RateResult], case: Case, span: Message) -> Claims:
    customer = case.customer
    own = [rate for rate in rates if customer.utility in (ANY_UTILITY, rate.utility.code)]
    eligible = [rate for rate in own if rate.eligibility == "eligible"]
    suited = [rate for rate in eligible if not rate.not_suited]
    open_ = [rate for rate in own if rate.eligibility == "unconfirmed" and not rate.not_suited]
    best = cheapest(suited)
    current = next((rate for rate in own if rate.code == customer.current_rate), None)
    saving = _saving(best, current, case) if best and current else None
    put_forward = best or _likeliest(open_, case)
    if best is None:
        sentences = list(_without_a_best(eligible, open_, case, span))
    else:
        others = (("suited", len(suited) > 1), ("open", open_), ("unsuited", len(eligible) > 1))
        rivals = next((kind for kind, found in others if found), "none")
        sentences = [_headline(best, current, saving, rivals, case, span)]
        sentences += _qualifiers(best, current, case)
    if current and current.eligibility == "ineligible":
        sentences.append(message("say.current_ineligible", rate=current.title))
    sentences += [
        message("say.borderline", rate=rate.title, over=rate.borderline)
        for rate in own
        if rate.borderline
    ]
    featured = put_forward or next(iter(sorted(open_, key=_cost) or own or rates))
    return Claims(
        tuple(sentences),
        _question(best, open_, case) or _unanswered(featured, current),
        best.code if best else None,
        len(suited) > 1,
        saving,
        featured.code,
        put_forward.code if put_forward else None,
    )


def _needs_supplier_price(best: RateResult, current: RateResult, case: Case) -> bool:
    """Whether just one of the rates uses a supplier, whose price the caller has not given."""
    charges = (c for rate in (best, current) for c in rate.tariff.charges if c.billed_by_supplier)
    given = any(name in case.factors for c in charges if c.price for name in c.price.factors())
    return best.uses_supplier != current.uses_supplier and not given


def _saving(best: RateResult, current: RateResult, case: Case) -> Decimal | None:
    if best.total is None or current.total is None or best.fixed_bill or current.fixed_bill:
        return None
    if case.customer.utility == ANY_UTILITY or _needs_supplier_price(best, current, case):
        return None
    return current.total - best.total if current.total > best.total else None


def _headline(
    best: RateResult,
    current: RateResult | None,
    saving: Decimal | None,
    rivals: str,
    case: Case,
    span: Message,
) -> Message:
    values = {"rate": best.title, "total": best.total, "span": span}
    if saving and current:
        return message("say.saving", current=current.title, saving=saving, **values)
    if rivals != "suited":
        return message(f"say.only.{rivals}", **values)
    if case.customer.utility == ANY_UTILITY:
        return message("say.lowest_area", utility=best.utility.name, **values)
    return message("say.already_lowest" if best is current else "say.lowest", **values)


def _qualifiers(best: RateResult, current: RateResult | None, case: Case) -> Iterator[Message]:
    if best.fixed_bill:
        yield message("say.fixed", premium=premium_of(best.fixed_bill))
        if best.fixed_bill.is_illustration:
            yield message("say.illustration")
    for clause in best.conditions:
        if clause.kind == "caution":
            yield message("say.caution", text=clause.text)
    same_utility = current is not None and current.utility == best.utility
    if current and same_utility and _needs_supplier_price(best, current, case):
        yield message("say.supplier_price")
    # What the current rate leaves out bears on a saving as much as what the best one does.
    omitted = {*best.omissions, *(current.omissions if current and same_utility else ())}
    if omitted and not best.fixed_bill:
        yield message("say.omissions", count=len(omitted))


def premium_of(fixed: FixedResult) -> Message:
    """A fixed bill against paying as you go, with the normal year's difference beside it."""

    def gap(amount: Decimal) -> Message:
        return message("gap.more" if amount >= ZERO else "gap.less", amount=abs(amount))

    normal = gap(fixed.normal_premium)
    if fixed.premium >= ZERO and fixed.normal_premium >= ZERO:
        normal = message("gap.also_more", amount=fixed.normal_premium)
    return message("premium", gap=gap(fixed.premium), normal=normal)


def _likeliest(open_: Sequence[RateResult], case: Case) -> RateResult | None:
    """The cheapest unconfirmed rate, if it has a total and the customer's utility is known."""
    begun = (rate for rate in open_ if all(finding.kind != "dates" for finding in rate.findings))
    priced = [rate for rate in begun if rate.total is not None]
    return None if case.customer.utility == ANY_UTILITY else min(priced, key=_cost, default=None)


def _without_a_best(
    eligible: Sequence[RateResult], open_: Sequence[RateResult], case: Case, span: Message
) -> Iterator[Message]:
    if open_:
        yield message("say.none_confirmed")
        if likeliest := _likeliest(open_, case):
            yield message(
                "say.if_confirmed", rate=likeliest.title, total=likeliest.total, span=span
            )
            yield from _qualifiers(likeliest, None, case)
    elif eligible and (minimum := eligible[0].minimum):
        yield message("say.not_suited", rate=eligible[0].title, minimum=minimum.amount)
    else:
        yield message("say.none")


def _question(best: RateResult | None, open_: Sequence[RateResult], case: Case) -> Message | None:
    if case.customer.utility == ANY_UTILITY:
        return message("reason.utility_unknown")
    worth_asking = [rate for rate in open_ if best is None or _cost(rate) < _cost(best)]
    reasons = (
        f.reason for r in sorted(worth_asking, key=_cost) for f in r.findings if f.kind != "dates"
    )
    return next(reasons, None)


def _unanswered(featured: RateResult, current: RateResult | None) -> Message | None:
    """The first question on which a charge of the caller's rates turns."""
    rates = (rate for rate in (featured, current) if rate and rate.eligibility != "ineligible")
    return next((to_ask(question) for rate in rates for question in rate.unanswered), None)
