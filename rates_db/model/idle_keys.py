"""Keys of a tariff that pricing would ignore where they stand, or that mislead.

These are errors in a new entry. One that is already stored still loads, and is on the checklist.
"""

from collections.abc import Iterator, Mapping
from itertools import permutations

from rates_db.base.errors import Problem
from rates_db.model.catalog import Catalog
from rates_db.model.price_units import unit_faults
from rates_db.model.question import Question
from rates_db.model.tariff import OCCASIONAL, ONE_TIME, Charge, EligibilityTest, Tariff

_TEST_KEYS = {
    "classes": ("class",),
    "who": ("class",),
    "over": ("yearly_therms",),
    "up_to": ("yearly_therms",),
    "months": ("wait",),
    "waivable": ("not_past_due", "wait", "answer"),
    "question": ("answer",),
    "answer": ("answer",),
}
"""Each key of a test, and the tests that read it."""
_FOR_A_COLUMN = ("tests", "closed", "ends", "fixed_bill", "storage", "summary_billing")
_NOT_FOR_A_TAX = ("taxes", "budget_plan", "late_charge", "company_supplied", "conditions")
_NOT_FOR_A_FIXED_BILL = ("prorate", "budget_plan", "late_charge", "company_supplied", "storage")
_NOT_FOR_AN_ITEM = ("weather", "less", "without", "above", "loss", "ratchet", "billed_by_supplier")
_ONLY_ON_A_BILL = ("months", "above", "at_most", "billed_by_supplier", "paid_separately")
_UNCHANGING = (*ONE_TIME, "month", "meter", "sbs_capacity", "excess_facilities", "fbs_quantity")


def new_idle_keys(before: Catalog, after: Catalog) -> Iterator[tuple[Tariff, Problem]]:
    """The idle keys that a change brings in, by a new tariff or by a factor's new unit."""
    for tariff in after.contents.tariffs:
        is_stored = tariff in before.contents.tariffs
        known = list(idle_keys(tariff, before.whole)) if is_stored else []
        for fault in idle_keys(tariff, after.whole):
            if fault not in known:
                yield tariff, fault


def idle_keys(tariff: Tariff, catalog: Catalog) -> Iterator[Problem]:
    """A fault for each key of a tariff that pricing would ignore, or that misleads."""
    questions = catalog.questions
    yield from unit_faults(tariff, catalog.factors, questions)
    for key, why in _idle_in_tariff(tariff):
        yield _idle(key, why)
    for row, charge in enumerate(tariff.charges):
        for key, why in _idle_in_charge(charge, tariff, questions):
            yield _idle(key, why).under("charges", row)
    for row, test in enumerate(tariff.tests):
        for key, why in _idle_in_test(test):
            yield _idle(key, why).under("tests", row)
    yield from _dated_seasons(tariff)
    yield from _ambiguous_names(tariff)


def _idle(key: str, why: str) -> Problem:
    return Problem((key,), f"Pricing would ignore this: {why}. Remove it, or mend the rest.")


def _idle_in_tariff(tariff: Tariff) -> Iterator[tuple[str, str]]:
    for keys, applies, why in (
        (_FOR_A_COLUMN, tariff.role != "rate", "it is only for a rate with a column"),
        (_NOT_FOR_A_TAX, tariff.role == "tax", "it is not for a tax"),
        (_NOT_FOR_A_FIXED_BILL, bool(tariff.fixed_bill), "it is not for a fixed bill"),
    ):
        yield from ((key, why) for key in keys if applies and getattr(tariff, key))
    if tariff.prorate and not any(map(_is_prorated, tariff.charges)):
        yield "prorate", "no charge is by the month, by the meter or in blocks"
    if tariff.priced_by != "days" and (tariff.role == "tax" or tariff.fixed_bill):
        yield "priced_by", "a tax goes as its rate does, and a fixed bill as its base rate does"
    if tariff.share_places != 2 and tariff.priced_by != "days":
        yield "share_places", "a bill that is priced by its read date is never split"
    if tariff.share_places != 2 and (tariff.role == "tax" or tariff.fixed_bill):
        yield "share_places", "only a rate whose bills can be checked splits therms"


def _is_prorated(charge: Charge) -> bool:
    return charge.per in ("month", "meter") or bool(charge.blocks and not charge.blocks_per_day)


def _idle_in_charge(
    charge: Charge, tariff: Tariff, questions: Mapping[str, Question]
) -> Iterator[tuple[str, str]]:
    question = questions.get(charge.per or "")
    is_unchanging = charge.per in _UNCHANGING or bool(question and not question.per_bill)
    on_quantity, by_size = charge.per is not None, bool(charge.meter_sizes)
    rules = (
        (("less", "without"), on_quantity, "it goes with percent_of or minimum_of, not per"),
        (("above", "loss", "ratchet"), not on_quantity, "it goes with per"),
        (("above", "loss"), by_size, "it does not go with meter_sizes"),
        (("grace",), not charge.above, "it goes with above"),
        (("blocks_per_day",), not charge.blocks, "it goes with blocks"),
        (("ratchet",), is_unchanging, "this quantity is the same on every bill"),
        (_ONLY_ON_A_BILL, charge.per in ONE_TIME, "a one-time charge is on no month's bill"),
        (("paid_separately",), charge.billed_by_supplier, "a supplier's charge always is"),
        (("above",), charge.above == charge.per, "no quantity is above itself"),
        (("months",), len(set(charge.months)) == 12, "it names every month"),
        (("expected",), charge.per not in OCCASIONAL, "every bill has this quantity"),
        (_NOT_FOR_AN_ITEM, bool(tariff.fixed_bill), "it is not for an item of a fixed bill"),
        (("months",), bool(tariff.fixed_bill and charge.percent_of), "a fee is on the whole year"),
    )
    found = {key: why for keys, idle, why in rules for key in keys if idle and getattr(charge, key)}
    yield from found.items()


def _idle_in_test(test: EligibilityTest) -> Iterator[tuple[str, str]]:
    for key, readers in _TEST_KEYS.items():
        is_given = test.answer is not None if key == "answer" else getattr(test, key)
        if is_given and test.test not in readers:
            yield "is" if key == "answer" else key, f"it is for the test {' or '.join(readers)}"


def _dated_seasons(tariff: Tariff) -> Iterator[Problem]:
    """Two charges on one quantity that take turns, one of them for less than a year."""
    for (_, first), (row, second) in permutations(enumerate(tariff.charges), 2):
        if first.ends is None or second.starts is None or first.per != second.per:
            continue
        is_brief = any(
            c.starts and c.ends and (c.ends - c.starts).days < 365 for c in (first, second)
        )
        if is_brief and 0 <= (second.starts - first.ends).days <= 1:
            text = (
                f'"{first.label}" and "{second.label}" take turns within a year. But starts and '
                "ends go by the day of pricing, so one would price all twelve bills. Write a "
                "season with months, like months = [11, 12, 1, 2, 3]."
            )
            yield Problem(("charges", row, "starts"), text)
            return


def _ambiguous_names(tariff: Tariff) -> Iterator[Problem]:
    """A name that is both an earlier charge's id and the group of another earlier charge."""
    for row, charge in enumerate(tariff.charges):
        earlier = tariff.charges[:row]
        twofold = {c.id for c in earlier} & {c.group for c in earlier if c.id != c.group}
        for key in ("percent_of", "minimum_of", "without"):
            for name in sorted(twofold.intersection(getattr(charge, key))):
                text = (
                    f'"{name}" is both a charge and a group, and would be taken for the whole '
                    "group. Give that charge another id."
                )
                yield Problem(("charges", row, key), text)
