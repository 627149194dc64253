"""The engine and the batch, beside PySAM."""

import os
import random
import subprocess
import sys
import tempfile
from calendar import monthrange
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import cycle, pairwise
from pathlib import Path

from msgspec.structs import replace

from build_scripts.benchmarks import pysam
from build_scripts.benchmarks.measure import Measurement, at_most, faster, in_turns, seconds, shown
from build_scripts.extracts import random_year, write_extract
from rates_db import open_catalog, parse_case
from rates_db.advice.comparison import Comparison, compare_today
from rates_db.base.money import exactly
from rates_db.model.case import Case
from rates_db.model.catalog import Catalog
from rates_db.storage.catalog.files import tariff_text

RATES = 5
_PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def _case(therms: Sequence[int], with_peaks: bool = False) -> Case:
    usage = [
        {"month": f"{pysam.YEAR}-{month:02}", "therms": used}
        | (
            {"peak_day": round(Decimal(used) / monthrange(pysam.YEAR, month)[1], 8)}
            if with_peaks
            else {}
        )
        for month, used in enumerate(therms, start=1)
    ]
    return parse_case(
        {"customer": {"class": "commercial"}, "priced_on": "2024-06-01", "usage": usage}
    )


def _years(count: int) -> list[list[int]]:
    """January to December, from a home's size to a plant's."""
    chance = random.Random(8)
    years = (random_year(chance, 10 ** chance.uniform(0, 4.3)) for _ in range(count))
    return [year[7:] + year[:7] for year in years]


def _pysam_seconds(load: Sequence[float]) -> float:
    """For one rate and one year. Making the hourly load is not counted against it."""
    sheets = pysam.SHEETS.values()
    return seconds(lambda: [pysam.monthly_bills(sheet, load) for sheet in sheets]) / len(sheets)


@exactly
def _price(case: Case, catalog: Catalog) -> Comparison:
    return compare_today(case, catalog)


def rate_year(folder: Path) -> Iterator[Measurement]:
    catalog, years = open_catalog(), _years(200)
    cases, loads = cycle([_case(year) for year in years]), cycle(map(pysam.hourly, years[:20]))

    def totals() -> object:
        return [bill.total for rate in _price(next(cases), catalog).rates for bill in rate.bills]

    def lines() -> object:
        bills = (bill for rate in _price(next(cases), catalog).rates for bill in rate.bills)
        return [line.amount for bill in bills for line in bill.lines]

    def timed(read: Callable[[], object]) -> float:
        return seconds(lambda: [read() for _ in range(20)]) / 20 / RATES

    def theirs() -> float:
        return _pysam_seconds(next(loads))

    # A rate is priced, and its lines are made, only when they are read.
    mine, beside = in_turns(60, lambda: timed(totals), theirs)
    yield faster("A rate for a year, each bill's total", mine, beside, 20)
    mine, beside = in_turns(60, lambda: timed(lines), theirs)
    yield faster("A rate for a year, every line itemized", mine, beside, 13.5)


def agreement(folder: Path) -> Iterator[Measurement]:
    """Each of our lines is rounded, so a bill may differ by half a cent for each."""
    catalog, worst, outside, bills = open_catalog(), 0.0, 0, 0
    for year in _years(1000):
        load = pysam.hourly(year)
        for rate in _price(_case(year, with_peaks=True), catalog).rates:
            theirs = (
                pysam.monthly_bills(pysam.SHEETS[rate.code], load)
                if rate.code in pysam.SHEETS
                else []
            )
            for bill, expected in zip(rate.bills, theirs, strict=False):
                # PySAM has nothing like the storage charge, which comes on top of the minimum.
                lines = [
                    x
                    for x in bill.lines
                    if x.item.group == "delivery" and x.item.charge != "storage"
                ]
                gap = abs(float(sum(line.amount for line in lines)) - expected)
                worst, bills = max(worst, gap), bills + 1
                outside += gap > 0.005 * len(lines) + 1e-6
    what = f"Delivery charges of {bills:,} bills against PySAM's"
    yield Measurement(
        what, f"largest gap ${worst:.4f}", "", f"{outside} beyond rounding", "none", not outside
    )


