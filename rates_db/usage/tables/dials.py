"""Usage from a meter's cumulative readings."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby, pairwise

from msgspec import Struct

from rates_db.base.errors import InputError
from rates_db.base.messages import Message, message
from rates_db.model.units import to_therms
from rates_db.usage.model import Reading


class Dial(Struct, frozen=True):
    """What a meter showed at a reading."""

    reading: Reading
    shown: Decimal
    multiplier: Decimal
    unit: str
    btu_factor: Decimal


def usage_between(previous: Decimal, dial: Dial) -> list[Message]:
    """Fill in the reading's therms. A dial that rolled over from near its top is pointed out."""
    used, warnings = dial.shown - previous, []
    if used < 0:
        top = 10 ** len(str(int(previous)))
        used += top
        if previous < Decimal("0.7") * top or used > Decimal("0.4") * top:
            raise InputError(
                f"The meter reading falls from {previous:,} to {dial.shown:,} in row "
                f"{dial.reading.row}, and that is no rollover. If the meter was changed, or these "
                "are not cumulative readings, give the usage in a column of its own."
            )
        warnings.append(message("usage.rollover", row=dial.reading.row))
    dial.reading.therms = to_therms(used * dial.multiplier, dial.unit, dial.btu_factor)
    return warnings


def usage_from_dials(dials: Sequence[Dial]) -> list[Message]:
    """Give each reading the use since the one before. A meter's first only opens the count."""
    warnings = []
    ordered = sorted(dials, key=lambda dial: (dial.reading.meter, dial.reading.when))
    for _, group in groupby(ordered, key=lambda dial: dial.reading.meter):
        opened = None
        for earlier, later in pairwise(group):
            opened = opened or earlier.reading.end or earlier.reading.when
            reading = later.reading
            closed = reading.end or reading.when
            if closed == opened and later.shown == earlier.shown:
                continue
            warnings += usage_between(earlier.shown, later)
            reading.start, reading.end, reading.day, reading.exact_end = opened, closed, None, True
            opened = closed
    return warnings
