"""What was read from a usage file."""

from itertools import groupby

from desktop.exhibits.model import Bullets, Cell, Exhibit, Part, Table, count, money
from desktop.text.wording import counted, number, wording
from rates_db.base.dates import DAY, us_date
from rates_db.usage.model import MeterUsage, Usage

UNIT_NAMES = {
    "therms": "therms",
    "ccf": "CCF",
    "mcf": "MCF",
    "dth": "Dth",
    "kbtu": "kBtu",
    "btu": "Btu",
    "cf": "cubic feet",
    "mmcf": "million cubic feet",
    "m3": "cubic meters",
    "kwh": "kWh",
    "mwh": "MWh",
    "gj": "GJ",
    "mj": "MJ",
}
_MOST_RANGES = 12


def what_was_read(usage: Usage) -> Exhibit:
    say, parts = wording(), list[Part]()
    units = " and ".join(UNIT_NAMES[unit] for unit in usage.units)
    if meter := usage.chosen:
        parts.append(
            f"Read: {counted(meter.records, 'reading')} in {units}, making "
            f"{counted(len(meter.bills), 'bill')} and "
            f"{number(meter.therms)} therms."
        )
    parts.append("; ".join(f"{key.title()}: {value}" for key, value in usage.customer.items()))
    parts.append(Bullets("Please note", [say(warning) for warning in usage.warnings]))
    if len(usage.meters) > 1 and not meter:
        rows: list[list[Cell]] = [[m.name, count(m.records), count(m.therms)] for m in usage.meters]
        parts.append(Table(["Meter", "Readings", "Therms"], rows))
    if meter:
        parts.append(_bills(meter))
    skipped = groupby(sorted(usage.skipped, key=lambda skip: skip.why), key=lambda skip: skip.why)
    lines = [
        f"As {say.get(f'skipped.{why}')}: {_ranges([s.row for s in rows])}" for why, rows in skipped
    ]
    return Exhibit("", [*parts, Bullets("Rows left out", lines)])


def _bills(meter: MeterUsage) -> Table:
    columns: dict[str, list[Cell]] = {
        "First day": [us_date(bill.start) for bill in meter.bills],
        "Last day": [us_date(bill.end - DAY) for bill in meter.bills],
        "Days": [count(bill.days) for bill in meter.bills],
        "Therms": [count(bill.therms) for bill in meter.bills],
        "Peak day": [count(bill.peak_day) for bill in meter.bills],
        "Billed": [money(bill.billed) for bill in meter.bills],
    }
    filled = {name: cells for name, cells in columns.items() if any(cells)}
    return Table(list(filled), list(zip(*filled.values(), strict=True)))


def _ranges(rows: list[int]) -> str:
    runs = [
        [row for _, row in run]
        for _, run in groupby(enumerate(sorted(set(rows))), lambda p: p[1] - p[0])
    ]
    names = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(names[:_MOST_RANGES]) + (", ..." if len(names) > _MOST_RANGES else "")
