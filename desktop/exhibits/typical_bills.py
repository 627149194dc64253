"""Typical bills: the table that a rate case files, and the one bill beside the tariff editor."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from desktop.exhibits.model import (
    Bullets,
    Cell,
    Exhibit,
    ExhibitPart,
    Table,
    count,
    money,
    percentage,
)
from desktop.text import phrases
from desktop.text.wording import wording
from rates_db.analysis.proposal import Proposal, TypicalBills, typical_bills, usage_levels
from rates_db.model.tariff import Tariff
from rates_db.model.utility import BillingUnit
from rates_db.pricing.bill_check import BillCheck
from rates_db.pricing.rates.result import RateResult

_JANUARY, _JULY = 0, 6
_USUAL_LEVEL = 5
NORMAL_WEATHER = (
    "Normal is the 1991 to 2020 average of the degree days on file for the utility's area, not "
    "the utility's own filed normals. Each bill's price is rounded to $0.0001."
)


def usual_use(rate: Tariff, unit: BillingUnit) -> Decimal:
    """A round month's use on a rate, in the unit of its bills."""
    return usage_levels(rate)[_USUAL_LEVEL] / (10 if unit in ("mcf", "dth") else 1)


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
    """A month's bill at each level of use. All are None for a side that has no such rate."""
    if not rates:
        return [None] * size
    return [rate.bills[month].total if rate.bills else None for rate in rates]


def _of_rate(bills: TypicalBills) -> Iterator[ExhibitPart]:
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


def _notes(rate: RateResult) -> Iterator[ExhibitPart]:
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
    table = Table(["Charge", "Price", "Amount"], rows, has_total=True)
    workings = [
        f"{say(line.item.label)}, for {bill.month:%B %Y}: {say(line.item.working)}"
        for line in bill.lines
        if line.item.working
    ]
    if workings:
        workings.append(NORMAL_WEATHER)
    return Exhibit("", [table, *workings, *_notes(rate)])


def not_tested(check: BillCheck) -> Bullets:
    """The charges that a real bill cannot confirm, because they came to nothing on it."""
    charged = {line.item.charge for line in check.bills[0].priced.lines if line.amount}
    ours = (charge for charge in check.tariff.charges if not charge.billed_by_supplier)
    labels = [charge.label for charge in ours if charge.id not in charged]
    return Bullets("Not tested by this bill: check these against the sheet", labels)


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
    return Exhibit(verdict, [lines, advice, omitted, not_tested(check)])
