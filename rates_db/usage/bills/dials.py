"""Usage from a meter's cumulative readings."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from rates_db.base.messages import Message, message
from rates_db.model.units import to_therms
from rates_db.usage.model import DialFall, NeedsOption, Reading

_MOST_ORDINARY = 2
"""A rollover may imply up to this many times the meter's highest use a day in other periods."""


class Dial(Struct, frozen=True):
    """What a meter showed at a reading."""

    reading: Reading
    shown: Decimal
    previous: Decimal | None
    """What it showed before, if the same row says."""
    multiplier: Decimal
    unit: str
    btu_factor: Decimal


class _Step(NamedTuple):
    before: Decimal
    dial: Dial

    @property
    def days(self) -> Decimal:
        reading = self.dial.reading
        if reading.start and reading.end and reading.start < reading.end:
            return Decimal((reading.end - reading.start).total_seconds()) / 86_400
        return Decimal(reading.days or 30)


def usage_from_dials(dials: Sequence[Dial], fall: DialFall | None) -> list[Message]:
    """Give each reading the use since the one before. A meter's first only opens the count."""
    warnings = []
    ordered = sorted(dials, key=lambda dial: (dial.reading.meter, dial.reading.when))
    for _, group in groupby(ordered, key=lambda dial: dial.reading.meter):
        steps = list(_steps(list(group)))
        rises = ((s.dial.shown - s.before) / s.days for s in steps if s.dial.shown >= s.before)
        highest = max(rises, default=None)
        for step in steps:
            dial, used = step.dial, step.dial.shown - step.before
            if used < 0:
                used, why = _across_a_fall(step, highest, fall)
                warnings.append(message(f"usage.{why}", row=dial.reading.row))
            dial.reading.therms = to_therms(used * dial.multiplier, dial.unit, dial.btu_factor)
    return warnings


def _steps(dials: Sequence[Dial]) -> Iterator[_Step]:
    """One meter's steps. A reading that has only the row before to go by gets its period here."""
    last, opened = None, None
    for dial in dials:
        reading = dial.reading
        closed = reading.end or reading.when
        if dial.previous is not None:
            yield _Step(dial.previous, dial)
        elif last is not None and closed != opened:  # Two readings at once are a change of meter.
            reading.start, reading.end, reading.day, reading.exact_end = opened, closed, None, True
            yield _Step(last, dial)
        last, opened = dial.shown, closed


def _across_a_fall(
    step: _Step, highest: Decimal | None, fall: DialFall | None
) -> tuple[Decimal, DialFall]:
    """The use in a period in which the dial fell, and why it fell."""
    shown, top = step.dial.shown, 10 ** len(str(int(step.before)))
    rolled = top - step.before + shown
    if highest:
        is_ordinary = rolled / step.days <= highest * _MOST_ORDINARY
    else:
        is_ordinary = step.before >= Decimal("0.7") * top and rolled <= Decimal("0.4") * top
    if is_ordinary or fall == "rollover":
        return rolled, "rollover"
    if fall == "replaced":
        return shown, "replaced"
    raise NeedsOption(
        "dial_fall",
        f"The meter reading falls from {step.before:,} to {shown:,} in row "
        f"{step.dial.reading.row}. A rollover would mean a use of {rolled:,}, which is not "
        f"ordinary here. A new meter that began at zero would mean {shown:,}. Say which it was.",
        ("replaced", "rollover"),
    )
