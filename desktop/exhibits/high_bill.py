"""Why a bill is high: the difference in its parts, next month's bill, and the bill check."""

from collections.abc import Iterator

from desktop.exhibits.bills import billed_rate, check_for_caller
from desktop.exhibits.model import (
    Cell,
    Chart,
    ExhibitPart,
    Hint,
    Notice,
    Series,
    Table,
    count,
    headings,
    money,
    used,
)
from desktop.text.wording import Wording
from rates_db.analysis.explain import Explanation, explain
from rates_db.analysis.explain_script import answer_in_dollars, cause_message, script_of
from rates_db.analysis.next_bill import NextBill, case_with_bills, next_bill
from rates_db.analysis.subject import Subject
from rates_db.base.dates import DAY, month_of
from rates_db.base.records import read_month
from rates_db.model.bills import Bill
from rates_db.pricing.bill_check import Checker, checker_of


def _checker(subject: Subject) -> Checker:
    return checker_of(case_with_bills(subject), subject.catalog, billed_rate(subject))


def explanation_of(subject: Subject, checker: Checker | None = None) -> Explanation | None:
    """Why one bill differs from another, if there are two with their therms."""
    checker = checker or _checker(subject)
    if len(checker.given) < 2:
        return None
    months = (subject.asked.high_month, subject.asked.against_month)
    return explain(checker, *(read_month(each) if each else None for each in months))


def high_bill_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    checker = _checker(subject)
    found = explanation_of(subject, checker)
    if found:
        yield from explained_parts(say, found, checker)
    elif subject.comparison.earlier_dollars:
        earlier = dict(subject.comparison.earlier_dollars)
        yield say.sentences(answer_in_dollars(checker.given[0], earlier))
        yield from _next_month(say, checker)
    else:
        yield from _one_bill_parts(say, checker, has_therms=bool(subject.premise.case.usage))


def _coming_bill(checker: Checker) -> NextBill | None:
    """The bill after the newest one, unless its days are already past."""
    bill = next_bill(checker)
    return bill if bill.end > checker.case.priced_on else None


def _one_bill_parts(say: Wording, checker: Checker, has_therms: bool) -> Iterator[ExhibitPart]:
    """Next month's range, as it is said, and what more would explain the bill."""
    bill, is_metered = _coming_bill(checker), has_therms or bool(checker.case.days)
    if bill is None:
        yield say.get("explain.needs_high_bill", month=checker.premise.metered[-1].month)
    else:
        values = {"likely": bill.likely, "low": bill.low, "high": bill.high}
        coming = say.get("explain.next_alone", month=month_of(bill.start, bill.end), **values)
        yield f"{coming} {say.get(f'explain.next_by.{bill.basis}')}"
        is_as_billed = bill.is_scaled or not is_metered
        yield say.get("explain.next_at.billed" if is_as_billed else "explain.next_at.ours")
        lacking = "an earlier bill too"
        if not is_metered:
            lacking = f"its {say.unit_word('many')}, and an earlier bill's"
        yield Hint(f"To say why this bill differs, enter {lacking}.")
    if is_metered:
        yield from check_for_caller(say, checker.check())


def explained_parts(say: Wording, found: Explanation, checker: Checker) -> Iterator[ExhibitPart]:
    """The answer, what goes with it, the causes as a chart and a table, and the bill check."""
    script = script_of(found)
    yield say.sentences(script.answer)
    if script.safety:
        yield Notice(say(script.safety))
    details = say.sentences((*script.causes, *script.limits))
    if details:
        yield details
    yield say(script.next_step)
    yield from _next_month(say, checker)
    labels = [say(cause_message(found, cause), "brief") for cause in found.causes]
    amounts = [cause.amount for cause in found.causes]
    if amounts:
        as_said = [cause.dollars for cause in found.causes]
        bars = Series(say.get("column.dollars"), [*enumerate(as_said)], "bars")
        yield Chart(say.get("explain.chart"), [bars], labels, in_rows=True)
    rows = [
        _bill_row(say, found.against, money(found.against_total)),
        *([label, "", "", money(amount)] for label, amount in zip(labels, amounts, strict=True)),
        _bill_row(say, found.bill, money(found.total)),
    ]
    columns = headings(
        say, "bill", "days", "therms", "billed" if found.is_as_billed else "worked_out"
    )
    yield Table(columns, rows, has_total=True)
    yield from check_for_caller(say, found.check, say.get("analysis.check"))


def _bill_row(say: Wording, bill: Bill, total: Cell) -> list[Cell]:
    key = "explain.span_estimated" if bill.estimated_read else "explain.span"
    span = say.get(key, start=bill.start, last=bill.end - DAY)
    return [span, count(bill.days), used(say, bill.therms), total]


def _next_month(say: Wording, checker: Checker) -> Iterator[str]:
    bill = _coming_bill(checker)
    if bill is None:
        return
    values = {"likely": bill.likely, "low": bill.low, "high": bill.high, "therms": bill.therms}
    first = say.get("explain.next", start=bill.start, last=bill.end - DAY, **values)
    prices = say.get("explain.next_at.billed" if bill.is_scaled else "explain.next_at.ours")
    yield f"{first} {say.get(f'explain.next_by.{bill.basis}')} {prices}"
