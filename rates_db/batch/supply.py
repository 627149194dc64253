"""Whose gas each bill of an extract is for, and at what price or fixed amount."""

import re
from collections.abc import Sequence
from decimal import ROUND_UP, Decimal
from typing import NamedTuple

from msgspec.structs import replace

from rates_db.base.dates import us_date
from rates_db.base.delimited import Row
from rates_db.base.errors import InputError, quoted
from rates_db.batch.extract import Extract
from rates_db.model.bills import USUAL_BTU_FACTOR, Bill
from rates_db.model.case import Case
from rates_db.model.factors import SUPPLIER_PRICE
from rates_db.model.terms import Supply
from rates_db.model.units import CCF_IN, THERMS_IN
from rates_db.usage.cells.dates import parse_stamp
from rates_db.usage.cells.numbers import is_blank, is_error, parse_number, proven_mark
from rates_db.usage.cells.units import unit_in
from rates_db.usage.cells.words import words_of
from rates_db.usage.model import Reading, with_usage

SUPPLY_COLUMNS = ("supply", "supplier_price", "fixed_amount", "term_start")

_SUPPLIES: dict[Supply, str] = {
    "company": r"(company|utility|sales|system|default|bundled)( gas| supply| service)?",
    "supplier": r"(supplier|(customer )?choice|marketer|transport(ation)?|(third|3 ?rd) party)"
    r"( gas| supply| service)?",
}
_PRICE_UNITS = ("therms", "dth", "ccf", "mcf")
_CENTS = re.compile(r"¢|\bcents?\b|(?<=\d) ?(c|cents?)\b", re.IGNORECASE)
_PER = re.compile(r"/|\b(?:per|an?)\b", re.IGNORECASE)
_LIKELY_PRICES = (Decimal("0.05"), 5)
"""Dollars a therm. A price outside these is in another unit than it seems."""
_MOST_AMOUNT = 1_000_000_000


class Supplied(NamedTuple):
    """How one bill's gas was bought."""

    supply: Supply = "company"
    price: Decimal | None = None
    """The supplier's, in dollars a therm."""
    fixed_amount: Decimal | None = None
    term_start: str | None = None
    is_by_volume: bool = False
    """Whether the price was given by volume, so that no Btu factor bears on its charge."""

    def on(self, case: Case) -> Case:
        """The case with these terms."""
        terms = replace(
            case.terms,
            supply=self.supply,
            fixed_amount=self.fixed_amount,
            term_start=self.term_start,
        )
        factors = {SUPPLIER_PRICE: self.price} if self.price else {}
        return replace(case, terms=terms, factors=case.factors | factors)


def supplies_of(
    extract: Extract, rows: Sequence[Row], readings: Sequence[Reading], case: Case
) -> list[Supplied]:
    """How each bill was supplied, or InputError. A reading's row is its index in `rows`."""
    cells = _cells_of(extract, rows)
    used = with_usage(readings)
    supplies = []
    for at, bill in enumerate(case.usage):
        own = [used[at]] if len(used) == len(case.usage) else _within(bill, used)
        found = set()
        for reading in own:
            try:
                found.add(_read(cells[reading.row], extract, case, bill))
            except InputError as error:
                raise InputError(f"Row {rows[reading.row][0]}: {error}") from None
        if len(found) > 1:
            raise InputError(
                f"Its rows for the bill of {us_date(bill.start)} differ in "
                f"{', '.join(key for key in SUPPLY_COLUMNS if key in extract.details)}. "
                "Make them agree."
            )
        supplies.append(found.pop())
    return supplies


def _within(bill: Bill, readings: Sequence[Reading]) -> Sequence[Reading]:
    """The readings that make up a bill, such as one for each meter. If none can be told, all."""
    own = []
    for each in readings:
        if each.start:
            is_own = bill.start <= each.start.date() < bill.end
        else:
            is_own = bill.start < each.when.date() <= bill.end
        if is_own:
            own.append(each)
    return own or readings


def _cells_of(extract: Extract, rows: Sequence[Row]) -> list[dict[str, str]]:
    """Each row's cells that have a value. A report gives them once, in the row with the name."""
    columns = {key: extract.details[key] for key in SUPPLY_COLUMNS if key in extract.details}
    name = extract.details.get("name")
    found: list[dict[str, str]] = []
    named: dict[str, str] = {}
    for _, row in rows:
        own = {
            k: row[at] for k, at in columns.items() if is_error(row[at]) or not is_blank(row[at])
        }
        if name is not None and row[name]:
            named = own
        found.append(own or named)
    return found


