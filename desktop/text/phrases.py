"""The short phrases that the window, the quote and the terminal all use for a comparison."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from desktop.text.wording import Wording, dollars, number, percent, price, to_the_cent
from rates_db.base.dates import DAY, is_calendar_month, us_date
from rates_db.base.messages import distinct, message
from rates_db.model.case import ANY_UTILITY, Bill
from rates_db.model.tariff import Group
from rates_db.pricing.charges.lines import BillResult, Item, Line, Omission
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.claims import premium_of
from rates_db.pricing.rates.line_items import LineItem
from rates_db.pricing.rates.result import Clause, RateResult
from rates_db.pricing.result import Comparison, Period

PARTLY = "*"
"""Marks an amount from which some charge is missing."""
_COUNTED = ("month", "meter", "once", "switch", "day", "dth", "ccf", "mcf", "mean_day")
"""The quantities that are not in therms."""


def standing_of(rate: RateResult, comparison: Comparison) -> str:
    """One of: ineligible, not_suited, unconfirmed, borderline, lowest, eligible."""
    if rate.eligibility == "ineligible":
        return "ineligible"
    if rate.not_suited:
        return "not_suited"
    if rate.eligibility == "unconfirmed":
        return "unconfirmed"
    if rate.borderline:
        return "borderline"
    claims = comparison.claims
    return "lowest" if claims.is_contest and claims.best == rate.code else "eligible"


def standing(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    state = standing_of(rate, comparison)
    is_current = comparison.case.customer.current_rate == rate.code
    return say(message(f"standing.{state}"), "current" if is_current else "text")


def remark(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    """The one thing to know about a rate, in a few words."""
    state = standing_of(rate, comparison)
    if state == "not_suited" and rate.minimum:
        return say.get("remark.minimum", minimum=rate.minimum.amount)
    if rate.findings:
        return say(rate.findings[0].reason, "brief")
    if rate.borderline:
        return say.get("remark.borderline", over=rate.borderline)
    if rate.fixed_bill:
        return say(premium_of(rate.fixed_bill), "brief")
    if comparison.claims.saving and comparison.claims.best == rate.code:
        return say.get("remark.saving", saving=comparison.claims.saving)
    if state == "lowest" and comparison.case.customer.utility == ANY_UTILITY:
        return say.get("remark.lowest_area")
    return say.get("remark.supplier") if rate.uses_supplier else ""


def monthly(say: Wording, rate: RateResult) -> str:
    if rate.mean_bill is None:
        return ""
    return say.get("monthly.fixed" if rate.fixed_bill else "monthly.mean", amount=rate.mean_bill)


def total_cell(say: Wording, rate: RateResult, money: Callable[[Decimal], str] = dollars) -> str:
    return say.get("cell.no_total") if rate.total is None else money(rate.total)


def group_cell(
    say: Wording,
    rate: RateResult,
    group: Group,
    comparison: Comparison,
    money: Callable[[Decimal], str] = dollars,
) -> str:
    """A group's amount. With nothing set it reads "Not included", never $0."""
    if rate.total is None:
        return "–"
    if rate.has_lines(group):
        return money(rate.subtotals[group]) + (PARTLY if rate.omits(group) else "")
    if rate.omits(group) and (group == "riders" or comparison.therms):
        return say.get("cell.not_included")
    exempt = group == "tax" and not comparison.case.customer.pays_tax
    return say.get("cell.exempt" if exempt else "cell.none")


def outcome(say: Wording, comparison: Comparison) -> str:
    return " ".join(map(say, comparison.claims.sentences))


def question(say: Wording, comparison: Comparison) -> str:
    return say(comparison.claims.question, "ask") if comparison.claims.question else ""


def period(say: Wording, span: Period | BillResult | Bill) -> str:
    if is_calendar_month(span.start, span.end):
        return say.month(span.start)
    return f"{us_date(span.start)} – {us_date(span.end)}"


def covered(say: Wording, comparison: Comparison) -> str:
    first, last = comparison.periods[0], comparison.periods[-1]
    return say.get(
        "usage.covered", therms=comparison.therms, start=first.start, last=last.end - DAY
    )


def _is_on_dollars(item: Item) -> bool:
    return item.unit in ("dollars", "excess_facilities") or item.answer_unit == "$"


