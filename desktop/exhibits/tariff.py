"""A tariff's charges, tests and mechanisms, in the layout of its sheet."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from desktop.exhibits.model import Cell, ExhibitPart, Table, right
from desktop.text.wording import Wording, counted, number, percent, price, wording
from rates_db.base.dates import us_date
from rates_db.model.factors import Factor
from rates_db.model.price_units import units_of
from rates_db.model.question import Question
from rates_db.model.tariff import (
    QUANTITIES,
    USAGE_CLASS,
    Charge,
    EligibilityTest,
    Needed,
    Price,
    Tariff,
    needs_of,
)
from rates_db.pricing.charges.facts import in_words
from rates_db.pricing.charges.notes import value_of
from rates_db.pricing.charges.prices import PriceBook

_UNITS = {
    "dth": "Dth",
    "ccf": "CCF",
    "mcf": "Mcf",
    "mean_day": "therms of a mean day",
    "weather_therms": "normal less actual therms",
}


def formula(part: Price | None, as_share: bool = False) -> str:
    """A price as its sheet states it: a figure, a factor's name, or how it is made of others."""
    if part is None:
        return "Not set"
    if part.figure is not None:
        return percent(part.figure) if as_share else price(part.figure)
    if part.product:
        return " × ".join(formula(each, as_share=True) for each in part.product)
    if part.factor:
        return part.factor
    terms = [formula(each, as_share) for each in part.parts]
    if part.sum:
        return " + ".join(terms)
    how = "higher" if part.higher else "lower"
    return f"the {how} of {' and '.join(terms)}"


def price_in_figures(charge: Charge, book: PriceBook) -> str:
    """A charge's price on the book's day, whatever it is worked out from."""
    if charge.blocks:
        return counted(len(charge.blocks), "block")
    if charge.meter_sizes:
        return counted(len(charge.meter_sizes), "size")
    if charge.weather and charge.price:
        return "By weather"
    if any(name not in book.catalog.factors for name in charge.factors()):
        return "?"
    unit = units_of(charge.per or "", book.catalog.questions)[0]
    found = (book.work_out(charge.price, None, month, None, unit) for month in range(1, 13))
    values = sorted(each.value for each in found if each)
    if not values:
        return "Not set"
    shown = percent if charge.percent_of else price
    return shown(values[0]) if values[0] == values[-1] else f"from {shown(values[0])}"


def factor_standing(
    factor: Factor, book: PriceBook, say: Wording | None = None
) -> tuple[str, str, str]:
    """A factor's value, basis and source on the book's day, in words."""
    say = say or wording()
    by_month = (book.in_force(factor.name, month) for month in range(1, 13))
    factor_values = [value for value in by_month if value]
    if not factor_values:
        return "", "Not set", ""
    counts = Counter(say.get(f"basis.{value.basis}") for value in factor_values)
    if len(factor_values) < 12:
        counts["Not set"] = 12 - len(factor_values)
    basis = ", ".join(
        name if n == 12 else f"{name} in {n} of 12 months" for name, n in counts.items()
    )
    sources = (
        say(s.source) if s.factor is factor else f"follows {s.factor.name}" for s in factor_values
    )
    return say(value_of(factor_values)), basis, "; ".join(dict.fromkeys(sources))


def likely_range(factor: Factor, factors: Mapping[str, Factor]) -> str:
    """A factor's likely range in words, or its leader's. It is empty if neither declares one."""
    declaring = factor if factor.likely else factors.get(factor.follows or "", factor)
    if not declaring.likely:
        return ""
    low, high = declaring.likely
    shown = percent if declaring.unit == "share" else price
    return f"{shown(low)} to {shown(high)}"


def _months(months: Sequence[int]) -> str:
    return ", ".join(wording().entries["months"][month - 1] for month in months)


def _needs(name: str, answer: Needed, questions: Mapping[str, Question]) -> str:
    if isinstance(answer, tuple):
        return f"the customer is {' or '.join(answer)}"
    if name in USAGE_CLASS:
        side = "over" if name == "yearly_over" else "up to"
        return f"{side} {number(Decimal(answer))} therms a year"
    question = questions.get(name)
    if question:
        return f"{question.label} is {wording()(in_words(question, answer))}"
    return _spaced(name if answer else f"not {name}")


def _spaced(names: str) -> str:
    return names.replace("_", " ")


def _per(name: str | None, questions: Mapping[str, Question]) -> str:
    question = questions.get(name or "")
    if question and name not in QUANTITIES:
        return f"{question.unit} of {question.label}"
    return _UNITS.get(name or "") or _spaced(name or "")


def charge_rows(charge: Charge, questions: Mapping[str, Question]) -> Iterator[list[Cell]]:
    """A charge's row of its sheet, or a row for each of its blocks or meter sizes."""
    per = _billed_on(charge, questions)
    as_share = bool(charge.percent_of) or charge.per == "excess_facilities"
    if charge.basis:
        basis = wording().get(f"basis.{charge.basis}")
    else:
        basis = "Factor" if charge.price else ""
    for step, each in list(_steps(charge)) or [("", charge.price)]:
        label = f"{charge.label}, {step}" if step else charge.label
        yield [label, right(formula(each, as_share)), per, basis, charge.clause]