def _read(cells: dict[str, str], extract: Extract, case: Case, bill: Bill) -> Supplied:
    supply = _supply(cells["supply"]) if "supply" in cells else None
    price = amount = start = unit = None
    if "supplier_price" in cells and supply != "company":
        btu_factor = bill.btu_factor or case.assumed_btu_factor or USUAL_BTU_FACTOR
        price, unit = _price(cells["supplier_price"], extract, case.given_in, btu_factor)
    if "fixed_amount" in cells:
        amount = _amount(cells["fixed_amount"], extract)
    if "term_start" in cells:
        start = _month(cells["term_start"], extract)
    supply = supply or ("supplier" if price else "company")
    return Supplied(supply, price, amount, start, is_by_volume=bool(price) and unit in CCF_IN)


def _supply(cell: str) -> Supply:
    for supply, pattern in _SUPPLIES.items():
        if re.fullmatch(pattern, words_of(cell)):
            return supply
    raise InputError(f"The supply {quoted(cell)} is not understood. Write company or supplier.")


def _price(
    cell: str, extract: Extract, usage_unit: str, btu_factor: Decimal
) -> tuple[Decimal | None, str]:
    """Dollars a therm (None for zero), and the unit given: the cell's, heading's or usage's."""
    heading = extract.section.columns[extract.details["supplier_price"]].heading
    figure, *per = _PER.split(cell, maxsplit=1)
    value = parse_number(_CENTS.sub("", figure).replace(",", ".").strip(), "point")
    unit = unit_in(heading) or (usage_unit if usage_unit in _PRICE_UNITS else "therms")
    if per:
        unit = unit_in(per[0]) or ""
    if value is None or unit not in _PRICE_UNITS:
        raise InputError(f"The supplier_price {quoted(cell)} is not a price. Write it like 0.599.")
    if not value:
        return None, unit
    if _CENTS.search(figure) or ("$" not in figure and _CENTS.search(heading.replace("_", " "))):
        value /= 100
    price = value / (THERMS_IN.get(unit) or CCF_IN[unit] * btu_factor)
    if not _LIKELY_PRICES[0] <= price <= _LIKELY_PRICES[1]:
        raise InputError(
            f"The supplier_price {quoted(cell)} comes to ${price:,.2f} a therm, which is not "
            "likely. Give its unit in the cell or the heading, like 59.9¢ or $5.99/Dth."
        )
    # Upward, so that a charge of an exact half cent still rounds as it does by the volume.
    return price.quantize(Decimal("1e-15"), ROUND_UP).normalize(), unit


def _amount(cell: str, extract: Extract) -> Decimal | None:
    """A month's dollars, or None for zero."""
    value = parse_number(cell, proven_mark([cell]) or extract.options.decimal or "point")
    if value is None or not 0 <= value <= _MOST_AMOUNT or unit_in(cell):
        raise InputError(
            f"The fixed_amount {quoted(cell)} is not a month's dollars. Write it like 85.00."
        )
    return round(value, 2) or None


def _month(cell: str, extract: Extract) -> str:
    stamp = parse_stamp(cell)
    moment = stamp.moment(extract.options.date_order or "mdy") if stamp else None
    if moment is None or not 1970 <= moment.year <= 2099:
        raise InputError(f"The term_start {quoted(cell)} is not a month. Write it like 2024-06.")
    return f"{moment:%Y-%m}"


def as_supplied_now(case: Case, supplies: Sequence[Supplied]) -> tuple[Case, list[str]]:
    """The case on its newest bill's terms, and a sentence on any change of supply.

    The dollars of bills for the other kind of gas say nothing of these terms, and are left out.
    """
    if not supplies:
        return case, []
    now = supplies[-1]
    if now.price:
        now = now._replace(price=round(now.price, 5).normalize())
    others = [at for at, each in enumerate(supplies) if each.supply != now.supply]
    if not others:
        return now.on(case), []
    bills = [replace(b, billed=None) if at in others else b for at, b in enumerate(case.usage)]
    note = (
        f"The gas has been the {now.supply}'s since {us_date(bills[others[-1] + 1].start)}. "
        f"The dollars of bills for the {supplies[others[-1]].supply}'s gas are left out."
    )
    return now.on(replace(case, usage=tuple(bills))), [note]
