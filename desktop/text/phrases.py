"""The short phrases that the window, the quote and the terminal all use for a comparison."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from desktop.text.wording import Wording, dollars, number, percent, price, to_the_cent
from rates_db.base.dates import DAY, is_calendar_month, us_date
from rates_db.base.messages import distinct, message
from rates_db.model.bills import Bill
from rates_db.model.tariff import GROUPS, Group

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison
    from rates_db.advice.record import Advice, Column
    from rates_db.advice.situation import Period
    from rates_db.pricing.charges.lines import BillResult, Item, Line, Omission
    from rates_db.pricing.charges.notes import Assumption
    from rates_db.pricing.rates.line_items import LineItem
    from rates_db.pricing.rates.result import Clause, RateResult

PARTLY = "*"
"""Marks an amount from which some charge is missing."""
_COUNTED = ("month", "meter", "once", "switch", "day", "dth", "ccf", "mcf", "mean_day")
"""The quantities that are not in therms."""


def total_cell(say: Wording, rate: RateResult, money: Callable[[Decimal], str] = dollars) -> str:
    return say.get("cell.no_total") if rate.total is None else money(rate.total)


def group_cell(
    say: Wording,
    rate: RateResult | None,
    group: Group,
    comparison: Comparison,
    money: Callable[[Decimal], str] = dollars,
) -> str:
    """A group's amount. With nothing set it reads "Not included", never $0."""
    if rate is None or rate.total is None or (rate.is_agreed and group != "tax"):
        return "–"
    if rate.has_lines(group):
        amounts = rate.whole_subtotals if money is dollars else rate.subtotals
        return money(amounts[group]) + (PARTLY if rate.omits(group) else "")
    if rate.omits(group) and (group == "riders" or comparison.therms):
        return say.get("cell.not_included")
    exempt = group == "tax" and not comparison.case.customer.pays_tax
    return say.get("cell.exempt" if exempt else "cell.none")


def group_cells(say: Wording, column: Column, comparison: Comparison) -> tuple[str, ...]:
    """A column's four groups. One whose total may not be given has none of its parts either."""
    rate = None if column.total is None else column.rate
    return tuple(group_cell(say, rate, group, comparison) for group in GROUPS)


def where_to_call(say: Wording, phone: str) -> str:
    return say.get("step.phone", phone=phone) if phone else say.get("step.phone_on_bill")


def question(say: Wording, advice: Advice) -> str:
    return say(advice.ask.question, "ask") if advice.ask else ""


def script(say: Wording, advice: Advice) -> str:
    """What to say, and then what to ask."""
    return f"{say.sentences(advice.say)} {question(say, advice)}".strip()


def period(say: Wording, span: Period | BillResult | Bill) -> str:
    if is_calendar_month(span.start, span.end):
        return say.month(span.start)
    return f"{us_date(span.start)} – {us_date(span.end)}"


def covered(say: Wording, comparison: Comparison) -> str:
    """The usage that was priced, with its first and last days."""
    first, last = comparison.periods[0], comparison.periods[-1]
    key = "usage.covered_estimate" if comparison.is_estimated else "usage.covered"
    return say.get(key, therms=comparison.therms, start=first.start, last=last.end - DAY)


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
    if _is_by_the_therm(item):
        amount /= say.unit.for_prices  # By the same factor as its price, so that they multiply out.
    return say(message(f"quantity.{counted}", count=amount, shown=number(amount)))


def _is_by_the_therm(item: Item) -> bool:
    return not item.answer_unit and (item.unit == "mean_day" or item.unit not in _COUNTED)


def unit_price(say: Wording, item: Item) -> str:
    if _is_plain_amount(item):
        return ""
    if _is_on_dollars(item):
        return percent(item.price)
    return price(say.unit.price(item.price, 8) if _is_by_the_therm(item) else item.price)


def item_price(say: Wording, entry: LineItem) -> str:
    return unit_price(say, entry.item) if entry.one_price else say.get("cell.varies")


def arithmetic(say: Wording, line: Line) -> str:
    if _is_plain_amount(line.item):
        return to_the_cent(line.amount)
    worked = f"{quantity(say, line.item, line.quantity)} × {unit_price(say, line.item)}"
    worked += f" = {to_the_cent(line.amount)}"
    return f"{worked}; {say(line.item.working)}" if line.item.working else worked


def omission(say: Wording, missing: Omission) -> str:
    return f"{say(missing.label)} ({why_omitted(say, missing)})"


def _omitted_charge(say: Wording, missing: Omission) -> str:
    """An omitted charge's label, with its months if only some bills are without it."""
    if not missing.months:
        return missing.label
    return say.get("note.only_in", label=missing.label, months=months_of(say, missing.months))


def months_of(say: Wording, months: Iterable[date]) -> tuple[str, ...]:
    return distinct(say.month(month) for month in months)


