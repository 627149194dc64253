"""The short phrases that the window, the quote and the terminal all use for a comparison."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal

from desktop.text.wording import Wording, dollars, number, percent, price, to_the_cent
from rates_db.base.dates import DAY, is_calendar_month, us_date
from rates_db.base.messages import Message, distinct, message
from rates_db.model.bills import Bill
from rates_db.model.tariff import Group
from rates_db.pricing.advice.lead import is_too_rough, might_have, price_to_say
from rates_db.pricing.advice.say import gap, premium_of, supplier_price
from rates_db.pricing.charges.lines import BillResult, Item, Line, Omission
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.rates.line_items import LineItem
from rates_db.pricing.rates.result import ADVISED, AGREEMENT, BUDGET, Clause, RateResult
from rates_db.pricing.result import Comparison, Period, cost_of

PARTLY = "*"
"""Marks an amount from which some charge is missing."""
_COUNTED = ("month", "meter", "once", "switch", "day", "dth", "ccf", "mcf", "mean_day")
"""The quantities that are not in therms."""


def heading(say: Wording, rate: RateResult) -> str:
    """A column's heading."""
    if rate.offer:
        return say(rate.name, "brief") if isinstance(rate.name, Message) else say(rate.title)
    if rate.code == AGREEMENT:
        return say.get("title.agreement")
    return say.get("title.rate", title=rate.title, name=rate.title if rate.id else rate.name)


def standing_of(rate: RateResult, comparison: Comparison) -> str:
    """One of: ineligible, not_suited, unconfirmed, borderline, lowest, likely, eligible."""
    if rate.eligibility == "ineligible":
        return "ineligible"
    if rate.not_suited:
        return "not_suited"
    if rate.eligibility == "unconfirmed":
        return "unconfirmed"
    if rate.borderline:
        return "borderline"
    claims = comparison.claims
    if rate.tariff.fixed_bill:
        return "likely"
    return "lowest" if claims.is_contest and claims.best == rate.code else "eligible"


