"""What must hold across a catalog before anything is priced from it."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import get_args

from rates_db.base.errors import Problem, unknown
from rates_db.base.records import Answer
from rates_db.model.case import ANSWER_PLACES, ANY_UTILITY, CustomerClass
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.question import Question
from rates_db.model.tariff import (
    CIRCUMSTANCES,
    CLASS,
    GROUPS,
    ONE_TIME,
    QUANTITIES,
    SUPPLIER_CHARGES,
    USAGE_CLASS,
    UTILITY_CHARGES,
    VOLUMES,
    Block,
    Charge,
    EligibilityTest,
    FixedBill,
    LateCharge,
    MeterSize,
    Needed,
    Price,
    Storage,
    Tariff,
    When,
    needs_of,
)
from rates_db.model.weather import NORMAL_YEARS

BASE = "base"
"""The name by which a fixed bill's charges refer to its base rate."""

_TEST_NEEDS = {"class": ("classes", "who"), "wait": ("months",), "answer": ("question",)}


def repeat_faults(contents: Contents) -> Iterator[Problem]:
    """Entries that claim the same name or the same dates."""
    yield from _repeats("factor", (factor.name for factor in contents.factors))
    yield from _repeats("utility", (utility.code for utility in contents.utilities))
    yield from _repeats("question", (question.name for question in contents.questions))
    yield from _repeats("tariff version", map(_name, contents.tariffs))
    for factor in contents.factors:
        dates = (
            f"{factor.name} from {v.effective}, month {v.month or 'all'}" for v in factor.values
        )
        yield from _repeats("value", dates)


def catalog_faults(catalog: Catalog) -> Iterator[Problem]:
    """Every fault that keeps a catalog from being priced from."""
    if not catalog.codes("rate"):
        yield Problem((), "A catalog needs at least one rate that is not retired.")
    catalog = catalog.whole
    yield from repeat_faults(catalog.contents)
    yield from _follower_faults(catalog)
    yield from _question_faults(catalog)
    yield from _utility_faults(catalog)
    for place, months in catalog.contents.degree_days.items():
        if not all(date(y, m, 1) in months for y in NORMAL_YEARS for m in range(1, 13)):
            yield Problem((place,), "Normal weather needs every month of 1991 to 2020. Add them.")
    for tariff in catalog.contents.tariffs:
        yield from _under(_tariff_faults(tariff, catalog), f"{_name(tariff)}: ")


def _follower_faults(catalog: Catalog) -> Iterator[Problem]:
    for factor in catalog.contents.factors:
        leader = catalog.factors.get(factor.follows or "")
        if factor.follows and (not leader or leader.follows or leader.unit != factor.unit):
            text = "Name a factor of the same unit that does not itself follow another."
            yield Problem((factor.name, "follows"), text)


def _question_faults(catalog: Catalog) -> Iterator[Problem]:
    for name in catalog.questions.keys() - ANSWER_PLACES.keys():
        if name in (*QUANTITIES, *CIRCUMSTANCES, *USAGE_CLASS):
            yield Problem((name,), "A tariff already uses this name for something else. Rename it.")


def _utility_faults(catalog: Catalog) -> Iterator[Problem]:
    for utility in catalog.contents.utilities:
        if utility.ours and utility.retired:
            yield Problem((utility.code,), "Your own utility cannot be retired.")
        if utility.code == ANY_UTILITY:
            yield Problem((utility.code,), "This code stands for every utility. Choose another.")


def _under(faults: Iterable[Problem], *place: str | int) -> Iterator[Problem]:
    return (fault.under(*place) for fault in faults)


def _name(tariff: Tariff) -> str:
    return f"{tariff.code} of {tariff.effective}" if tariff.effective else tariff.code


def _repeats(what: str, names: Iterable[str]) -> Iterator[Problem]:
    for name, count in Counter(names).items():
        if count > 1:
            yield Problem((), f'The {what} "{name}" is given {count} times. Keep one.')


def _known(name: str | None, what: str, known: Collection[str], key: str) -> Iterator[Problem]:
    """A fault at `key`, if a name is given and is not among those that are known."""
    if name is not None and name not in known:
        yield Problem((key,), unknown(name, what, known))


def _price_faults(prices: Iterable[Price], catalog: Catalog) -> Iterator[Problem]:
    for price in prices:
        for name in price.factors():
            yield from _known(name, "factor", catalog.factors, "price")


def _codes_of(role: str, catalog: Catalog) -> list[str]:
    return [tariff.code for tariff in catalog.contents.tariffs if tariff.role == role]