def _is_plain_amount(item: Item) -> bool:
    return item.unit == "amount" or (item.answer_unit == "$" and item.price == 1)


def quantity(say: Wording, item: Item, amount: Decimal) -> str:
    if _is_plain_amount(item):
        return ""
    if _is_on_dollars(item):
        return to_the_cent(amount)
    if item.answer_unit:
        return say.get("quantity.answer", shown=number(amount), unit=item.answer_unit)
    counted = item.unit if item.unit in _COUNTED else "therms"
    return say(message(f"quantity.{counted}", count=amount, shown=number(amount)))


def unit_price(item: Item) -> str:
    if _is_plain_amount(item):
        return ""
    return percent(item.price) if _is_on_dollars(item) else price(item.price)


def item_price(say: Wording, entry: LineItem) -> str:
    return unit_price(entry.item) if entry.one_price else say.get("cell.varies")


def arithmetic(say: Wording, line: Line) -> str:
    if _is_plain_amount(line.item):
        return to_the_cent(line.amount)
    worked = f"{quantity(say, line.item, line.quantity)} × {unit_price(line.item)}"
    return f"{worked} = {to_the_cent(line.amount)}"


def omission(say: Wording, missing: Omission) -> str:
    return f"{say(missing.label)} ({why_omitted(say, missing)})"


def why_omitted(say: Wording, missing: Omission) -> str:
    """Where an omitted charge's price would be found, or the fact that it needs."""
    if missing.lacks == "fact":
        return say.get("note.lacks", fact=missing.document)
    return say(missing.document)


def condition(say: Wording, clause: Clause) -> str:
    return f"{say(clause.text)} ({say(clause.clause)})"


def one_time(say: Wording, rate: RateResult) -> list[str]:
    return [
        say.get("note.one_time", rate=rate.title, label=line.item.label, amount=line.amount)
        for line in rate.one_time
    ]


def in_play(comparison: Comparison) -> list[RateResult]:
    """The rates that the caller has or might take; at the least, the featured one."""
    current = comparison.case.customer.current_rate
    return [
        rate
        for rate in comparison.rates
        if standing_of(rate, comparison) not in ("ineligible", "not_suited")
        or rate.code in (current, comparison.claims.featured)
    ]


def assumptions_of(rates: Sequence[RateResult]) -> tuple[Assumption, ...]:
    return distinct(assumption for rate in rates for assumption in rate.assumptions)


def fixed_note(say: Wording, rate: RateResult) -> str:
    """How a fixed bill must be described wherever its total is put forward."""
    if (fixed := rate.fixed_bill) is None:
        return ""
    values = {"monthly": fixed.monthly, "therms": fixed.normal_therms, "premium": premium_of(fixed)}
    note = say.get("quote.fixed", rate=rate.title, **values)
    return f"{note} {say.get('say.illustration')}" if fixed.is_illustration else note


def not_confirmed(say: Wording, rates: Sequence[RateResult]) -> str:
    """The mark for rates whose prices no analyst has lately confirmed, with each sheet's date."""
    doubted = [rate for rate in rates if rate.unconfirmed]
    sheets = tuple(
        message("unconfirmed.sheet", rate=r.title, day=r.tariff.effective) for r in doubted
    )
    reasons = tuple(rate.unconfirmed for rate in doubted)
    return say.get("unconfirmed.mark", sheets=sheets, reasons=reasons) if doubted else ""


def rate_notices(say: Wording, rate: RateResult) -> list[str]:
    """What stands beside a total: its range, its coming prices, and any one-time charge."""
    notices = one_time(say, rate)
    if rate.spread:
        low, high = rate.spread
        notices.append(say.get("quote.range", rate=rate.title, low=low, high=high))
    if rate.upcoming:
        day, then = rate.upcoming
        key = (
            "note.upcoming"
            if then is not None and rate.total is not None
            else "note.upcoming_unpriced"
        )
        key = "note.ends" if day == rate.tariff.ends else key
        notices.append(say.get(key, rate=rate.title, day=day, now=rate.total, then=then))
    return notices


def sheet(say: Wording, rate: RateResult) -> str:
    tariff = rate.tariff
    facts = {"name": tariff.name, "sheet": tariff.sheet, "effective": tariff.effective}
    return say.get("quote.sheet", rate=rate.title, utility=rate.utility.name, **facts)
