"""Finding a bill's current charges for gas, which are not what is due."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from rates_db.base.money import total
from rates_db.usage.pdf.figures import GAS, OTHER_SERVICE, BillText, Number
from rates_db.usage.pdf.model import Figure
from rates_db.usage.pdf.prices import PricedLine, bare_words, label_of

_KNOWN = re.compile(
    r"total|current|new|charges?|natural|gas|services?|this|period|month(ly)?|bill(ing|ed)?|for|"
    r"the|your|of|amount|utility|actual|and|including|with|tax(es)?|residential|commercial|"
    r"statement|from|see|page|details|activity|credits"
)
_CURRENT = re.compile(r"\b(current|new|this (period|month)|this billing)\b")
_OWED = re.compile(
    r"balance|previous|past due|payment|budget|level|\bplan\b|installment|\blate\b|arrear|"
    r"deposit|protection|warranty|\bloan|repair|donat|reconnect|returned"
)
_PLAN = re.compile(r"budget|leveli[sz]ed|(equal|level|average|balanced) (monthly )?(pay|bill)")
_BESIDES_GAS = re.compile(r"protection|warranty|\bloan|repair|service plan|late (payment )?(ch|f)")
_MOST_LINES = 60


@dataclass(frozen=True)
class _Total:
    amount: Number
    label: str
    parts: tuple[Number, ...]
    """The amounts above it that add up to it, if any do."""

    @property
    def value(self) -> Decimal:
        return self.amount.value


def find_charges(bill: BillText, priced: Sequence[PricedLine]) -> Figure | None:
    """The one amount that the bill calls this period's whole charge for gas."""
    totals = _totals(bill, priced)
    clean = [each for each in totals if not _has_strays(each)]
    tainted = {each.value for each in totals if _has_strays(each)}
    for is_sure in (_is_current, _is_gas_total, _is_sum_of_gas):
        found = [each for each in clean if each.value not in tainted and is_sure(each, bill)]
        parts = {part.value for each in found for part in each.parts if part.value != each.value}
        whole = [each for each in found if each.value not in parts]
        if len({each.value for each in whole}) > 1:
            whole = _settled_by_account(whole, bill)
            if not whole:
                return None
        is_enough = any(_is_enough(each, bill, priced) for each in whole)
        if is_enough and not _is_before_tax(whole[0], bill):
            return Figure(whole[0].value, (whole[0].amount.piece.box,))
    return None


def _totals(bill: BillText, priced: Sequence[PricedLine]) -> list[_Total]:
    """The amounts that are labeled as a total, less a budget plan's and those of priced lines."""
    labeled = [(amount, _label(amount, bill)) for amount in bill.amounts]
    planned = {amount.value for amount, label in labeled if _PLAN.search(label)}
    of_lines = {line.amount for line in priced}
    return [
        _Total(amount, label, _parts(amount, bill))
        for amount, label in labeled
        if _is_total(label)
        and amount.value > 0
        and amount not in of_lines
        and amount.value not in planned
        and _is_the_rows_figure(amount, bill)
    ]


def _settled_by_account(rivals: Sequence[_Total], bill: BillText) -> list[_Total]:
    """The largest of rival totals, if it makes the amount due and the rest lack only its taxes."""

    def values(words: str) -> set[Decimal]:
        return {each.value for each in bill.amounts if re.search(words, _label(each, bill))}

    largest = max(each.value for each in rivals)
    paid = total(abs(value) for value in values("^payment"))
    due = {before - paid + largest for before in values("previous|prior|last bill")}
    taxes = values(r"\btax")
    gaps = {largest - each.value for each in rivals if each.value != largest}
    if due & values("(amount|total|balance) due") and gaps <= {*taxes, total(taxes)}:
        return [each for each in rivals if each.value == largest]
    return []


def _label(amount: Number, bill: BillText) -> str:
    """The words that say what an amount is: those beside it, or those above its box."""
    piece = amount.piece
    beside = label_of(piece)
    if len(bill.run_of(amount)) > 1 and re.fullmatch("(natural )?gas", piece.heading):
        return f"{beside} gas"
    if piece.before.strip(" +=") or not piece.above:
        return beside
    cells = piece.line.cells
    is_in_boxes = not beside or (len(cells) > 2 and not any(bare_words(c.text) for c in cells[1:]))
    return bare_words(piece.above) if is_in_boxes and not _is_total(beside) else beside


def _is_total(label: str) -> bool:
    if _CURRENT.search(label):
        label = re.sub(r"(?<=charges) due( by| on)?$", "", label)
    is_known = all(_KNOWN.fullmatch(word) for word in label.split())
    is_tax = "tax" in label and not re.search("(and|including|with) tax", label)
    return is_known and not is_tax and bool(re.search("total|charges|bill|gas|amount", label))