def _tariff_faults(tariff: Tariff, catalog: Catalog) -> Iterator[Problem]:
    yield from _heading_faults(tariff, catalog)
    yield from _repeats("charge", (charge.id for charge in tariff.charges))
    earlier = _outside_names(tariff, catalog)
    for row, charge in enumerate(tariff.charges):
        yield from _under(_charge_faults(charge, earlier, catalog), "charges", row)
        earlier.append(charge.id)
    for row, test in enumerate(tariff.tests):
        yield from _under(_test_faults(test, catalog), "tests", row)
    for row, condition in enumerate(tariff.conditions):
        yield from _under(_when_faults(condition.when, catalog), "conditions", row)
    for name in tariff.company_supplied:
        yield from _known(name, "quantity", QUANTITIES, "company_supplied")
    if tariff.late_charge:
        yield from _under(_late_charge_faults(tariff.late_charge, earlier, catalog), "late_charge")
    if tariff.fixed_bill:
        yield from _fixed_bill_faults(tariff.fixed_bill, tariff.charges, catalog)
    if tariff.storage:
        yield from _under(_storage_faults(tariff.storage, tariff.charges, catalog), "storage")


def _heading_faults(tariff: Tariff, catalog: Catalog) -> Iterator[Problem]:
    """The faults in a tariff's code, its utility and its taxes."""
    if not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,19}", tariff.code, re.ASCII):
        yield Problem(("code",), "Use up to 20 letters, digits, dots and hyphens.")
    for other in catalog.versions:
        if other != tariff.code and other.lower() == tariff.code.lower():
            yield Problem(("code",), f'It differs from "{other}" only by case. Choose another.')
    if tariff.role == "rate" and not (tariff.utility and tariff.effective and tariff.charges):
        yield Problem((), "A rate needs a utility, an effective date and charges. Add them.")
    yield from _known(tariff.utility, "utility", catalog.utilities, "utility")
    yield from _known(tariff.taxes, "tax", _codes_of("tax", catalog), "taxes")


def _outside_names(tariff: Tariff, catalog: Catalog) -> list[str]:
    """The names that a tariff's charges may be a percent of, besides its own earlier charges."""
    names: list[str] = [*GROUPS, UTILITY_CHARGES, SUPPLIER_CHARGES]
    if tariff.fixed_bill:
        names = [BASE]
    if tariff.role == "tax":
        names += [charge.id for other in catalog.contents.tariffs for charge in other.charges]
    return names


def _late_charge_faults(late: LateCharge, lines: list[str], catalog: Catalog) -> Iterator[Problem]:
    yield from _block_faults(late.blocks)
    yield from _price_faults((block.price for block in late.blocks), catalog)
    for name in late.percent_of:
        yield from _known(name, "line", lines, "percent_of")


def _fixed_bill_faults(
    fixed: FixedBill, items: Sequence[Charge], catalog: Catalog
) -> Iterator[Problem]:
    for code in (*fixed.base_rates, fixed.residential_base, fixed.other_base):
        yield from _known(code, "base rate", _codes_of("base", catalog), "fixed_bill")
    prices = (fixed.exit_fee, fixed.settlement, fixed.regular_gas)
    yield from _price_faults(filter(None, prices), catalog)
    yield from _known(fixed.gas, "item", [item.id for item in items], "fixed_bill")
    if (fixed.gas is None) != (fixed.regular_gas is None):
        yield Problem(("fixed_bill",), "Give both gas and regular_gas, or neither.")
    for row, item in enumerate(items):
        if item.blocks or item.at_most or not (item.per == "therms" or item.percent_of):
            text = "An item of a fixed bill is one price per therm, or a percent of others."
            yield Problem(("charges", row), text)


def _test_faults(test: EligibilityTest, catalog: Catalog) -> Iterator[Problem]:
    for key in _TEST_NEEDS.get(test.test, ()):
        if not getattr(test, key):
            yield Problem((key,), "This is needed. Fill it in.")
    if test.test == "yearly_therms" and not (test.over or test.up_to):
        yield Problem(("over",), "This test needs over, up_to or both. Add one.")
    if test.over and test.up_to and test.up_to <= test.over:
        yield Problem(("up_to",), "No use can pass both bounds. Check them.")
    if test.test == "answer" and test.question:
        yield from _known(test.question, "question", catalog.questions, "question")
        question = catalog.questions.get(test.question)
        if test.answer is None:
            yield Problem(("is",), "This is needed. Fill it in.")
        elif question:
            yield from _answer_faults(question, test.answer, "is")


def _answer_faults(question: Question, answer: Answer, *place: str) -> Iterator[Problem]:
    fault = question.answer_fault(answer)
    if question.per_bill:
        fault = f'Each bill gives its own "{question.name}", so only `per` can name it.'
    if fault:
        yield Problem(place, fault)


def _class_faults(name: str, classes: Needed) -> Iterator[Problem]:
    if name != CLASS:
        yield Problem(("when", name), "Give one answer. Only class takes a list.")
    elif not isinstance(classes, tuple) or not classes:
        text = 'List the classes that it is for, like class = ["residential", "school"].'
        yield Problem(("when", name), text)
    else:
        for each in classes:
            yield from _known(each, "class", get_args(CustomerClass), "when")