def _steps(charge: Charge) -> Iterator[tuple[str, Price | None]]:
    """The name and the price of each block or meter size."""
    daily = " a day" if charge.blocks_per_day else ""
    for at, block in enumerate(charge.blocks):
        which = "next" if at else "first"
        yield f"{which} {number(block.size)}{daily}" if block.size else "the rest", block.price
    for size in charge.meter_sizes:
        limit = f", up to {number(size.up_to)} CFH" if size.up_to else ""
        yield size.name + limit, size.price


def _billed_on(charge: Charge, questions: Mapping[str, Question]) -> str:
    """What a charge is billed on, with each of its limits and conditions."""
    per, ratchet, weather = _per(charge.per, questions), charge.ratchet, charge.weather
    needs = [_needs(name, answer, questions) for name, answer in needs_of(charge.when).items()]
    if charge.percent_of:
        per = f"of {_spaced(', '.join(charge.percent_of))}"
    elif charge.minimum_of:
        per = f"minimum of {_spaced(', '.join(charge.minimum_of))}"
    limits = {
        "×": weather
        and f"{weather.heat:f} × (normal − actual degree days) ÷ "
        f"({weather.base:f} + {weather.heat:f} × actual)",
        "without": _spaced(", ".join(charge.without)),
        "less": charge.less and price(charge.less),
        "above": _per(charge.above, questions),
        "unless under": charge.grace and percent(charge.grace),
        "at most": charge.at_most
        and f"{formula(charge.at_most.price)} per {_per(charge.at_most.per, questions)}",
        "grossed up by": charge.loss,
        "at least": ratchet
        and f"{percent(ratchet.share)} of its highest in {_months(ratchet.months) or 'any month'}",
        "in": _months(charge.months),
        "when": " and ".join(needs),
        "paid": charge.paid_separately and "separately",
        "from": charge.starts and us_date(charge.starts),
        "ended": charge.ends and us_date(charge.ends),
    }
    return "; ".join((per, *(f"{word} {value}" for word, value in limits.items() if value)))


def test_in_words(test: EligibilityTest, questions: Mapping[str, Question]) -> str:
    bounds = (("over", test.over), ("up to", test.up_to))
    therms = " and ".join(f"{word} {number(bound)}" for word, bound in bounds if bound)
    answer = "" if test.answer is None else _needs(test.question or "", test.answer, questions)
    texts = {
        "class": f"For {test.who} ({', '.join(test.classes)})",
        "one_meter": "One meter",
        "yearly_therms": f"{therms.capitalize()} therms a year",
        "answer": answer,
        "alternate_fuel": "A backup fuel",
        "not_past_due": "No past-due bills",
        "wait": f"Not within {test.months} months of leaving transportation service",
        "weather": "Use that follows the weather",
    }
    waiver = ", unless waived" if test.waivable else ""
    return f"{texts[test.test]}{waiver} ({test.clause})"


def _rules(tariff: Tariff) -> Iterator[str]:
    if tariff.closed:
        yield f"Closed to new customers from {us_date(tariff.closed)}."
    if tariff.ends:
        yield f"Ends on {us_date(tariff.ends)}."
    if tariff.priced_by == "read_date":
        yield "A whole bill takes the prices and the season of the day that it is read."
    rule = tariff.prorate
    if rule:
        bounds = (("under", rule.under), ("over", rule.over))
        odd = " or ".join(f"{word} {days}" for word, days in bounds if days)
        yield f"On a bill of {odd} days, monthly charges and blocks are × its days ÷ {rule.days}."
    if tariff.share_places != 2:
        yield f"At a price change, therms are split to {tariff.share_places} places."
    if tariff.budget_plan:
        yield f"Equal payments are offered ({tariff.budget_plan})."


def mechanisms(tariff: Tariff) -> Iterator[ExhibitPart]:
    """A tariff's billing rules, and its fixed bill, late charge and storage if it has them."""
    yield " ".join(_rules(tariff))
    fixed, late, storage = tariff.fixed_bill, tariff.late_charge, tariff.storage
    if fixed:
        yield (
            f"A fixed bill: {fixed.base_label} of base rate {', '.join(fixed.base_rates)} "
            f"({fixed.clause}) and the charges above, ÷ 12. Leaving: {formula(fixed.exit_fee)}, "
            f"{formula(fixed.settlement)} a month left, capped at {percent(fixed.exit_cap)} "
            f"({fixed.exit_clause}). Removal at {percent(fixed.removal_over)} over profile."
        )
        if fixed.regular_gas:
            yield f"Off the fixed bill, the gas is priced at {formula(fixed.regular_gas)}."
    if late:
        parts = []
        for block in late.blocks:
            portion = f"the first {price(block.size)}" if block.size else "the rest"
            parts.append(f"{formula(block.price, as_share=True)} of {portion}")
        yield f"Late after {late.due_days} days: {' plus '.join(parts)} ({late.clause})."
    if storage:
        names = {
            "inject": "Inject a day",
            "withdraw": "Withdraw a day",
            "least": "Least",
            "most": "Most",
        }
        rows = [
            [name, *(right(str(getattr(m, key))) for m in storage.months)]
            for key, name in names.items()
        ]
        yield Table(
            ["% of capacity", *wording().entries["months"]], rows, f"Storage: {storage.source}"
        )