def _is_the_rows_figure(amount: Number, bill: BillText) -> bool:
    """Whether it is not just one of several columns, such as delivery or last year."""
    run = [each for each in bill.run_of(amount) if each.is_amount]
    if len(run) == 1 or not label_of(amount.piece):
        return True
    if re.fullmatch("(natural )?gas|this (month|period)|current", amount.piece.heading):
        return True
    return amount == run[-1] and total(each.value for each in run[:-1]) == amount.value


def _column(amount: Number, bill: BillText, is_upward: bool) -> list[Number]:
    """The amounts in line with one, above or below it, nearest first."""
    line, box = amount.piece.line, amount.piece.box
    lines = islice(line.upward() if is_upward else line.downward(), _MOST_LINES)
    numbers = (number for each in lines for number in bill.numbers_on[each])
    return [each for each in numbers if each.is_amount and each.piece.box.shares_column(box)]


def _parts(amount: Number, bill: BillText) -> tuple[Number, ...]:
    """The amounts above a total that add up to it, if any do."""
    above = _column(amount, bill, is_upward=True)
    lines = [each for each in above if "total" not in label_of(each.piece)]
    subtotals = [each for each in above if each not in lines]
    for column in (above, lines, subtotals):
        for count in range(2, len(column) + 1):
            if total(each.value for each in column[:count]) == amount.value:
                return tuple(column[:count])
    return ()


def _has_strays(found: _Total) -> bool:
    """Whether it takes in a fee, another service, or a balance that was not paid in full."""
    owed = total(part.value for part in found.parts if _OWED.search(label_of(part.piece)))
    labels = [label_of(part.piece) for part in found.parts if part.value]
    return bool(owed) or any(OTHER_SERVICE.search(label) for label in labels)


def _is_current(found: _Total, bill: BillText) -> bool:
    """Whether a total is called this period's charges, and can only be for gas."""
    if not _CURRENT.search(found.label):
        return False
    if bill.has_other_service:
        return "gas" in found.label
    has_extras = any(e.value and _BESIDES_GAS.search(label_of(e.piece)) for e in bill.amounts)
    return bool(found.parts) or not has_extras or "gas" in found.label


def _is_gas_total(found: _Total, bill: BillText) -> bool:
    """Whether it is called the total for gas. On some bills that means only the gas itself."""
    if "gas" not in found.label:
        return False
    if "total" not in found.label:
        return bill.has_other_service and _is_beside_other_service(found, bill)
    labels = [label_of(part.piece) for part in found.parts]
    has_delivery = any(re.search("deliver|distribut|customer|basic|service", e) for e in labels)
    return has_delivery or (bill.has_other_service and not labels)


def _is_beside_other_service(found: _Total, bill: BillText) -> bool:
    """Whether it is in a summary with a line for each service."""
    near = [*_column(found.amount, bill, True)[:1], *_column(found.amount, bill, False)[:1]]
    return any(OTHER_SERVICE.search(label_of(each.piece)) for each in near)


def _is_sum_of_gas(found: _Total, bill: BillText) -> bool:
    """Whether it adds up lines for gas, and nothing on the bill adds more to it."""
    is_of_gas = any(GAS.search(part.piece.line.text) for part in found.parts)
    if not is_of_gas or any(bill.fuel_at(part.piece) == "other" for part in found.parts):
        return False
    labels = " ".join(label_of(part.piece) for part in found.parts)
    has_delivery = re.search("deliver|distribut|customer|basic|service", labels)
    return bool(has_delivery and re.search("supply|commodity|cost|gas", labels))


def _is_enough(found: _Total, bill: BillText, priced: Sequence[PricedLine]) -> bool:
    """Whether it can hold every line that is priced by the unit, and any supplier's charges."""
    amounts = [line.amount for line in priced if line.quantity.unit]
    lines = [value for _, value in {(label_of(each.piece), each.value) for each in amounts}]
    labeled = [(each.value, label_of(each.piece)) for each in bill.amounts]
    credits = {value for value, label in labeled if value < 0 and not _OWED.search(label)}
    if found.value in lines or found.value < total(lines) + total(credits):
        return False
    if not any("supplier" in label for _, label in labeled):
        return True
    return any("suppl" in label_of(part.piece) for part in found.parts)


def _is_before_tax(found: _Total, bill: BillText) -> bool:
    """Whether a tax is added to it further down."""
    below = _column(found.amount, bill, is_upward=False)
    if not below or not re.search(r"\btax|franchise", label_of(below[0].piece)):
        return False
    return any(
        found.value + total(each.value for each in below[:at]) == below[at].value
        for at in range(1, len(below))
    )
