"""Duplicates, cancelled bills, and what else a person should look at."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from decimal import Decimal
from itertools import pairwise
from operator import lt

from rates_db.base.dates import us_date
from rates_db.base.errors import Problem, refuse
from rates_db.base.messages import Message, message
from rates_db.base.money import CENT, ZERO, cents, total
from rates_db.model.bills import Bill
from rates_db.model.doubts import outlier_warning, outliers
from rates_db.usage.bills.corrections import added, is_credit
from rates_db.usage.bills.months import are_two_bills, one_for_each_month
from rates_db.usage.model import Reading, Skipped

RISING_BILLS = 10
_DOLLARS_A_THERM = (Decimal("0.1"), Decimal(8))
_MOST_FIXED = 100
"""Dollars of a bill that may be fixed charges, and so are no sign of a wrong unit."""
_LEAST_FIXED = 3
_MOST_FOR_GAS_ALONE = Decimal("0.7")
_LEAST_TO_JUDGE = 6


def without_repeats(
    readings: Sequence[Reading], skipped: list[Skipped], warnings: list[Message]
) -> list[Reading]:
    """One reading for each period, oldest first. The rows that are dropped go in `skipped`."""
    moments = [reading.when for reading in readings]
    if all(map(lt, moments, moments[1:])) and not any(reading.status for reading in readings):
        return list(readings)
    _mark_reversed(readings)
    periods: dict[tuple[datetime, datetime | None], list[Reading]] = {}
    for reading in readings:
        periods.setdefault((reading.when, reading.end), []).append(reading)
    kept, clashes = list[Reading](), []
    for group in sorted(periods.values(), key=lambda group: group[0].when):
        if (len(group) > 1 or group[0].status) and not are_two_bills(group, readings):
            group = _netted(_standing(group, skipped), kept, warnings)
        if len(group) > 1 and not _is_repeated_hour(group):
            clashes.append(group)
        kept += group
    spread = one_for_each_month(kept, warnings) if clashes else kept
    if spread is kept:
        refuse(_clash(*group[:2]) for group in clashes)
    return spread


def _clash(first: Reading, second: Reading) -> Problem:
    text = (
        f"It covers the same period as row {first.row} ({us_date(first.when)}) "
        "with other usage. Remove one, or name each row's meter."
    )
    return Problem((f"row {second.row}",), text)


def _mark_reversed(readings: Sequence[Reading]) -> None:
    """Mark as canceled the latest bill that each reversal undoes, whatever the reversal's date."""
    for reversal in [each for each in readings if each.status == "cancelled" and is_credit(each)]:
        undone = [
            each
            for each in readings
            if each.therms == -(reversal.therms or ZERO) and each.when <= reversal.when
        ]
        if undone and all(each.when < reversal.when for each in undone):
            max(undone, key=lambda each: each.when).status = "cancelled"


def _netted(group: list[Reading], kept: list[Reading], warnings: list[Message]) -> list[Reading]:
    """One period's rows, with any credits taken off its one bill.

    A credit of the whole bill before, the last that is `kept`, goes to that bill with its rebill.
    """
    bills = [reading for reading in group if not is_credit(reading)]
    last = (kept[-1].therms if kept else None) or ZERO
    reversals = [each for each in group if is_credit(each) and each.therms == -last]
    if len(bills) == 2 and len(group) == 3 and reversals:
        rebill, own = sorted(bills, key=lambda bill: abs((bill.therms or ZERO) - last))
        warnings.append(
            message("usage.rebill_covers", row=rebill.row, rows=(str(kept[-1].row),), count=1)
        )
        kept[-1] = added([kept[-1], *reversals, rebill], like=kept[-1])
        return [own]
    if len(bills) != 1 or len(group) == 1:
        return group
    for credit in filter(is_credit, group):
        warnings.append(message("usage.credit_netted", row=credit.row, bill=bills[0].row))
    return [added(group, like=bills[0])]


