"""Past bills checked, and several schools' bills summed."""

from collections.abc import Iterator

from desktop.exhibits.comparison import bill_table, period_name
from desktop.exhibits.model import Bullets, Cell, ExhibitPart, Notice, Table, headings, money, used
from desktop.text import phrases
from desktop.text.wording import Wording
from rates_db.analysis.subject import Subject
from rates_db.analysis.summary_bill import Amounts, SummaryBill, summary_bill
from rates_db.base.errors import InputError, Problem
from rates_db.pricing.bill_check import BillCheck, check_bills
from rates_db.pricing.rates.current import rate_now

MOST_ITEMIZED = 12


def _notes(say: Wording, result: BillCheck | SummaryBill, omitted: str) -> Iterator[ExhibitPart]:
    yield Bullets(omitted, [phrases.omission(say, missing) for missing in result.omissions])
    yield Bullets(say.get("heading.assumed"), phrases.assumed(say, result.assumptions))
    yield Bullets(say.get("heading.filings"), phrases.filings(say, result.assumptions))
    yield Bullets(say.get("heading.warnings"), [say(warning) for warning in result.warnings])


def billed_rate(subject: Subject) -> str:
    """The code of the rate that the bills were on, or InputError if nothing says."""
    case = subject.premise.case
    billed_on = case.estimate.rate if case.estimate else None
    code = subject.asked.rate or billed_on or rate_now(case, subject.book)
    if code is None or code not in subject.catalog.versions:
        raise InputError([Problem(("analysis", "rate"), "Choose the rate that the bills were on.")])
    return code


def check_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    check = check_bills(subject.premise.case, subject.catalog, billed_rate(subject))
    yield from checked_parts(say, check)


def checked_parts(say: Wording, check: BillCheck) -> Iterator[ExhibitPart]:
    """A check's verdict and table, and then the lines of its newest bills."""
    yield from check_summary(say, check)
    if len(check.bills) > MOST_ITEMIZED:
        yield say.get("check.newest", count=MOST_ITEMIZED)
    for bill in check.bills[-MOST_ITEMIZED:]:
        yield bill_table(say, bill.priced)
        items = (line.item for line in bill.priced.lines)
        yield from (f"{say(item.label)}: {say(item.working)}" for item in items if item.working)


def _verdict(say: Wording, check: BillCheck) -> Iterator[str]:
    """The check's sentences. Its doubts come first, so that no difference is heard as an error."""
    totals, rate = check.totals(), check.tariff.title
    differing = sum(bool(bill.difference) for bill in check.bills)
    if totals is None or not differing:
        yield say.get("check.matches" if totals else "check.unbilled", rate=rate)
        return
    if not check.is_sure:
        yield say.get(f"check.cannot_tell.{_what_is_lacking(check)}")
    _, _, overbilled = totals
    key = "check.more" if overbilled >= 0 else "check.less"
    yield say.get(key, count=differing, rate=rate, amount=abs(overbilled))
    if not check.is_sure:
        yield say.get("check.no_error")


def _what_is_lacking(check: BillCheck) -> str:
    if all(note.is_entered for note in check.assumptions):
        return "omitted"
    return "both" if check.omissions else "assumed"


def check_summary(say: Wording, check: BillCheck, title: str = "") -> Iterator[ExhibitPart]:
    verdict, totals = " ".join(_verdict(say, check)).strip(), check.totals()
    yield Bullets(title, [verdict]) if title else verdict
    rows: list[list[Cell]] = [
        [
            period_name(say, b.priced),
            used(say, b.priced.therms),
            *map(money, (b.priced.total, b.billed, b.difference)),
        ]
        for b in check.bills
    ]
    if totals:
        rows.append([say.get("check.total"), "", *map(money, totals)])
    columns = headings(say, "bill", "therms", "worked_out", "billed", "difference")
    yield Table(columns, rows, has_total=bool(totals))
    yield from _notes(say, check, say.get("check.omitted"))


def check_for_caller(say: Wording, check: BillCheck, title: str = "") -> Iterator[ExhibitPart]:
    """The check, if every price is on file. A difference from guesses sounds like an overcharge."""
    if check.is_sure:
        yield from check_summary(say, check, title)
        return
    verdict = say.get("explain.cannot_check")
    yield Bullets(title, [verdict]) if title else verdict
    yield from _notes(say, check, say.get("heading.not_included"))


def summary_parts(say: Wording, subject: Subject) -> Iterator[ExhibitPart]:
    cases = subject.comparison.case.by_building()
    yield from summed_parts(say, summary_bill(cases, subject.catalog, subject.asked))


def summed_parts(say: Wording, summary: SummaryBill) -> Iterator[ExhibitPart]:
    whole = summary.total
    yield Notice(say.get("summary.notice"))
    days = {"day": summary.bill_date, "due_day": summary.due_date}
    yield say.get(
        "summary.due", rate=summary.tariff.title, due=whole.due, late=whole.due_late, **days
    )
    split = [name for name in ("shared_charge", "payment") if getattr(whole, name)]
    columns = ["net", "late_charge", "gross"]
    if split:
        columns += [*split, "due", "due_late"]

    def row(name: str, amounts: Amounts) -> list[Cell]:
        return [name, used(say, amounts.therms), *(money(getattr(amounts, key)) for key in columns)]

    rows = [row(member.customer.name, member.amounts) for member in summary.members]
    rows.append(row(say.get("heading.total"), whole))
    yield Table(headings(say, "school", "therms", *columns), rows, has_total=True)
    if split:
        yield say.get("summary.by_shares" if summary.by_designated_shares else "summary.by_therms")
    yield from _notes(say, summary, say.get("heading.not_included"))
    yield from (bill_table(say, m.bill, f"{m.customer.name}, ") for m in summary.members)