def _when_faults(when: When | None, catalog: Catalog) -> Iterator[Problem]:
    for name, answer in needs_of(when).items():
        if isinstance(answer, tuple) or (name == CLASS and name not in catalog.questions):
            yield from _class_faults(name, answer)
        elif name in CIRCUMSTANCES:
            yield from _answer_faults(Question(name, name, name, "yes_no"), answer, "when", name)
        elif name in USAGE_CLASS:
            yield from _answer_faults(Question(name, name, name, "number"), answer, "when", name)
        elif name in catalog.questions:
            yield from _answer_faults(catalog.questions[name], answer, "when", name)
        elif not name:
            text = "Choose what it requires, or remove this. For something new, add a question."
            yield Problem(("when",), text)
        else:
            names = (*catalog.questions, *CIRCUMSTANCES, *USAGE_CLASS, CLASS)
            yield Problem(("when",), unknown(name, "question", names))


def _mismatched_keys(charge: Charge) -> Iterator[Problem]:
    """The faults of a charge whose own keys do not go together."""
    if sum(map(bool, (charge.per, charge.percent_of, charge.minimum_of))) != 1:
        yield Problem((), "Give one of per, percent_of and minimum_of.")
    if sum(map(bool, (charge.price, charge.blocks, charge.meter_sizes))) > 1:
        yield Problem((), "Give only one of price, blocks and meter_sizes.")
    if charge.blocks and (charge.per in (None, *ONE_TIME) or charge.loss):
        yield Problem(("blocks",), "Blocks need a monthly quantity in per, and no loss.")
    if charge.meter_sizes and charge.per != "meter":
        yield Problem(("meter_sizes",), 'Meter sizes need per = "meter".')
    if charge.basis is None and any(not price.factor for price in charge.prices()):
        yield Problem(("basis",), "Say whether the figure is filed, published, entered or assumed.")
    if charge.starts and charge.ends and charge.ends <= charge.starts:
        yield Problem(("ends",), "The charge must end after it starts. Check both dates.")
    if charge.weather and (charge.per not in VOLUMES or charge.blocks or charge.loss):
        text = "A weather rider is one price per therms, dth, ccf or mcf, with no blocks or loss."
        yield Problem(("weather",), text)


def _charge_faults(charge: Charge, earlier: list[str], catalog: Catalog) -> Iterator[Problem]:
    yield from _mismatched_keys(charge)
    yield from _price_faults(charge.prices(), catalog)
    yield from _when_faults(charge.when, catalog)
    numbers = [name for name, question in catalog.questions.items() if question.type == "number"]
    for name in charge.quantities():
        yield from _known(name, "quantity or number question", (*QUANTITIES, *numbers), "per")
    shares = [name for name, f in catalog.factors.items() if f.unit == "share" and f.most < 1]
    yield from _known(charge.loss, "share below 100%", shares, "loss")
    for key in ("percent_of", "minimum_of", "without"):
        for name in getattr(charge, key):
            yield from _known(name, "earlier charge or group", earlier, key)
    if charge.blocks:
        yield from _block_faults(charge.blocks)
    if charge.meter_sizes:
        yield from _meter_size_faults(charge.meter_sizes)


def _block_faults(blocks: Sequence[Block]) -> Iterator[Problem]:
    if not blocks or blocks[-1].size or not all(block.size for block in blocks[:-1]):
        text = "Give every block but the last a size, so that all usage has a price."
        yield Problem(("blocks",), text)


def _meter_size_faults(sizes: Sequence[MeterSize]) -> Iterator[Problem]:
    bounds = [size.up_to for size in sizes[:-1] if size.up_to]
    if sizes[-1].up_to or len(bounds) < len(sizes) - 1 or any(a >= b for a, b in pairwise(bounds)):
        yield Problem(("meter_sizes",), "Give every size but the last a rising up_to.")
    if sum(size.assumed for size in sizes) != 1:
        yield Problem(("meter_sizes",), "Mark one size as assumed for a meter of unknown capacity.")


def _storage_faults(
    storage: Storage, charges: Sequence[Charge], catalog: Catalog
) -> Iterator[Problem]:
    if len(storage.months) != 12 or any(month.least > month.most for month in storage.months):
        yield Problem(("months",), "Give twelve months, each with least no higher than most.")
    if not storage.sell_tiers or not storage.buy_tiers:
        yield Problem((), "Give at least one tier for selling and one for buying.")
    yield from _known(storage.day_price, "factor", catalog.factors, "day_price")
    yield from _price_faults((storage.sell_price, storage.buy_price), catalog)
    priced = {charge.per for charge in charges if charge.price}
    if not {"authorized", "unauthorized", "cash_out"} <= priced:
        yield Problem((), "The ledger needs priced charges per authorized, unauthorized, cash_out.")
