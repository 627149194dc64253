"""Finding how much gas a bill is for."""

import re
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, islice

from rates_db.base.money import ONE, total
from rates_db.model.bills import MOST_THERMS
from rates_db.usage.pdf.figures import ENERGY, MONTH, UNIT, BillText, Number, unit_in
from rates_db.usage.pdf.model import Figure
from rates_db.usage.pdf.page import Piece
from rates_db.usage.pdf.prices import PricedLine, label_of

_USE = re.compile(r"\b(used?|usage|billed|billable|billing|total|consum\w+|metered|delivered)\b")
_NOT_USE = re.compile(
    r"\b(avg|average|daily|per|a day|last|prev\w*|prior|year\w*|annual|ytd|ago|12.months?|"
    r"storage|bank\w*|demand|balancing|peak day|factor|conversion|multiplier|btu|rate|price|"
    r"cost|temp\w*|reading|read|number|typical|neighbors?|similar|homes|allowance|baseline|"
    r"more|less|saved?|equals?|contract|maximum|minimum)\b|/ ?(day|therm|ccf|mcf)"
)
_NOT_USE_AFTER = re.compile(r"^[^\t.,]{0,32}?\b(per|a day|last|ago|more|less|year|average)\b|/day")
_OTHER_TIME = re.compile(r"\b(last|prev\w*|prior|ago|avg|average|daily)\b")
_IN_DAYS = re.compile(r" (in|for|over) \d+ (billing )?days\b")
_BLOCK = re.compile(r"\b(first|next|over|tier|block|step|up to)\b")
_NOW = re.compile(r"\b(this (month|period|bill|year)|current|total)\b")
_MONEY = re.compile(r"charge|delivery|supply|tax|amount|\bdue\b|balance|payment|\bfee")
_NEAR_LINES, _MOST_NEAR, _MOST_BLOCKS = 5, 40, 8


@dataclass(frozen=True)
class _Quantity:
    number: Number
    unit: str
    is_named: bool
    """Whether the bill calls it the usage."""
    is_worked: bool
    """Whether meter readings or a volume make it."""
    is_priced: bool

    @property
    def value(self) -> Decimal:
        return self.number.value


def find_used(
    bill: BillText, priced: Sequence[PricedLine], past: Set[Piece]
) -> tuple[Figure, str] | None:
    """The usage and its unit. The energy that is billed comes before the volume that is metered."""
    quantities = list(_quantities(bill, {line.quantity for line in priced}, past))
    for unit in (*ENERGY, "ccf", "mcf"):
        found = [each for each in quantities if each.unit == unit]
        chosen = _choose(found)
        if chosen:
            return Figure(chosen.value, (chosen.number.piece.box,)), unit
        if any(each.is_named or each.is_worked or each.is_priced for each in found):
            return None
    return None


def _choose(found: Sequence[_Quantity]) -> _Quantity | None:
    """The one quantity that is surely the usage, or None if the bill leaves a doubt."""
    named = {each.value for each in found if each.is_named}
    worked = {each.value for each in found if each.is_worked}
    priced = {each.value for each in found if each.is_priced}
    sure = named | worked
    if len(sure) > 1:
        sums = {total(worked), total(sure - {max(sure)})} & {each.value for each in found}
        sums = {value for value in sums if value >= max(sure)}
        sure = sums if len(worked) != 1 else worked & priced
    elif not sure:
        is_whole = not any(_BLOCK.search(each.number.piece.line.text) for each in found)
        sure = priced if is_whole and sum(each.is_priced for each in found) > 1 else set()
    if len(sure) != 1 or max(priced, default=0) > min(sure) + ONE:
        return None
    if priced and not sure & worked and not _is_sum(min(sure), priced):
        return None
    same = [each for each in found if each.value in sure]
    return max(same, key=lambda each: (each.is_named, each.is_worked))


def _is_sum(value: Decimal, quantities: Set[Decimal]) -> bool:
    """Whether some of the priced quantities make it up, as blocks or parts of a period do."""
    some = sorted(quantities)[-_MOST_BLOCKS:]
    groups = (group for count in range(len(some)) for group in combinations(some, count + 1))
    return any(abs(total(group) - value) < ONE for group in groups)


def _quantities(bill: BillText, priced: Set[Number], past: Set[Piece]) -> Iterator[_Quantity]:
    for number in bill.numbers:
        if number.is_dollars or number.piece in past or not 0 <= number.value * 11 < MOST_THERMS:
            continue
        described = _described(number, bill, number in priced)
        if described is None:
            continue
        unit, is_named = described
        # Water is metered in CCF too.
        if unit in ENERGY or bill.fuel_at(_row(number)) != "other":
            is_named = is_named and not _BLOCK.search(number.piece.beside)
            is_worked = number not in priced and _is_worked(number, bill)
            yield _Quantity(number, unit, is_named, is_worked, number in priced)


