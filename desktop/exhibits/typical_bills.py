"""Typical bills: the table that a rate case files, and the one bill beside the tariff editor."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from desktop.exhibits.model import Bullets, Cell, Exhibit, Part, Table, count, money, percentage
from desktop.text import phrases
from desktop.text.wording import wording
from rates_db.analysis.proposal import Proposal, TypicalBills, typical_bills
from rates_db.pricing.bill_check import BillCheck
from rates_db.pricing.rates.result import RateResult

_JANUARY, _JULY = 0, 6


def change_cells(present: Decimal | None, proposed: Decimal | None) -> list[Cell]:
    """Present, proposed, the change and its percent."""
    if present is None or proposed is None:
        return [money(present), money(proposed), "", ""]
    share = (proposed - present) / present if present else None
    return [money(present), money(proposed), money(proposed - present), percentage(share, 2)]


def typical_bills_exhibit(proposal: Proposal, levels: Sequence[Decimal] = ()) -> Exhibit:
    found = typical_bills(proposal, levels)
    opening = (
        f"Present and proposed, both at the prices of {wording().day(proposal.first_day)}. Each is "
        "a month's bill for one meter, with gas and tax, for a customer who uses as much all year."
    )
    return Exhibit(
        "Typical bills",
        [
            opening if found else "The proposal changes no typical bill on its first day.",
            *(part for each in found for part in _of_rate(each)),
        ],
    )


def _totals(rates: Sequence[RateResult], month: int, size: int) -> list[Decimal | None]:
    return [rate.bills[month].total if rate.bills else None for rate in rates] or [None] * size


def _of_rate(bills: TypicalBills) -> Iterator[Part]:
    say, size = wording(), len(bills.levels)
    by_month = {
        month: [_totals(side, month, size) for side in (bills.present, bills.proposed)]
        for month in (_JANUARY, _JULY)
    }
    is_seasonal = by_month[_JANUARY] != by_month[_JULY]
    for month in by_month if is_seasonal else [_JANUARY]:
        rows = [
            [count(therms), *change_cells(present, proposed)]
            for therms, present, proposed in zip(bills.levels, *by_month[month], strict=True)
        ]
        season = f", in {say.entries['long_months'][month]}" if is_seasonal else ""
        title = f"{bills.tariff.title}, {bills.tariff.name}{season}"
        yield Table(["Therms", "Present", "Proposed", "Change", "Percent"], rows, title)
    yield from _notes(bills.proposed[-1])


def _notes(rate: RateResult) -> Iterator[Part]:
    say = wording()
    yield Bullets("Assumed", phrases.assumed(say, rate.assumptions, "brief"))
    yield Bullets("Not included", [say(missing.label) for missing in rate.omissions])


def one_bill(rate: RateResult, month: int) -> Exhibit:
    """A calendar month's bill, line by line."""
    say = wording()
    if not rate.bills:
        return Exhibit("", ["It cannot be priced until its charges have prices.", *_notes(rate)])
    bill = rate.bills[month - 1]
    rows: list[list[Cell]] = [
        [say(line.item.label), phrases.unit_price(say, line.item), money(line.amount)]
        for line in bill.lines
    ]
    rows.append(["Total", "", money(bill.total)])
    return Exhibit("", [Table(["Charge", "Price", "Amount"], rows, has_total=True), *_notes(rate)])


def beside_real_bill(check: BillCheck) -> Exhibit:
    """Our lines for one real bill, and how far their total is from the bill's."""
    say, bill = wording(), check.bills[0]
    rows: list[list[Cell]] = [
        [
            say(line.item.label),
            phrases.quantity(say, line.item, line.quantity),
            phrases.unit_price(say, line.item),
            money(line.amount),
        ]
        for line in bill.priced.lines
    ]
    rows.append(["Our total", "", "", money(bill.priced.total)])
    verdict, advice = "It matches to the cent.", ""
    if bill.difference:
        way = "more" if bill.difference > 0 else "less"
        verdict = f"It does not match: the bill is ${abs(bill.difference):,.2f} {way} than ours."
        advice = (
            "Compare each line with the bill. For a wrong price, go back. For a line that is "
            "missing here, choose Blocks and riders."
        )
    lines = Table(["Charge", "On", "Price", "Amount"], rows, has_total=True)
    omitted = Bullets("Not included", [say(each.label) for each in check.omissions])
    return Exhibit(verdict, [lines, advice, omitted])