def why_omitted(say: Wording, missing: Omission) -> str:
    """Where an omitted charge's price would be found, or the fact that it needs."""
    if missing.months:
        return say.get(
            "note.lacks_in", fact=missing.document, months=months_of(say, missing.months)
        )
    if missing.lacks == "fact":
        return say.get("note.lacks", fact=missing.document)
    return say(missing.document)


def condition(say: Wording, clause: Clause) -> str:
    return say.get("note.condition", text=clause.text, clause=clause.clause)


def one_time(say: Wording, rate: RateResult) -> list[str]:
    return [
        say.get("note.one_time", rate=rate.title, label=line.item.label, amount=line.amount)
        for line in rate.one_time
    ]


def assumptions_of(rates: Sequence[RateResult]) -> tuple[Assumption, ...]:
    return distinct(each for rate in rates for each in rate.assumptions if not each.is_from_filing)


def filings(say: Wording, assumptions: Iterable[Assumption]) -> list[str]:
    """The prices that an analyst entered in the catalog, each with its source."""
    return [*dict.fromkeys(say(each.text) for each in assumptions if each.is_from_filing)]


def assumed(say: Wording, assumptions: Iterable[Assumption], form: str = "text") -> list[str]:
    """Assumptions in words, each once. A letter has no words for a note to staff."""
    texts = (say(each.text, form) for each in assumptions if not each.is_from_filing)
    return [*dict.fromkeys(filter(None, texts))]


def fixed_note(say: Wording, rate: RateResult) -> str:
    """The sentences that must go with a fixed bill's total. Empty for any other rate."""
    from rates_db.advice.amounts import gap  # Not needed to start.

    fixed = rate.fixed_bill
    if fixed is None:
        return ""
    values = {"monthly": rate.mean_bill, "before_tax": fixed.monthly, "therms": fixed.normal_therms}
    parts = [say.get("note.fixed", rate=rate.name, **values)]
    parts.append(say.get("premium.of_sheet", typical=gap(fixed.normal_premium)))
    if fixed.is_illustration:
        parts.append(say.get("read.fixed_assumed"))
    return " ".join(parts)


def left_out(say: Wording, rates: Sequence[RateResult], form: str = "text") -> list[str]:
    """The charges that some totals leave out, by name, with whose they are."""
    from rates_db.advice.amounts import named  # Not needed to start.

    owners: dict[str, list[str]] = {}
    for rate in rates:
        for missing in rate.omissions:
            label = _omitted_charge(say, missing)
            owners.setdefault(label, []).append(rate.tariff.short_name or rate.tariff.title)
    labels: dict[tuple[str, ...], list[str]] = {}
    for label, names in owners.items():
        labels.setdefault(distinct(names), []).append(label)
    texts = (
        message("read.left_out", rates=named(names, "list.rates"), charges=(*own,), count=len(own))
        for names, own in labels.items()
    )
    return [say(text, form) for text in texts]


def not_confirmed(say: Wording, rates: Sequence[RateResult]) -> str:
    """The mark for rates whose prices no analyst has lately confirmed, with each sheet's date."""
    doubted = [rate for rate in rates if rate.unconfirmed]
    sheets = tuple(
        message("unconfirmed.sheet", rate=tariff.title, day=tariff.effective)
        if tariff.effective
        else message("note.sheet", text=tariff.title)
        for tariff in (rate.tariff for rate in doubted)
    )
    reasons = tuple(rate.unconfirmed for rate in doubted)
    return say.get("unconfirmed.mark", sheets=sheets, reasons=reasons) if doubted else ""


def rate_notices(say: Wording, rate: RateResult) -> list[str]:
    """What stands beside a total: its range, its coming prices, and any one-time charge."""
    notices = one_time(say, rate)
    if rate.spread:
        low, high = rate.spread
        notices.append(say.get("note.range", rate=rate.title, low=low, high=high))
    return [*notices, *coming_changes(say, rate)]


def coming_changes(say: Wording, rate: RateResult) -> list[str]:
    if rate.upcoming is None:
        return []
    day, then = rate.upcoming
    if day == rate.tariff.ends:
        key = "ends"
    elif then is not None and rate.total is not None:
        key = "upcoming"
    else:
        key = "upcoming_unpriced"
    return [say.get(f"note.{key}", rate=rate.title, day=day, now=rate.total, then=then)]


def sheet(say: Wording, rate: RateResult) -> str:
    """The sentence that cites a rate's tariff sheet."""
    tariff = rate.tariff
    facts = {"name": tariff.name, "sheet": tariff.sheet, "effective": tariff.effective}
    key = "note.dated_sheet" if tariff.effective else "note.undated_sheet"
    if not tariff.effective and say(tariff.sheet) == say(tariff.title):
        key = "note.unnumbered_sheet"
    return say.get(key, rate=tariff.title, utility=rate.utility.name, **facts)