def _standing(group: list[Reading], skipped: list[Skipped]) -> list[Reading]:
    """What is left of one period's rows without cancellations, repeats and further lines."""
    left = list(group)

    def drop(readings: list[Reading], why: str) -> None:
        gone = {id(reading) for reading in readings}
        skipped.extend(Skipped(reading.row, why) for reading in readings)
        left[:] = [reading for reading in left if id(reading) not in gone]

    billed: dict[object, list[Reading]] = {}
    for reading in left:
        billed.setdefault(reading.therms, []).append(reading)
    for reversal in [reading for reading in left if (reading.therms or 0) < 0]:
        originals = billed.get(-(reversal.therms or 0))
        if originals:
            originals.sort(key=lambda reading: reading.status != "cancelled")
            drop([originals.pop(0), reversal], "cancelled")
    drop([reading for reading in left if reading.status == "cancelled"], "cancelled")
    if any(
        each.status == "rebill" and each.therms is not None and each.therms >= 0 for each in left
    ):
        drop([reading for reading in left if reading.status != "rebill"], "rebilled")
    if len(left) < 2 or _is_repeated_hour(left):
        return left
    used = [(reading.therms, reading.billed) for reading in left if reading.therms]
    if len(set(used)) < len(used) or not used:
        first = {(reading.therms, reading.billed): reading for reading in reversed(left)}
        drop([each for each in left if first[each.therms, each.billed] is not each], "duplicate")
    drop(_lines_merged(left), "line")
    return left


def _lines_merged(rows: Sequence[Reading]) -> list[Reading]:
    """A bill's further lines, whose dollars are added to its main row.

    Such a line has no usage, the same usage again, or one of the blocks that add up to it.
    """
    bill = max(rows, key=lambda row: (bool(row.therms), row.therms is not None, row.therms or 0))
    lines = [r for r in rows if r is not bill and (not r.therms or r.therms == bill.therms)]
    blocks = [r for r in rows if r.therms and r.therms != bill.therms]
    if total(r.therms or ZERO for r in blocks) == bill.therms:
        lines += blocks
    dollars = [each.billed for each in (bill, *lines) if each.billed is not None]
    if any(each.has_unread_dollars for each in (bill, *lines)):
        bill.billed = None
    elif dollars:
        bill.billed = total(dollars)
    return lines


def _is_repeated_hour(group: Sequence[Reading]) -> bool:
    """Whether two rows are the hour that comes twice when the clocks go back in autumn."""
    if len(group) != 2:
        return False
    when = group[0].when
    in_season = (10, 25) <= (when.month, when.day) <= (11, 7)
    return in_season and when.weekday() == 6 and (when.hour in (1, 2) or when.minute > 0)


def oddities(bills: Sequence[Bill]) -> Iterator[Message]:
    """Warnings of bills far above their neighbors, and of usage that only ever rises."""
    yield from map(outlier_warning, outliers(bills))
    rising = all(earlier.therms < later.therms for earlier, later in pairwise(bills))
    if rising and len(bills) >= RISING_BILLS:
        yield message("usage.always_rising")


def odd_dollars(bills: Sequence[Bill]) -> Iterator[Message]:
    """A warning if the dollars a therm are unlikely, as with a wrong unit or column."""
    bills = [bill for bill in bills if bill.billed is not None]
    if not bills:
        return
    dollars, therms = total(b.billed or ZERO for b in bills), total(bill.therms for bill in bills)
    low, high = _DOLLARS_A_THERM
    if (
        dollars
        and therms
        and not low * therms <= dollars <= high * therms + _MOST_FIXED * len(bills)
    ):
        yield message("usage.odd_dollars", price=cents(dollars / therms))
    elif dollars and _has_no_fixed_charge(bills) and dollars < _MOST_FOR_GAS_ALONE * therms:
        yield message("usage.maybe_gas_alone", price=cents(dollars / therms))


def _has_no_fixed_charge(bills: Sequence[Bill]) -> bool:
    """Whether the smallest bill costs hardly more a therm than the largest."""
    used = [bill for bill in bills if bill.therms and (bill.billed or 0) > 0]
    if len(used) < _LEAST_TO_JUDGE:
        return False
    small, *_, large = sorted(used, key=lambda bill: bill.therms)
    fixed = (small.billed or ZERO) - (large.billed or ZERO) * small.therms / large.therms
    return large.therms > 4 * small.therms and fixed < _LEAST_FIXED


def left_out(therms: Decimal, dollars: Decimal, bills: Sequence[Bill]) -> Iterator[Message]:
    """Say so if the bills do not add up to the therms and the dollars that were read."""
    in_bills = total(bill.therms for bill in bills)
    if abs(in_bills - therms) >= CENT:
        yield message("usage.bills_differ", bills=in_bills, read=therms)
    lost = dollars - total(bill.billed for bill in bills if bill.billed)
    if abs(lost) >= CENT:
        yield message("usage.dollars_left_out", dollars=lost)
