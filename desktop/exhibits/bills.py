"""Past bills checked, and several schools' bills summed."""

from collections.abc import Iterator

from desktop.exhibits.comparison import bill_table, period_name
from desktop.exhibits.model import Bullets, Cell, Part, Table, count, money
from desktop.text import phrases
from desktop.text.wording import to_the_cent, wording
from rates_db.analysis.bill_check import BillCheck, check_bills
from rates_db.analysis.subject import Subject
from rates_db.analysis.summary_bill import Amounts, SummaryBill, summary_bill
from rates_db.base.errors import InputError, Problem
from rates_db.pricing.rates.current import rate_now

MOST_ITEMIZED = 12


def _notes(result: BillCheck | SummaryBill, omitted: str) -> Iterator[Part]:
    say = wording()
    yield Bullets(omitted, [phrases.omission(say, missing) for missing in result.omissions])
    yield Bullets("Assumed", [say(assumption.text) for assumption in result.assumptions])
    yield Bullets("Please note", [say(warning) for warning in result.warnings])


def check_parts(subject: Subject) -> Iterator[Part]:
    case = subject.premise.case
    code = subject.asked.rate or rate_now(case, subject.book)
    if code not in subject.catalog.versions:
        raise InputError([Problem(("analysis", "rate"), "Choose the rate that the bills were on.")])
    yield from checked_parts(check_bills(case, subject.catalog, str(code)))


def checked_parts(check: BillCheck) -> Iterator[Part]:
    say, totals, title = wording(), check.totals(), check.tariff.title
    if totals is None:
        yield (
            f"These are the bills on {title}, each at its own days' prices. No billed amount was "
            "given to compare."
        )
    elif not any(bill.difference for bill in check.bills):
        yield f"Every billed amount matches {title} to the cent."
    else:
        differing = sum(bool(bill.difference) for bill in check.bills)
        yield (
            f"{differing} of the billed amounts differ from {title} at their own days' prices: in "
            f"all, {to_the_cent(abs(totals[2]))} {'more' if totals[2] >= 0 else 'less'} was billed."
        )
        if check.omissions or check.assumptions:
            yield (
                "That does not show an error: what is not included or is assumed, below, could "
                "explain it."
            )
    rows: list[list[Cell]] = [
        [
            period_name(say, b.priced),
            count(b.priced.therms),
            *map(money, (b.priced.total, b.billed, b.difference)),
        ]
        for b in check.bills
    ]
    if totals:
        rows.append(["Bills with a billed amount", "", *map(money, totals)])
    yield Table(
        ["Bill", "Therms", "Worked out", "Billed", "Difference"], rows, has_total=bool(totals)
    )
    yield from _notes(check, "Not included, and so could explain a difference")
    if len(check.bills) > MOST_ITEMIZED:
        yield f"The lines of the newest {MOST_ITEMIZED} bills follow."
    yield from (bill_table(say, bill.priced) for bill in check.bills[-MOST_ITEMIZED:])


def summary_parts(subject: Subject) -> Iterator[Part]:
    cases = subject.comparison.case.by_building()
    yield from summed_parts(summary_bill(cases, subject.catalog, subject.asked))


def summed_parts(summary: SummaryBill) -> Iterator[Part]:
    say, whole = wording(), summary.total
    yield (
        f"{summary.tariff.title}, billed {say.day(summary.bill_date)}: {to_the_cent(whole.due)} if "
        f"paid by {say.day(summary.due_date)}, and {to_the_cent(whole.due_late)} after that. Each "
        "school is priced by itself and remains responsible for its own amount."
    )
    columns = {"net": "Net", "late_charge": "Late charge", "gross": "Gross"}
    split = {"shared_charge": "Shared charge", "payment": "Payment"}
    split = {name: heading for name, heading in split.items() if getattr(whole, name)}
    columns |= split | ({"due": "Due", "due_late": "Due if late"} if split else {})

    def row(name: str, amounts: Amounts) -> list[Cell]:
        return [name, count(amounts.therms), *(money(getattr(amounts, key)) for key in columns)]

    rows = [*(row(m.customer.name, m.amounts) for m in summary.members), row("Total", whole)]
    yield Table(["School", "Therms", *columns.values()], rows, has_total=True)
    if split:
        how = "the designated shares" if summary.by_designated_shares else "therms"
        yield f"Shared amounts are split by {how}. The late charge is on each whole net bill."
    yield from _notes(summary, "Not included")
    yield from (bill_table(say, m.bill, f"{m.customer.name}, ") for m in summary.members)
