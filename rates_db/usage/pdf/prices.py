"""The lines whose quantity and price make their amount, and the gas price among them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice, permutations

from rates_db.base.money import CENT
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.doubts import is_likely_gas_price
from rates_db.model.units import to_therms
from rates_db.usage.pdf.figures import DATE, ENERGY, UNIT, BillText, Number
from rates_db.usage.pdf.model import Figure, Seller
from rates_db.usage.pdf.page import Piece

_MOST_NUMBERS = 10
_THE_GAS = re.compile(
    r"\bsupply\b|commodity|cost of (natural )?gas|gas cost|purchased gas|procurement|"
    r"\b(pga|gcr|bgss|gca)\b|^(natural )?gas( charges?| used)?$"
)
_NOT_THE_GAS = re.compile(
    r"deliver|distribut|storage|transport|tax|demand|balanc|merchant|function|capacity|"
    r"surcharge|reconcil|credit|compare|margin|pipeline"
)
_ADJUSTMENT = re.compile(r"rider|adj|\b(pga|gca)\b")
"""On one bill it is the whole price of the gas, and on another a few cents on top of it."""
_LEAST_WHOLE_PRICE = Decimal("0.25")
"""Dollars a therm."""
_DWARFS = Decimal("1.5")
_REGULATED = re.compile(r"\b(pga|gcr|bgss|gca)\b|cost (adj|recovery)|purchased gas")
_SUPPLIER = re.compile(r"\b(supplier|marketer|esco)s?\b")
_CHOICE = re.compile(r"\b(choice|sco|third.party|provided by|supplied by)\b|\bsupply ?[-:] ?[a-z]")
_STANDARD_OFFER = re.compile(r"standard (choice|service)|\b(sco|sso)\b|default")
_FILLER = re.compile(rf"\b({UNIT}|per\b|at\b|x\b|days?\b|to\b|cents\b|kwh\b)|[^a-z ]")


@dataclass(frozen=True)
class PricedLine:
    quantity: Number
    price: Number
    amount: Number


def label_of(piece: Piece) -> str:
    """The nearest words to the left of a figure, without dates, quantities and prices."""
    cells = piece.line.text[: piece.start].split("\t")
    return next(filter(None, map(bare_words, reversed(cells))), "")


def bare_words(text: str) -> str:
    """Some text without its dates, figures and units."""
    words = _FILLER.sub(" ", DATE.sub(" ", text)).split()
    return " ".join(word for word in words if len(word) > 1)


def _dollars(price: Number) -> Decimal:
    in_cents = re.match(r" ?(¢|cents)", price.piece.after)
    return price.value.scaleb(-2) if in_cents else price.value


def _makes(quantity: Decimal, price: Number, amount: Number) -> bool:
    """Whether a quantity times a price is an amount to its right, to the cent."""
    is_last = amount.is_amount and amount.piece.start > price.piece.start
    is_price = price.places >= 2 and not price.unit
    is_equal = abs(abs(quantity * _dollars(price)) - abs(amount.value)) <= CENT
    return is_last and is_price and is_equal and bool(amount.value)


def priced_lines(bill: BillText) -> Iterator[PricedLine]:
    """The lines that multiply out to dollars. A volume times its factor makes therms instead."""
    energy = {number.value for number in bill.numbers if number.unit in ENERGY}
    for numbers in bill.numbers_on.values():
        for quantity, price, amount in permutations(numbers[-_MOST_NUMBERS:], 3):
            is_quantity = not quantity.is_dollars and quantity.piece.start < amount.piece.start
            is_converted = amount.value in energy and quantity.unit in ("ccf", "mcf")
            if is_quantity and not is_converted and _makes(quantity.value, price, amount):
                yield PricedLine(quantity, price, amount)


def _gas_label(figure: Number, bill: BillText) -> str:
    """The words for a figure, if they name the cost of the gas itself. Otherwise nothing."""
    piece = figure.piece
    label = label_of(piece)
    if not label and piece.line.previous:
        to_left = [cell for cell in piece.line.previous.cells if cell.box.left < piece.box.right]
        label = bare_words(to_left[-1].text) if to_left else ""
    is_electric = "kwh" in piece.line.text and bill.fuel_at(piece) == "other"
    is_gas = _THE_GAS.search(label) and not _NOT_THE_GAS.search(label) and not is_electric
    return label if is_gas else ""


def find_gas_price(
    bill: BillText, priced: Sequence[PricedLine], used: Decimal, unit: str
) -> tuple[Figure, Seller | None] | None:
    """The price of the gas itself and whose it is, if all of the usage was billed at it."""
    therms = to_therms(Decimal(1), unit, USUAL_BTU_FACTOR)

    def is_main(price: Number) -> bool:
        label = _gas_label(price, bill)
        is_small = _dollars(price) / therms < _LEAST_WHOLE_PRICE
        return bool(label) and not (is_small and _ADJUSTMENT.search(label))

    found = [
        (price, amount)
        for numbers in bill.numbers_on.values()
        for price, amount in permutations(numbers[-_MOST_NUMBERS:], 2)
        if price.value != used and _makes(used, price, amount) and is_main(price)
    ]
    lines = {price.piece.line for price, _ in found}
    others = [line.price for line in priced if line.price.piece.line not in lines]
    by_unit = [line.price for line in priced if line.quantity.value == used]
    rivals = [e for e in others if is_main(e) or _REGULATED.search(_gas_label(e, bill))]
    if rivals or len({_dollars(price) for price, _ in found}) != 1:
        return None
    price, amount = found[0]
    if _ADJUSTMENT.search(_gas_label(price, bill)):
        # A base rate that dwarfs the adjustment probably has gas in it too.
        is_dwarfed = any(_dollars(each) > _dollars(price) * _DWARFS for each in by_unit)
        if is_dwarfed or not _is_only_gas_line(amount, bill):
            return None
    if not is_likely_gas_price(_dollars(price) / therms):
        return None
    return Figure(_dollars(price), (price.piece.box,)), _seller(price, amount, bill)


def _is_only_gas_line(amount: Number, bill: BillText) -> bool:
    others = (each for each in bill.amounts if each.piece.line is not amount.piece.line)
    return not any(each.value != amount.value and _gas_label(each, bill) for each in others)


def _seller(price: Number, amount: Number, bill: BillText) -> Seller | None:
    """Who sells the gas: a supplier whose charges take in its line, or a regulated utility."""
    line = price.piece.line
    if _STANDARD_OFFER.search(" ".join(each.text for each in (line, *islice(line.upward(), 2)))):
        return None
    billed = [each for each in bill.amounts if _SUPPLIER.search(label_of(each.piece))]
    near = (line, *islice(line.downward(), 4))
    if any(each.piece.line in near and each.value >= amount.value for each in billed):
        return "supplier"
    has_choice = any(_SUPPLIER.search(e.text) or _CHOICE.search(e.text) for e in bill.lines)
    return "utility" if _REGULATED.search(_gas_label(price, bill)) and not has_choice else None
