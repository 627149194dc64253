"""Measure how far an estimated year is from the real one, on usage files of real homes.

Every run of twelve consecutive bills that makes a year is one year. In each trial all but a few
consecutive bills of it are hidden, and the rest are filled in with the heating shape.

    python -m build_scripts.measure_fill FILE...
"""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from statistics import median, quantiles

from rates_db import open_catalog
from rates_db.base.dates import Span
from rates_db.base.money import total
from rates_db.model.bills import BILLS_A_YEAR, LONG_BILL_DAYS, Bill
from rates_db.model.periods import gaps, is_year
from rates_db.model.weather import Climate
from rates_db.pricing.estimate.fill import ERRORS, fill, likely_error
from rates_db.usage.model import NeedsOption, ReadingOptions
from rates_db.usage.reader import read_usage_file

Trial = tuple[Decimal, Decimal]
"""The share of the year that the kept bills cover, and the error as a share of the estimate."""


def years_in(path: Path) -> Iterator[Sequence[Bill]]:
    try:
        usage = read_usage_file(path, ReadingOptions())
    except NeedsOption:
        usage = read_usage_file(path, ReadingOptions(unit="therms"))
    bills = usage.meters[0].bills
    for first in range(len(bills)):
        year = bills[first : first + BILLS_A_YEAR]
        if is_year(year) and not gaps(year) and max(b.days for b in year) <= LONG_BILL_DAYS:
            yield year


def trials(years: Sequence[Sequence[Bill]], kept: int, climate: Climate) -> Iterator[Trial]:
    for year in years:
        for first in range(BILLS_A_YEAR - kept + 1):
            slots: list[Bill | Span] = [
                bill if first <= at < first + kept else (bill.start, bill.end)
                for at, bill in enumerate(year)
            ]
            filled, covered = fill(slots, "heating", climate)
            if estimate := total(bill.therms for bill in filled):
                yield covered, abs(total(bill.therms for bill in year) / estimate - 1)


def row(label: str, found: Sequence[Trial]) -> str:
    errors = [error for _, error in found]
    inside = sum(error <= likely_error(covered) for covered, error in found) / len(found)
    ninth = quantiles(errors, n=10)[-1]
    return f"| {label} | {len(found):,} | {median(errors):.0%} | {ninth:.0%} | {inside:.0%} |"


def main(paths: Sequence[str]) -> None:
    with tempfile.TemporaryDirectory() as home:
        climate = open_catalog(home).climate("indiana")
    years = [year for path in paths for year in years_in(Path(path))]
    print(f"{len(years)} overlapping years from {len(paths)} files")
    print("| bills kept | trials | median error | 9 in 10 within | inside the stated range |")
    three = list(trials(years, 3, climate))
    for kept in (1, 3, 6):
        print(row(f"{kept} of 12", list(trials(years, kept, climate))))
    least = Decimal(0)
    for most, _ in ERRORS:
        if band := [trial for trial in three if least < trial[0] <= most]:
            print(row(f"3, covering {least:.0%} to {most:.0%} of the year's use", band))
        least = most


if __name__ == "__main__":
    main(sys.argv[1:])
