"""Why a bill is high: the difference in its parts, next month's bill, and the bill check."""

from collections.abc import Iterator

from desktop.exhibits.bills import billed_rate, check_summary
from desktop.exhibits.model import Cell, Chart, Hint, Part, Series, Table, count, headings, money
from desktop.text.wording import Wording
from rates_db.analysis.explain import PARTS, Explanation, explain
from rates_db.analysis.next_bill import next_bill
from rates_db.analysis.subject import Subject
from rates_db.base.dates import DAY
from rates_db.base.messages import Message, message
from rates_db.base.money import in_whole_dollars
from rates_db.base.records import read_month
from rates_db.model.bills import Bill
from rates_db.pricing.bill_check import Checker, checker_of


def high_bill_parts(say: Wording, subject: Subject) -> Iterator[Part]:
    checker = checker_of(subject.premise.case, subject.catalog, billed_rate(subject))
    if len(checker.given) > 1:
        months = (subject.asked.high_month, subject.asked.against_month)
        found = explain(checker, *(read_month(each) if each else None for each in months))
        yield from explained_parts(say, found, checker)
    else:
        yield Hint("To say why this bill differs, enter an earlier bill too.")
        yield _next_month(say, checker)
        yield from check_summary(say, checker.check())


def explained_parts(say: Wording, found: Explanation, checker: Checker) -> Iterator[Part]:
    names = {name: say(_cause(name, found), "brief") for name in _shown(found)}
    yield " ".join(_sentences(say, found))
    yield _next_month(say, checker)
    bars = Series(
        say.get("column.dollars"), [*enumerate(map(found.parts.__getitem__, names))], "bars"
    )
    yield Chart(say.get("explain.chart"), [bars], [*names.values()])
    rows = [
        _bill_row(say, found.against, money(found.against_total)),
        *([label, "", "", money(found.parts[name])] for name, label in names.items()),
        _bill_row(say, found.bill, money(found.total)),
    ]
    columns = headings(
        say, "bill", "days", "therms", "billed" if found.is_as_billed else "worked_out"
    )
    yield Table(columns, rows, has_total=True)
    yield from check_summary(say, found.check, say.get("analysis.check"))


def _shown(found: Explanation) -> tuple[str, ...]:
    return PARTS if found.is_as_billed else PARTS[:-1]


def _cause(name: str, found: Explanation) -> Message:
    amount = found.parts[name]
    way = "none" if not amount else "more" if amount > 0 else "less"
    return message(f"explain.{name}.{way}")


def _sentences(say: Wording, found: Explanation) -> Iterator[str]:
    """What to say: the difference, then its causes from the largest, in dollars that add up."""
    way = "same" if not found.difference else "more" if found.difference > 0 else "less"
    yield say.get(
        f"explain.total.{way}" if found.is_as_billed else f"explain.priced.{way}",
        month=found.bill.month,
        against=found.against.month,
        amount=abs(found.difference),
    )
    rounded = zip(PARTS, in_whole_dollars([found.parts[name] for name in PARTS]), strict=True)
    for name, amount in sorted(rounded, key=lambda part: (part[0] == "unexplained", -abs(part[1]))):
        if amount:
            days = abs(found.bill.days - found.against.days)
            yield say.get(_cause(name, found).key, amount=abs(amount), count=days)
    if not found.check.is_sure:
        yield say.get("explain.unsure_billed" if found.is_as_billed else "explain.unsure")
    if found.weather_note:
        yield say(found.weather_note)


def _bill_row(say: Wording, bill: Bill, total: Cell) -> list[Cell]:
    span = say.get("explain.span", start=bill.start, last=bill.end - DAY)
    return [span, count(bill.days), count(bill.therms), total]


def _next_month(say: Wording, checker: Checker) -> str:
    bill = next_bill(checker)
    values = {"likely": bill.likely, "low": bill.low, "high": bill.high, "therms": bill.therms}
    first = say.get("explain.next", start=bill.start, last=bill.end - DAY, **values)
    prices = say.get("explain.next_at.billed" if bill.is_scaled else "explain.next_at.ours")
    return f"{first} {say.get(f'explain.next_by.{bill.basis}')} {prices}"
