"""The lines whose quantity and price make their amount, and the gas price among them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import permutations

from rates_db.base.money import CENT
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.doubts import is_likely_gas_price
from rates_db.model.units import to_therms
from rates_db.usage.pdf.figures import DATE, UNIT, Number, Sheet
from rates_db.usage.pdf.model import Figure
from rates_db.usage.pdf.page import Piece

_MOST_NUMBERS = 10
_THE_GAS = re.compile(
    r"\bsupply\b|commodity|cost of (natural )?gas|gas cost|purchased gas|procurement|"
    r"\b(pga|gcr|bgss|gca)\b|^(natural )?gas( charges?| used)?$"
)
_NOT_THE_GAS = re.compile(
    r"deliver|distribut|storage|transport|tax|demand|balanc|merchant|function|capacity|"
    r"rider|surcharge|reconcil|(?<!purchased gas )adj|credit|compare|margin|pipeline"
)
_FILLER = re.compile(rf"\b({UNIT}|per\b|at\b|x\b|days?\b|to\b|cents\b|kwh\b)|[^a-z ]")


@dataclass(frozen=True)
class PricedLine:
    quantity: Number
    price: Number
    amount: Number


def label_of(piece: Piece) -> str:
    """The nearest words to the left of a figure, without dates, quantities and prices."""
    cells = piece.line.text[: piece.start].split("\t")
    return next((words for cell in reversed(cells) if (words := bare_words(cell))), "")


def bare_words(text: str) -> str:
    words = _FILLER.sub(" ", DATE.sub(" ", text)).split()
    return " ".join(word for word in words if len(word) > 1)


def _dollars(price: Number) -> Decimal:
    in_cents = re.match(r" ?(¢|cents)", price.piece.after)
    return price.value.scaleb(-2) if in_cents else price.value


def _makes(quantity: Decimal, price: Number, amount: Number) -> bool:
    is_last = amount.is_amount and amount.piece.start > price.piece.start
    is_price = price.places >= 2 and not price.unit
    is_equal = abs(abs(quantity * _dollars(price)) - abs(amount.value)) <= CENT
    return is_last and is_price and is_equal and bool(amount.value)


def priced_lines(sheet: Sheet) -> Iterator[PricedLine]:
    for numbers in sheet.numbers_on.values():
        for quantity, price, amount in permutations(numbers[-_MOST_NUMBERS:], 3):
            is_quantity = not quantity.is_dollars and quantity.piece.start < amount.piece.start
            if is_quantity and _makes(quantity.value, price, amount):
                yield PricedLine(quantity, price, amount)


def _is_the_gas(price: Number, sheet: Sheet) -> bool:
    piece = price.piece
    label = label_of(piece)
    if not label and piece.line.previous:
        to_left = [cell for cell in piece.line.previous.cells if cell.box.left < piece.box.right]
        label = bare_words(to_left[-1].text) if to_left else ""
    is_electric = "kwh" in piece.line.text and sheet.fuel_at(piece) == "other"
    return bool(_THE_GAS.search(label)) and not _NOT_THE_GAS.search(label) and not is_electric


def find_gas_price(
    sheet: Sheet, priced: Sequence[PricedLine], used: Decimal, unit: str
) -> Figure | None:
    """The price of the gas itself, if all of the usage was billed at that one price."""
    prices = [
        price
        for numbers in sheet.numbers_on.values()
        for price, amount in permutations(numbers[-_MOST_NUMBERS:], 2)
        if price.value != used and _makes(used, price, amount) and _is_the_gas(price, sheet)
    ]
    lines = {price.piece.line for price in prices}
    others = [
        line
        for line in priced
        if line.price.piece.line not in lines and _is_the_gas(line.price, sheet)
    ]
    if others or len({_dollars(price) for price in prices}) != 1:
        return None
    a_therm = _dollars(prices[0]) / to_therms(Decimal(1), unit, USUAL_BTU_FACTOR)
    if not is_likely_gas_price(a_therm):
        return None
    return Figure(_dollars(prices[0]), (prices[0].piece.box,))
