"""Usage from a meter's cumulative readings."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.messages import Message, message
from rates_db.model.units import to_therms
from rates_db.usage.model import DialFall, NeedsOption, Reading

_MOST_ORDINARY = 2
"""A rollover may imply up to this many times the meter's highest use a day in other periods."""
_MOST_FROM_ZERO = 4
"""A meter that starts at zero may first show up to this many times its highest later use."""
_NEARLY_FULL, _SMALL_USE = Decimal("0.7"), Decimal("0.4")
"""A rollover's least reading and most use, as shares of the dial, if it has no other period."""


class Dial(Struct, frozen=True):
    """What a meter showed at a reading."""

    reading: Reading
    shown: Decimal | None
    """None if the meter was not read."""
    previous: Decimal | None
    """What it showed before, if the same row says."""
    multiplier: Decimal
    unit: str
    btu_factor: Decimal


class _Step(NamedTuple):
    """A dial's move from one reading to the next."""

    before: Decimal
    shown: Decimal
    dial: Dial

    @property
    def rise(self) -> Decimal:
        return self.shown - self.before

    @property
    def days(self) -> Decimal:
        reading = self.dial.reading
        if reading.start and reading.end and reading.start < reading.end:
            return Decimal((reading.end - reading.start).total_seconds()) / 86_400
        return Decimal(reading.days or 30)


def usage_from_dials(dials: Sequence[Dial], fall: DialFall | None) -> list[Message]:
    """Give each reading the use since the one before. A meter's first only opens the count."""
    warnings: list[Message] = []
    ordered = sorted(dials, key=lambda dial: (dial.reading.meter, dial.reading.when))
    for _, group in groupby(ordered, key=lambda dial: dial.reading.meter):
        own = list(group)
        try:
            warnings += _count(list(_steps(_without_false_zeros(own, warnings))), fall)
        except NeedsOption as question:
            own[0].reading.fault = question
    return warnings


def _without_false_zeros(dials: Sequence[Dial], warnings: list[Message]) -> list[Dial]:
    """The dials, with a zero as no reading where the meter carries on from where it was."""
    real = [(at, dial.shown) for at, dial in enumerate(dials) if dial.shown]
    false = {
        at
        for (first, before), (last, after) in pairwise(real)
        if after >= before
        for at in range(first + 1, last)
    }
    rises = [after - before for (_, before), (_, after) in pairwise(real)]
    opens_with_zero = dials[0].shown == 0 and dials[0].previous is None
    if opens_with_zero and len(rises) > 2 and real[0][1] > _MOST_FROM_ZERO * max(rises) > 0:
        false |= set(range(real[0][0]))
        warnings.append(message("usage.zero_reading", row=dials[0].reading.row))
    return [replace(dial, shown=None) if at in false else dial for at, dial in enumerate(dials)]


def _steps(dials: Sequence[Dial]) -> Iterator[_Step]:
    """One meter's steps. A row with no previous reading gets its dates from the row before."""
    last, opened, was_missed = None, None, False
    final = max((at for at, dial in enumerate(dials) if dial.shown is not None), default=-1)
    for dial in dials[: final + 1]:
        reading, before = dial.reading, dial.previous
        closed = reading.end or reading.when
        if was_missed and (before is not None or (reading.start and reading.end)):
            before = last
        elif before is None and last is not None and closed != opened:
            # Two readings at once are a change of meter.
            reading.start, reading.end, reading.day, reading.exact_end = opened, closed, None, True
            before = last
        if dial.shown is None and before is None:
            continue
        was_missed = dial.shown is None
        reading.runs_on = was_missed
        last = before if was_missed else dial.shown
        opened = closed
        if before is not None and last is not None:
            yield _Step(before, last, dial)


def _count(steps: Sequence[_Step], fall: DialFall | None) -> list[Message]:
    """Give each step its therms, and return a note for each rollover or new meter."""
    warnings = []
    for at, step in enumerate(steps):
        dial, used = step.dial, step.rise
        if used < 0 and not _is_misread(steps, at, fall):
            used, why = _across_a_fall(step, _highest(steps), fall)
            warnings.append(message(f"usage.{why}", row=dial.reading.row))
        dial.reading.therms = to_therms(used * dial.multiplier, dial.unit, dial.btu_factor)
    return warnings


def _highest(steps: Sequence[_Step]) -> Decimal | None:
    """The meter's highest use a day, among the steps that rise."""
    return max((step.rise / step.days for step in steps if step.rise >= 0), default=None)


def _is_misread(steps: Sequence[_Step], at: int, fall: DialFall | None) -> bool:
    """Whether a wrong reading explains a fall.

    If this reading was too low, it is marked as `runs_on`, and its bill is joined to the next.
    If an earlier one was too high, the fall is a credit.
    """
    step, others = steps[at], [*steps[: max(at - 1, 0)], *steps[at + 2 :]]
    if fall or _is_rollover(step, _highest(others)):
        return False
    first = at - 1
    while first > 0 and steps[first - 1].dial.reading.status == "estimated":
        first -= 1
    was_high = (
        at > 0 and steps[at - 1].shown == step.before and 0 < steps[first].before <= step.shown
    )
    if was_high and steps[at - 1].dial.reading.status == "estimated":
        return True
    following = steps[at + 1] if at + 1 < len(steps) else None
    if following and following.before == step.shown and following.shown >= step.before:
        step.dial.reading.runs_on = True
        return True
    return was_high


def _rolled(step: _Step) -> Decimal:
    """The use that a fall would mean if the dial had rolled over."""
    digits = len(str(int(step.before)))
    return step.rise + int(10**digits)


def _is_rollover(step: _Step, highest: Decimal | None) -> bool:
    """Whether the use that a rollover would mean is ordinary."""
    rolled = _rolled(step)
    if highest:
        return rolled / step.days <= highest * _MOST_ORDINARY
    capacity = rolled - step.rise
    return step.before >= _NEARLY_FULL * capacity and rolled <= _SMALL_USE * capacity


def _across_a_fall(
    step: _Step, highest: Decimal | None, fall: DialFall | None
) -> tuple[Decimal, DialFall]:
    """The use in a period in which the dial fell, and why it fell."""
    shown, rolled = step.shown, _rolled(step)
    if _is_rollover(step, highest) or fall == "rollover":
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