def _batch(
    extract: Path, *flags: str, name: str = "batch", processes: int = 2
) -> tuple[float, float]:
    out = extract.with_suffix(".out.csv")
    return _run(name, str(extract), "--processes", str(processes), "--out", str(out), *flags)


def _run(*arguments: str) -> tuple[float, float]:
    """The seconds for a whole command, and the megabytes of its largest process."""
    command = [sys.executable, "-m", "desktop", *arguments]
    peak: list[str] = []
    duration = seconds(
        lambda: peak.append(
            subprocess.check_output([sys.executable, "-c", _PEAK, *command], text=True)
        )
    )
    return duration, int(peak[0]) * 1024 / 1e6


def _extract(folder: Path, accounts: int) -> Path:
    if not (path := folder / f"{accounts}.csv").exists():
        write_extract(path, accounts)
    return path


def batch(folder: Path) -> Iterator[Measurement]:
    extract, load = _extract(folder, 20_000), pysam.hourly(_years(1)[0])
    mine, theirs = in_turns(
        3,
        lambda: _batch(extract)[0] / 20_000 / RATES,
        lambda: in_turns(50, lambda: _pysam_seconds(load))[0],
    )
    yield faster("Batch, per account and rate, two processes", mine, theirs, 25)


def impact(folder: Path) -> Iterator[Measurement]:
    extract, proposed = _extract(folder, 5000), folder / "proposed.toml"
    rate = open_catalog().rates(date.today())[0]
    proposed.write_text(
        tariff_text(replace(rate, effective=date(2030, 1, 1), charges=rate.charges[1:]))
    )
    mine, theirs = in_turns(
        3,
        lambda: _batch(extract, "--proposed", str(proposed), name="impact")[0],
        lambda: _batch(extract)[0],
    )
    yield at_most("Impact on 5,000 accounts, against a batch of them", mine, theirs, 1.5)


def letters(folder: Path) -> Iterator[Measurement]:
    extract = _extract(folder, 500)

    def with_letters(processes: int) -> float:
        pdfs = tempfile.mkdtemp(dir=folder)
        return _batch(extract, "--pdfs", pdfs, processes=processes)[0]

    two, one = in_turns(2, lambda: with_letters(2), lambda: with_letters(1))
    yield faster("A batch with 500 letters, on two processes against one", two, one, 1.7)


def scaling(folder: Path) -> Iterator[Measurement]:
    before, large, after = (_batch(_extract(folder, count)) for count in (10_000, 100_000, 10_000))
    yield at_most("Batch of 100,000 accounts: time", large[0], (before[0] + after[0]) / 2, 13)
    ratio = large[1] / before[1]
    sizes = (f"{large[1]:.0f} MB", f"{before[1]:.0f} MB")
    yield Measurement(
        "Batch of 100,000 accounts: memory", *sizes, f"{ratio:.1f}×", "at most 1.5×", ratio <= 1.5
    )


def million(folder: Path) -> Iterator[Measurement]:
    extract = _extract(folder, 1_000_000)
    duration, megabytes = _batch(extract)
    with extract.with_suffix(".out.csv").open("rb") as file:
        rows = sum(1 for _ in file) - 1
    what = f"Batch of {rows:,} accounts on {os.cpu_count()} cores"
    yield Measurement(
        what,
        shown(duration),
        "",
        f"{megabytes:.0f} MB",
        "500 MB a process",
        rows == 1_000_000 and megabytes <= 500,
    )


def long_file(folder: Path) -> Iterator[Measurement]:
    """A usage file near the limit on rows: ten meters, each read hourly for eleven years."""
    path, chance = folder / "hourly.csv", random.Random(1)
    hours = [datetime(2012, 1, 1) + timedelta(hours=hour) for hour in range(99_001)]
    times = [f"{hour:%Y-%m-%d %H:%M}" for hour in hours]
    with path.open("w", encoding="utf-8") as file:
        file.write("Meter,Start,End,Therms\n")
        for meter in range(10):
            for start, end in pairwise(times):
                file.write(f"M{meter},{start},{end},{chance.uniform(0, 9):.3f}\n")
    duration, megabytes = _run("usage", str(path))
    what, size = "A usage file of 990,000 rows", f"{megabytes:.0f} MB"
    yield Measurement(what, shown(duration), "", size, "400 MB", megabytes <= 400)
