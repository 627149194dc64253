"""The form for each kind of charge."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import partial
from textwrap import shorten
from typing import NamedTuple

from desktop.exhibits.typical_bills import NORMAL_WEATHER
from desktop.text.inputs import Choices, Input, Kind, rarely
from desktop.text.wording import wording
from desktop.window.catalog.forms.answers import When
from desktop.window.catalog.forms.prices import PriceControl
from desktop.window.forms.builder import Data
from rates_db.model.catalog import Catalog
from rates_db.model.catalog_checks import BASE
from rates_db.model.tariff import (
    GROUPS,
    QUANTITIES,
    SUPPLIER_CHARGES,
    UTILITY_CHARGES,
    VOLUMES,
    needs_of,
)
from rates_db.pricing.charges.prices import PriceBook

IS_DISCOUNT = "is_discount"
"""A key that only the editor has. It marks a percent that is typed as so much off."""
MONTHS: Choices = [(month, f"{date(2000, month, 1):%b}") for month in range(1, 13)]
BASES: Choices = (
    ("filed", "On the filed sheet"),
    ("published", "Published elsewhere"),
    ("entered", "Entered by us"),
    ("assumed", "Assumed"),
)
_QUANTITIES = {
    "therms": "Therm",
    "ccf": "CCF",
    "mcf": "Mcf",
    "dth": "Dekatherm",
    "month": "Month",
    "meter": "Meter, each month",
    "day": "Day of the bill",
    "peak_day": "Therm of the peak day",
    "mean_day": "Therm of the average day",
    "weather_therms": "Therm of normal less actual use",
    "once": "Once, at the start",
    "switch": "Change of supplier",
    "transported": "Therm of a supplier's gas",
    "sbs_capacity": "Therm of storage",
    "excess_facilities": "Dollar of excess facilities",
    "authorized": "Therm of authorized use",
    "unauthorized": "Therm of unauthorized use",
    "cash_out": "Dollar of cash-out",
    "last_resort": "Therm of last-resort supply",
    "fbs_quantity": "Therm of firm backup",
    "fbs_therms": "Therm of firm backup gas",
    "max_in_storage": "Therm at the most in storage",
    "requested_authorized": "Therm of requested authorized use",
    "ofo_under": "Therm short of a flow order",
    "ofo_over": "Therm over a flow order",
}


class ChargeKind(NamedTuple):
    name: str
    id: str
    label: str
    group: str
    keys: Data

    def start(self, is_among_taxes: bool) -> Data:
        """A new charge of this kind. It has no price until one is typed."""
        group = "tax" if is_among_taxes else self.group
        charge = {"id": self.id, "label": self.label, "group": group} | self.keys
        return with_exemption(charge)


def with_exemption(charge: Data) -> Data:
    """A charge whose `when` requires a taxable customer if it is a tax, and not otherwise."""
    needs = {k: v for k, v in needs_of(charge.get("when")).items() if (k, v) != ("taxable", True)}
    if charge["group"] == "tax":
        needs.setdefault("taxable", True)
    rest = {key: value for key, value in charge.items() if key != "when"}
    return rest | {"when": needs} if needs else rest


_TWO_BLOCKS: list[Data] = [{}, {}]
_SIZES = [{"name": "Small", "assumed": True}, {"name": "Large"}]
_OF_THE_BILL = ["delivery", "riders", "supply"]
CHARGE_KINDS = (
    ChargeKind("By the month", "customer", "Customer charge", "delivery", {"per": "meter"}),
    ChargeKind("By the day", "daily", "Daily charge", "delivery", {"per": "day"}),
    ChargeKind(
        "By meter size",
        "meter",
        "Meter charge",
        "delivery",
        {"per": "meter", "meter_sizes": _SIZES},
    ),
    ChargeKind(
        "By the therm or CCF", "distribution", "Delivery charge", "delivery", {"per": "therms"}
    ),
    ChargeKind(
        "In blocks",
        "distribution",
        "Delivery charge",
        "delivery",
        {"per": "therms", "blocks": _TWO_BLOCKS},
    ),
    ChargeKind("On demand", "demand", "Demand charge", "delivery", {"per": "peak_day"}),
    ChargeKind("A rider", "rider", "Rider", "riders", {"per": "therms"}),
    ChargeKind(
        "A weather rider, by degree days",
        "weather",
        "Weather normalization",
        "riders",
        {"per": "therms", "weather": {}},
    ),
    ChargeKind(
        "A weather adjustment, by use",
        "weather",
        "Weather adjustment",
        "riders",
        {"per": "weather_therms"},
    ),
    ChargeKind("The gas", "gas", "Gas", "supply", {"per": "therms", "price": "gas_price"}),
    ChargeKind(
        "A discount",
        "discount",
        "Discount",
        "riders",
        {"percent_of": ["delivery"], IS_DISCOUNT: True},
    ),
    ChargeKind("A percent, such as a tax", "percent", "Tax", "tax", {"percent_of": _OF_THE_BILL}),
    ChargeKind(
        "A minimum bill",
        "minimum",
        "To reach the minimum",
        "delivery",
        {"minimum_of": ["delivery"]},
    ),
    ChargeKind("A one-time charge", "one_time", "One-time charge", "riders", {"per": "once"}),
)


def quantity_choices(catalog: Catalog) -> Choices:
    numbers = (q for q in catalog.questions.values() if q.type == "number")
    asked = [(q.name, f"{q.label}, in {q.unit}") for q in numbers if q.name not in QUANTITIES]
    return [*_QUANTITIES.items(), *asked]


def line_choices(earlier: Sequence[Data], is_fixed: bool = False) -> Choices:
    """The choices of what a percent or minimum is of: whole groups, and the charges above it."""
    groups = [(group, f"All: {wording().get(f'group.{group}')}") for group in GROUPS]
    sums = [(UTILITY_CHARGES, "All that we bill"), (SUPPLIER_CHARGES, "All that a supplier bills")]
    own = [
        (charge["id"], shorten(str(charge.get("label", "")), 31, placeholder="…"))
        for charge in earlier
    ]
    return [*([(BASE, "The base rate")] if is_fixed else [*groups, *sums]), *own]


def blocks_input(book: PriceBook, kind: Kind = "number") -> Input:
    line = (
        Input("size", "Size", "number", "the rest"),
        Input("price", "at", control=partial(PriceControl, book=book, kind=kind)),
    )
    return Input(
        "blocks", "Blocks", "rows", "Add a block", parts=[Input("", "Blocks", "line", parts=line)]
    )


def _meter_sizes_input(book: PriceBook) -> Input:
    form = (
        Input("name", "Size"),
        Input("up_to", "Up to, in CFH", "number", "none for the largest"),
        Input("price", "Price", control=partial(PriceControl, book=book)),
        Input("assumed", "", "flag", "Assume it for an unknown meter"),
    )
    return Input(
        "meter_sizes",
        "Meter sizes",
        "rows",
        "Add a size",
        parts=[Input("", "Meter sizes", "record", parts=form)],
    )


def _price_kind(charge: Data) -> Kind:
    price = charge.get("price")
    if "percent_of" not in charge:
        return "number"
    is_negative = isinstance(price, Decimal | int) and price < 0
    return "percent_off" if charge.get(IS_DISCOUNT) or is_negative else "percent"


def _of_other_lines(charge: Data, book: PriceBook, lines: Choices) -> list[Input]:
    """The fields of a percent or a minimum."""
    kind = _price_kind(charge)
    label = {"number": "Minimum", "percent": "Percent", "percent_off": "Percent off"}[kind]
    return [
        Input("price", label, control=partial(PriceControl, book=book, kind=kind)),
        Input("minimum_of" if kind == "number" else "percent_of", "Of", "some", choices=lines),
        Input("without", "Leaving out", "some", choices=lines, is_rare=True),
        Input("less", "Less, in dollars", "number", is_rare=True),
    ]


def _price_inputs(charge: Data, book: PriceBook) -> list[Input]:
    if "blocks" in charge:
        by_day = Input("blocks_per_day", "", "flag", "Each block's size is a day's")
        return [blocks_input(book), by_day]
    if "meter_sizes" in charge:
        return [_meter_sizes_input(book)]
    return [Input("price", "Price", control=partial(PriceControl, book=book))]


def _on_a_quantity(charge: Data, book: PriceBook) -> list[Input]:
    """The fields of a charge for each therm, meter, day or other quantity."""
    quantities = quantity_choices(book.catalog)
    shares = [
        (f.name, f"{f.label} ({f.name})")
        for f in book.catalog.factors.values()
        if f.unit == "share"
    ]
    ratchet = (
        Input("share", "At least", "percent"),
        Input("months", "Of its highest in", "some", choices=MONTHS, columns=4),
    )
    is_demand = charge.get("per") in ("peak_day", "mean_day")
    return [
        Input("per", "For each", "choice", choices=quantities),
        *_price_inputs(charge, book),
        Input("ratchet", "Ratchet", "record", parts=ratchet, is_rare=not is_demand),
        *rarely(
            [
                Input(
                    "above", "Only the part above", "choice", choices=[(None, "Zero"), *quantities]
                ),
                Input("grace", "Unless that is under", "percent"),
                Input("loss", "Grossed up by", "choice", choices=[(None, "Nothing"), *shares]),
                Input("expected", "", "flag", "Say so when no bill gives this quantity"),
            ]
        ),
    ]


def _weather_rider(book: PriceBook) -> list[Input]:
    units = [(name, label) for name, label in _QUANTITIES.items() if name in VOLUMES]
    figures = (
        Input("heat", "Heat factor", "number", "use for each degree day"),
        Input("base", "Base load", "number", "use in any weather"),
    )
    return [
        Input("per", "For each", "choice", choices=units),
        Input("price", "Price that it adjusts", control=partial(PriceControl, book=book)),
        Input("weather", "As filed", "record", parts=figures, about=NORMAL_WEATHER),
    ]


def _measured_by(charge: Data, book: PriceBook, lines: Choices) -> list[Input]:
    if "weather" in charge:
        return _weather_rider(book)
    return _on_a_quantity(charge, book) if "per" in charge else _of_other_lines(charge, book, lines)


def charge_inputs(charge: Data, book: PriceBook, lines: Choices) -> list[Input]:
    """The fields of a charge, by its kind."""
    groups = [(group, wording().get(f"group.{group}")) for group in GROUPS]
    bases = BASES if "basis" in charge else [(None, BASES[0][1]), *BASES[1:]]
    ceiling = (
        Input("per", "For each", "choice", choices=[(None, ""), *quantity_choices(book.catalog)]),
        Input("price", "Price", control=partial(PriceControl, book=book)),
    )
    return [
        Input("label", "Name on the bill"),
        *_measured_by(charge, book, lines),
        Input("months", "Only in (a season)", "some", choices=MONTHS, columns=6),
        Input("when", "Only when", control=partial(When, catalog=book.catalog)),
        Input("group", "Part of the bill", "choice", choices=groups),
        Input("clause", "Clause", hint="Its heading on the sheet, if not its name"),
        Input("basis", "Its figures are", "choice", choices=bases),
        *rarely(
            [
                Input("at_most", "Or, if lower", "record", parts=ceiling),
                Input("starts", "Starts on", "date", "Not for a season"),
                Input("ends", "Is gone from", "date", "Not for a season"),
                Input("billed_by_supplier", "", "flag", "A supplier bills it"),
                Input("paid_separately", "", "flag", "It is paid to someone else"),
                Input("assumption", "It assumes that", hint="A sentence for the letter"),
            ]
        ),
    ]


def finished_charge(charge: Data) -> Data:
    """A charge as a file has it. A clause that is left empty is its name, and figures are filed."""
    done = {"clause": charge.get("label")} | {k: v for k, v in charge.items() if k != IS_DISCOUNT}
    parts = (
        charge,
        *charge.get("blocks", ()),
        *charge.get("meter_sizes", ()),
        charge.get("at_most"),
    )
    has_figures = any(not isinstance(part.get("price", ""), str) for part in parts if part)
    return {"basis": "filed"} | done if has_figures else done
