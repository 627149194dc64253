"""What was read from a usage file."""

from itertools import groupby

from desktop.exhibits.model import (
    Bullets,
    Cell,
    Chart,
    Exhibit,
    ExhibitPart,
    Series,
    Table,
    count,
    money,
)
from desktop.text.wording import counted, number, to_the_cent, wording
from rates_db.base.dates import DAY, us_date
from rates_db.base.money import total, whole
from rates_db.model.bills import BILLS_A_YEAR
from rates_db.usage.model import MeterUsage, Usage

UNIT_NAMES = {
    "therms": "therms",
    "ccf": "CCF",
    "mcf": "Mcf",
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
    "oil": "gallons of oil",
    "propane": "gallons of propane",
}
_MOST_RANGES = 12


def what_was_read(usage: Usage) -> Exhibit:
    say, parts = wording(), list[ExhibitPart]()
    units = " and ".join(UNIT_NAMES[unit] for unit in usage.units)
    meter = usage.chosen
    if meter:
        parts.append(
            f"Read: {counted(meter.records, 'reading')} in {units}, making "
            f"{counted(len(meter.bills), 'bill')} and "
            f"{number(total(bill.therms for bill in meter.bills))} therms."
        )
        if len(meter.bills) > 1:
            parts.append(_chart(meter))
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


def _chart(meter: MeterUsage) -> Chart:
    """A chart of the newest year of bills, in which a misread column would stand out."""
    bills, say = meter.bills[-BILLS_A_YEAR:], wording()
    therms = total(bill.therms for bill in bills)
    dollars = [bill.billed for bill in bills if bill.billed is not None]
    first, last = say.month(bills[0].month), say.month(bills[-1].month)
    title = f"{first} to {last}: {number(whole(therms))} therms"
    if len(dollars) == len(bills):
        title += f", and {to_the_cent(total(dollars))} billed"
    series = Series("Therms", [(at, bill.therms) for at, bill in enumerate(bills)], "bars")
    months = [say.entries["months"][bill.month.month - 1] for bill in bills]
    return Chart(title, [series], months, in_dollars=False)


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
    """Row numbers with their runs shortened: "2, 5 to 9"."""
    runs: list[list[int]] = []
    for row in sorted(set(rows)):
        if runs and runs[-1][-1] == row - 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    names = [f"{run[0]} to {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join(names[:_MOST_RANGES]) + (", ..." if len(names) > _MOST_RANGES else "")