def standing(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    state = standing_of(rate, comparison)
    if rate.code == BUDGET:
        return say.get("standing.budget")
    is_current = rate is comparison.now.rate or comparison.case.customer.current_rate == rate.code
    return say(message(f"standing.{state}"), "current" if is_current else "text")


def _is_guess(rate: RateResult, comparison: Comparison) -> bool:
    """Whether a rate's total rests on a supplier's price that nobody gave."""
    return rate.id is None and rate.uses_supplier and comparison.sites[0].gas_of(rate).is_guess


def remark(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    """The one thing to know about a rate, in a few words."""
    state, choice = standing_of(rate, comparison), comparison.choice(rate.code)
    if rate.code == BUDGET:
        return say.get("remark.budget")
    if state == "not_suited" and rate.minimum:
        return say.get("remark.minimum", minimum=rate.minimum.amount)
    if rate.findings:
        return say(rate.findings[0].reason, "brief")
    if rate.borderline:
        return say.get("remark.borderline", over=rate.borderline)
    is_renewal = comparison.now.source == "agreement"
    if rate.fixed_bill and not is_renewal:
        return say.get("remark.premium", typical=gap(rate.fixed_bill.normal_premium))
    if choice and _is_guess(rate, comparison):
        if (to_beat := price_to_say(comparison, choice)) is None:
            return say.get("remark.guess")
        return say.get("remark.to_beat", price=supplier_price(to_beat, comparison.therms))
    if choice and choice.difference is not None and not is_too_rough(comparison):
        key = "remark.saving" if choice.is_saving else "remark.gap"
        return say.get(key, saving=-choice.difference, gap=gap(choice.difference))
    if state == "lowest" and not comparison.knows_utility:
        return say.get("remark.lowest_area")
    return say.get("remark.supplier") if rate.uses_supplier else ""


def monthly(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    """What a month comes to, with tax."""
    if rate.mean_bill is None:
        return ""
    if rate.code == BUDGET and (choice := comparison.choice(BUDGET)):
        return say.get("monthly.budget", amount=choice.monthly)
    if rate.fixed_bill or rate.code == AGREEMENT:
        return say.get("monthly.fixed", amount=rate.mean_bill)
    return say.get("monthly.mean", amount=rate.mean_bill)


def on_board(comparison: Comparison) -> list[RateResult]:
    """Now, then what is put forward, then the other choices that the customer might have.

    While the utility is not known it is every rate, in the catalog's order.
    """
    if not comparison.knows_utility:
        return list(comparison.rates)
    parts = [comparison] if ADVISED in comparison.columns else comparison.buildings or [comparison]
    choices = [
        choice.rate
        for choice in comparison.choices
        if any((own := part.choice(choice.id)) and might_have(own) for part in parts)
    ]
    # Beside a real offer, the same rate at a guess of a supplier's price is no choice.
    offered = {rate.tariff.code for rate in choices if rate.offer}
    choices = [r for r in choices if r.code not in offered or not _is_guess(r, comparison)]
    forward = comparison.claims.put_forward
    choices.sort(key=lambda rate: (rate.code != forward, rate.code == BUDGET, cost_of(rate)))
    return [*filter(None, [comparison.now.rate]), *choices]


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
    if rate.total is None or (rate.code == AGREEMENT and group != "tax"):
        return "–"
    if rate.has_lines(group):
        amounts = rate.whole_subtotals if money is dollars else rate.subtotals
        return money(amounts[group]) + (PARTLY if rate.omits(group) else "")
    if rate.omits(group) and (group == "riders" or comparison.therms):
        return say.get("cell.not_included")
    exempt = group == "tax" and not comparison.case.customer.pays_tax
    return say.get("cell.exempt" if exempt else "cell.none")


def outcome(say: Wording, comparison: Comparison) -> str:
    return say.sentences(comparison.claims.sentences)


def read_out(say: Wording, comparison: Comparison) -> list[str]:
    return [say(sentence) for sentence in comparison.claims.read_out]


def where_to_call(say: Wording, phone: str) -> str:
    return say.get("step.phone", phone=phone) if phone else say.get("step.phone_on_bill")


def question(say: Wording, comparison: Comparison) -> str:
    return say(comparison.claims.question, "ask") if comparison.claims.question else ""


def period(say: Wording, span: Period | BillResult | Bill) -> str:
    if is_calendar_month(span.start, span.end):
        return say.month(span.start)
    return f"{us_date(span.start)} – {us_date(span.end)}"


def covered(say: Wording, comparison: Comparison) -> str:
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
    kept = (comparison.now.rate, comparison.rate(comparison.claims.featured))
    rates = [rate for rate in comparison.own_rates if rate.code != BUDGET]
    return [
        rate
        for rate in rates
        if standing_of(rate, comparison) not in ("ineligible", "not_suited")
        or any(rate is each for each in kept)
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


def fixed_note(say: Wording, rate: RateResult, comparison: Comparison) -> str:
    """How a fixed bill must be described wherever its total is given."""
    if (fixed := rate.fixed_bill) is None:
        return ""
    values = {"monthly": rate.mean_bill, "before_tax": fixed.monthly, "therms": fixed.normal_therms}
    parts = [say.get("note.fixed", rate=rate.name, **values), say(premium_of(fixed, comparison))]
    return " ".join((*parts, say.get("read.fixed_assumed")) if fixed.is_illustration else parts)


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
    is_priced = then is not None and rate.total is not None
    key = "ends" if day == rate.tariff.ends else "upcoming" if is_priced else "upcoming_unpriced"
    return [say.get(f"note.{key}", rate=rate.title, day=day, now=rate.total, then=then)]


def sheet(say: Wording, rate: RateResult) -> str:
    tariff = rate.tariff
    facts = {"name": tariff.name, "sheet": tariff.sheet, "effective": tariff.effective}
    key = "note.dated_sheet" if tariff.effective else "note.undated_sheet"
    return say.get(key, rate=tariff.title, utility=rate.utility.name, **facts)
