"""Measure how often the ranges of an estimated year and of next month's bill hold on real homes.

Every run of twelve consecutive bills that makes a year is one year. In each trial all but a few
consecutive bills of it are hidden, and the rest are filled in with the heating shape. Next month's
bill is forecast from every run of a few bills, and set against the next bill's therms at the same
prices.

    python -m build_scripts.measure_fill FILE...
"""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path
from statistics import mean, median

from rates_db import open_catalog
from rates_db.analysis.next_bill import next_bill
from rates_db.base.dates import Span
from rates_db.base.money import total
from rates_db.model.bills import BILLS_A_YEAR, LONG_BILL_DAYS, Bill
from rates_db.model.case_file import parse_case
from rates_db.model.catalog import Catalog
from rates_db.model.periods import gaps, is_year
from rates_db.model.weather import Climate
from rates_db.pricing.bill_check import checker_of
from rates_db.pricing.estimate.fill import ERRORS, fill, likely_error
from rates_db.usage.model import NeedsOption, ReadingOptions
from rates_db.usage.reader import read_usage_file

Bills = Sequence[Bill]
Trial = tuple[Decimal, Decimal]
"""The share of the year that the kept bills cover, and the error as a share of the estimate."""

HOME, HOME_RATE = {"class": "residential", "utility": "nipsco"}, "211"


def bills_in(path: Path) -> Bills:
    try:
        usage = read_usage_file(path, ReadingOptions())
    except NeedsOption:
        usage = read_usage_file(path, ReadingOptions(unit="therms"))
    return usage.meters[0].bills


def runs(homes: Sequence[Bills], count: int) -> Iterator[Bills]:
    """Every run of so many monthly bills with no gap."""
    for bills in homes:
        for first in range(len(bills) - count + 1):
            run = bills[first : first + count]
            if not gaps(run) and max(bill.days for bill in run) <= LONG_BILL_DAYS:
                yield run


def trials(years: Sequence[Bills], kept: int, climate: Climate) -> Iterator[Trial]:
    """A trial for each way of keeping so many consecutive bills of each year."""
    for year in years:
        for first in range(BILLS_A_YEAR - kept + 1):
            slots: list[Bill | Span] = [
                bill if first <= at < first + kept else (bill.start, bill.end)
                for at, bill in enumerate(year)
            ]
            filled, covered = fill(slots, "heating", climate)
            estimate = total(bill.therms for bill in filled)
            if estimate:
                yield covered, abs(total(bill.therms for bill in year) / estimate - 1)


def year_row(label: str, found: Sequence[Trial]) -> str:
    inside = mean(error <= likely_error(covered) for covered, error in found)
    middle = median(error for _, error in found)
    return f"| {label} | {len(found):,} | {middle:.0%} | {inside:.0%} |"


def is_last_in_range(run: Bills, catalog: Catalog) -> bool:
    """Whether a run's last bill is inside the range that is forecast from those before it."""
    *known, last = run
    usage = [{"start": str(b.start), "end": str(b.end), "therms": b.therms} for b in known]
    checker = checker_of(parse_case({"customer": HOME, "usage": usage}), catalog, HOME_RATE)
    forecast = next_bill(checker)
    real = Bill(forecast.start, forecast.end, last.therms)
    return forecast.low <= checker.total_as(real, real) <= forecast.high


def main(paths: Sequence[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        catalog = open_catalog(folder)
    climate = catalog.climate("indiana")
    homes = [bills_in(Path(path)) for path in paths]
    years = [run for run in runs(homes, BILLS_A_YEAR) if is_year(run)]
    print(f"{len(years)} overlapping years from {len(paths)} files")
    print("| A year from | Trials | Median error | Inside the range |")
    found = {kept: list(trials(years, kept, climate)) for kept in (1, 3, 6)}
    for kept, each in found.items():
        print(year_row(f"{kept} of 12 bills", each))
    least = Decimal(0)
    for most, _ in ERRORS:
        band = [trial for each in found.values() for trial in each if least < trial[0] <= most]
        if band:
            print(year_row(f"any of those, covering {least:.0%} to {most:.0%}", band))
        least = most
    print("| Next month's bill from | Trials | Inside the range |")
    for known in (1, 3, 6, BILLS_A_YEAR):
        held = [is_last_in_range(run, catalog) for run in runs(homes, known + 1)]
        if held:
            print(f"| {known} | {len(held):,} | {mean(held):.0%} |")


if __name__ == "__main__":
    main(sys.argv[1:])
