"""Bills that are right only together: one with its credit, or two across a missed reading."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from itertools import pairwise

from msgspec.structs import replace

from rates_db.base.dates import Span
from rates_db.base.errors import InputError, Problem
from rates_db.base.messages import Message, message
from rates_db.base.money import ZERO, total
from rates_db.model.bills import LONG_BILL_DAYS
from rates_db.usage.model import Reading

Dated = tuple[Reading, Span]

NEAR = timedelta(days=5)
"""How far apart two dates may be that stand for one reading of the meter."""
SHORTEST_USUAL_BILL = timedelta(days=20)
_MOST_CORRECTED = 3
"""The most bills that a credit is set against, apart from those that are known to be estimates."""


def is_credit(reading: Reading) -> bool:
    return reading.therms is not None and reading.therms < 0


def unexplained(credit: Reading) -> InputError:
    text = "Its usage is negative, and it corrects no other bill. Correct it, or remove it."
    return InputError([Problem((f"row {credit.row}",), text)])


def added(readings: Sequence[Reading], like: Reading) -> Reading:
    """One reading with the therms and dollars of several, and the dates of `like`."""
    dollars = [each.billed for each in readings if each.billed is not None]
    is_whole = all(each.billed is not None or not each.therms for each in readings)
    return replace(
        like,
        therms=total(each.therms or ZERO for each in readings),
        billed=total(dollars) if dollars and is_whole else None,
        peak_day=None,
        advance=None,
        status="estimated" if readings[-1].status == "estimated" else "",
    )


def with_credits_netted(readings: Sequence[Reading], warnings: list[Message]) -> list[Reading]:
    """The readings, with each credit that has no days of its own taken off the bill before it."""
    kept: list[Reading] = []
    for reading, following in zip(readings, [*readings[1:], None], strict=True):
        bill = kept[-1] if kept and is_credit(reading) else None
        if bill and bill.therms and _has_no_days(reading, bill, following):
            kept[-1] = added([bill, reading], like=bill)
            warnings.append(message("usage.credit_netted", row=reading.row, bill=bill.row))
        else:
            kept.append(reading)
    return kept


def _has_no_days(credit: Reading, bill: Reading, following: Reading | None) -> bool:
    if credit.start and credit.end:
        return credit.end <= credit.start
    is_between = following is not None and (following.when - bill.when).days <= LONG_BILL_DAYS
    return is_between or credit.when - bill.when < SHORTEST_USUAL_BILL


def corrected(bills: Sequence[Dated], warnings: list[Message]) -> list[Dated]:
    """The bills, with each credit, rebill and missed reading joined to the bills it corrects."""
    if not any(r.runs_on or r.advance or r.status == "rebill" or is_credit(r) for r, _ in bills):
        return list(bills)
    charges = [r.billed for r, _ in bills if r.billed and r.therms and r.therms > 0]
    done: list[Dated] = []
    whole = _run_together(bills, warnings)
    for bill in sorted(whole, key=lambda each: _order(each, whole)):
        reading, (start, end) = bill
        covered = _covered(done, start)
        if is_credit(reading):
            _set_against(bill, done, min(charges, default=None), warnings)
        elif covered and start <= covered[0][1][0] + NEAR and covered[-1][1][1] <= end + NEAR:
            _rebill(bill, done, covered, warnings)
        else:
            done.append(bill)
    if not done:
        raise unexplained(bills[0][0])
    return done


def _order(bill: Dated, bills: Sequence[Dated]) -> tuple[date, bool, int]:
    """A key that puts a credit or a rebill after all the bills whose days it covers."""
    reading, (start, end) = bill
    if is_credit(reading):
        end = max([end, *(last for _, (first, last) in bills if first + NEAR < end)])
    return end, is_credit(reading), -start.toordinal()


def _covered(done: Sequence[Dated], start: date) -> list[Dated]:
    """The latest bills, which have days after `start`."""
    count = 0
    while count < len(done) and done[-1 - count][1][1] > start + NEAR:
        count += 1
    return list(done[len(done) - count :])


def _as_one(bills: Sequence[Dated]) -> Dated:
    readings = [reading for reading, _ in bills]
    start, end = min(span[0] for _, span in bills), max(span[1] for _, span in bills)
    joined = replace(added(readings, like=readings[-1]), days=(end - start).days)
    return joined, (start, end)


def _noted(why: str, bills: Sequence[Dated]) -> Message:
    """The warning that some bills were joined into one."""
    reading, (start, end) = _as_one(bills)
    rows = tuple(map(str, sorted({each.row for each, _ in bills})))
    return message(f"usage.{why}", rows=rows, start=start, end=end, therms=reading.therms)


def _run_together(bills: Sequence[Dated], warnings: list[Message]) -> list[Dated]:
    """The bills, with each whose reading was missed joined to the next."""
    done, open_bills = list[Dated](), list[Dated]()
    for bill in bills:
        if bill[0].runs_on:
            open_bills.append(bill)
        elif open_bills:
            done.append(_as_one([*open_bills, bill]))
            warnings.append(_noted("missed_reading", [*open_bills, bill]))
            open_bills = []
        else:
            done.append(bill)
    return done + open_bills


def _estimates_at_end(bills: Sequence[Dated]) -> int:
    """How many of the latest bills in a row were estimated."""
    count = 0
    while count < len(bills) and bills[-1 - count][0].status == "estimated":
        count += 1
    return count


def _set_against(
    credit: Dated, done: list[Dated], least_charge: Decimal | None, warnings: list[Message]
) -> None:
    """Join a credit to the bills that it corrects, which are the last of `done`."""
    reading, (start, _) = credit
    if least_charge and (reading.billed or ZERO) > least_charge:
        raise unexplained(reading)  # It is charged as gas that was used, so its sign is a mistake.
    if not done:
        warnings.append(message("usage.credit_first", row=reading.row))
        return
    count = len(_covered(done, start)) or max(1, _estimates_at_end(done))
    most = min(len(done), max(count, _MOST_CORRECTED))
    while count < most and is_credit(_as_one([*done[-count:], credit])[0]):
        count += 1
    parts = [*done[-count:], credit]
    has_gap = any(later[0] - earlier[1] > NEAR for (_, earlier), (_, later) in pairwise(parts))
    if has_gap or is_credit(_as_one(parts)[0]):
        raise unexplained(reading)
    done[-count:] = [_as_one(parts)]
    warnings.append(_noted("credit_joined", parts))


def _rebill(bill: Dated, done: list[Dated], covered: list[Dated], warnings: list[Message]) -> None:
    """Put a bill in place of those that it covers, or add it to them if it is only the balance.

    The meter's readings say which. With nothing to go by, the overlap stays and is refused.
    """
    reading, parts = bill[0], [*covered, bill]
    if _is_advance(_as_one(parts)[0].therms, reading.advance):
        done[-len(covered) :] = [_as_one(parts)]
        warnings.append(_noted("credit_joined", parts))
    elif reading.status == "rebill" or _is_advance(reading.therms, reading.advance):
        done[-len(covered) :] = [bill]
        rows = tuple(str(each.row) for each, _ in covered)
        warnings.append(message("usage.rebill_covers", row=reading.row, rows=rows, count=len(rows)))
    else:
        done.append(bill)


def _is_advance(therms: Decimal | None, advance: Decimal | None) -> bool:
    """Whether some therms are what the meter's dial advanced by, to within 2%."""
    return therms is not None and advance is not None and abs(therms - advance) <= 1 + advance / 50