def _row(number: Number) -> Piece:
    return number.piece.line.cells[0] if number.unit else number.piece


def _described(number: Number, bill: BillText, is_priced: bool) -> tuple[str, bool] | None:
    """A number's unit, and whether it is called the usage. None if it cannot be the usage."""
    piece = number.piece
    words = _IN_DAYS.sub("", piece.beside)
    beside = re.split(r"\d\S*|\. |= (?=[a-z])", words)[-1].strip() or words
    follows_a_quantity = re.search(rf"\d ?({UNIT}|kwh)\W*$", piece.beside)
    if follows_a_quantity:
        beside = label_of(piece)
    if number.unit:
        if is_priced:
            is_other = re.search(r"storage|bank|demand|balancing", piece.beside)
            return None if is_other else (number.unit, False)
        return _by_own_unit(number.unit, piece, beside)
    if re.match(r" ?(?!actual|est|x )[a-z¢]", piece.after):
        return None
    if unit_in(beside) and not follows_a_quantity and not is_priced:
        return _by_row(number, beside, bill)
    return _by_column(number)


def _by_own_unit(unit: str, piece: Piece, beside: str) -> tuple[str, bool] | None:
    """As `_described`, for a number that is followed by its unit."""
    label = beside if piece.before.strip() or not piece.above else f"{beside} {piece.above}"
    is_worked_out = piece.before.rstrip().endswith("=")
    is_past = _OTHER_TIME.search(piece.heading) and not piece.before.strip()
    is_called_otherwise = _NOT_USE.search(label) and not is_worked_out
    if is_past or is_called_otherwise or _NOT_USE_AFTER.search(piece.after):
        return None
    is_used = re.match(rf"\s?{UNIT} (used|billed)", piece.after)
    return unit, bool(_USE.search(label) or is_used)


def _by_row(number: Number, label: str, bill: BillText) -> tuple[str, bool] | None:
    """As `_described`, for a number whose row's label names the unit."""
    unit, heading = unit_in(label), number.piece.heading
    if not unit or _NOT_USE.search(label) or _MONEY.search(label):
        return None
    if len(bill.numbers_on[number.piece.line]) > 3 and _NOT_USE.search(heading):
        return None
    if len(bill.run_of(number)) > 1:
        return (unit, True) if _NOW.search(heading) and not _OTHER_TIME.search(heading) else None
    return unit, bool(_USE.search(label) or re.fullmatch(rf"{UNIT}\W*", label))


def _by_column(number: Number) -> tuple[str, bool] | None:
    """As `_described`, for a number whose column's heading names the unit."""
    piece = number.piece
    unit = unit_in(piece.heading)
    if not unit or piece.before.strip(" =x") or _NOT_USE.search(piece.heading):
        return None
    if _OTHER_TIME.search(piece.beside) or (number.is_amount and _MONEY.search(piece.beside)):
        return None
    below = next(piece.column(piece.line.downward()), None)
    has_more_rows = not piece.above or (below and re.fullmatch(r"[\d,.]+", below.text))
    is_month = re.fullmatch(rf"{MONTH}[ '\d-]*", piece.beside)
    is_alone = not has_more_rows and not is_month and len(piece.heading) < 32
    return unit, bool(is_alone or _NOW.search(piece.beside))


def _is_worked(number: Number, bill: BillText) -> bool:
    """Whether numbers near it make it: two readings, or a volume, with the factors beside them."""
    line = number.piece.line
    own = [each for each in bill.numbers_on[line] if each != number]
    if len(own) < 2:
        lines = (*islice(line.upward(), _NEAR_LINES), *islice(line.downward(), 2))
        own += [each for near in lines for each in bill.numbers_on[near]]
    near = [each for each in own if not each.is_dollars][:_MOST_NEAR]
    factors = [each.value for each in near if each.places >= 2 and 0.8 < each.value < 11][:4]
    factors += [first * second for first, second in combinations(factors, 2)]
    whole = [abs(each.value) for each in near if each.places <= 1]
    readings = [abs(a - b) for a, b in combinations(whole, 2) if min(a, b) > 99]
    if number.value in readings:
        return True
    volumes = [*readings, *(each.value for each in near if each.value not in factors)]
    slack = ONE.scaleb(-number.places) * Decimal("0.6") + number.value / 5000
    return bool(number.value) and any(
        abs(volume * factor - number.value) <= slack for volume in volumes for factor in factors
    )


def is_estimated(bill: BillText) -> bool:
    """Whether the closing reading is marked as an estimate."""
    for number in bill.numbers:
        piece = number.piece
        if re.match(r"\s\(?(estimated?|est|e)\b", piece.after) or "estimated" in piece.beside:
            label = f"{piece.beside} {piece.above}"
            is_closing = re.search(r"(current|present) (\w+ )?read", label)
            if is_closing and not _OTHER_TIME.search(label) and bill.fuel_at(piece) == "gas":
                return True
    return False
