"""What a file that an analyst imports comes to: catalog files, prices, or an agency's download."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.delimited import Row
from rates_db.base.errors import InputError
from rates_db.base.files import ascii_in, blaming, decode, read_bytes
from rates_db.base.money import exactly
from rates_db.imports import eia, noaa
from rates_db.imports.price_table import Prices, is_price_table, read_price_table
from rates_db.imports.states import STATES, State, state_called
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.factors import THERMS_IN
from rates_db.storage.catalog import edits
from rates_db.usage.formats.recognize import open_sources
from rates_db.usage.model import NoUsage
from rates_db.usage.tables.table import SourceTable

Kind = Literal["catalog", "prices", "eia", "noaa"]
STAND_IN_MONTHS = 24
"""How many of the newest city-gate prices are taken."""
_HEAD_BYTES = 2000
_DEGREE_DAYS = re.compile(r"(?i)hdd65|\A\W*[a-z]\w*\W+\d{4}-\d\d[^\w-]+\d")
"""A catalog's own file of degree days: its heading, or else a bare place, month and count."""


class ImportFile(Struct, frozen=True):
    """A file or a folder that has been opened and recognized."""

    path: Path
    kind: Kind
    text: str = ""
    tables: Sequence[Sequence[Row]] = ()


def open_import(path: Path, catalog: Catalog) -> ImportFile:
    """A file or a folder to import, recognized by its name and what it holds."""
    if path.is_dir():
        return ImportFile(path, "catalog")
    with blaming(path):
        data = read_bytes(path)
        if not ascii_in(data).strip():
            raise InputError("It is empty. Save or export it again.")
        if path.suffix.lower() == ".toml":
            return ImportFile(path, "catalog")
        head = ascii_in(data[:_HEAD_BYTES])
        if noaa.is_noaa(head):
            return ImportFile(path, "noaa", decode(data))
        if path.suffix.lower() == ".csv" and _DEGREE_DAYS.search(head):
            return ImportFile(path, "catalog")
        try:
            sources = open_sources(data)
        except NoUsage:
            raise InputError("It is not a CSV file, a workbook or a catalog file.") from None
    tables = [each.rows for each in sources if isinstance(each, SourceTable) and not each.is_hidden]
    found = [rows for rows in tables if eia.is_eia(rows)]
    if found:
        return ImportFile(path, "eia", tables=found)
    found = [rows for rows in tables if is_price_table(rows, catalog)]
    return ImportFile(path, "prices", tables=found or tables[:1] or [[]])


def usual_state(catalog: Catalog) -> State | None:
    """Our utility's state, if its weather is a whole state's."""
    place = catalog.ours.weather_place if catalog.ours else ""
    return next((state for state in STATES if state.place == place), None)


def prices_in(file: ImportFile, catalog: Catalog) -> Prices:
    prices: Prices = {}
    with blaming(file.path):
        for rows in file.tables:
            for key, price in read_price_table(rows, catalog).items():
                if prices.setdefault(key, price) != price:
                    raise InputError(f"Two sheets differ on {key[0]} for {key[1]:%Y-%m}. Keep one.")
    return prices


def contents_of(
    file: ImportFile, catalog: Catalog, source: str = "", state: str = "", factor: str = ""
) -> Contents:
    """The contents that importing a file adds. An agency's download is read for one `state`."""
    if file.kind == "catalog":
        return edits.to_import(file.path)
    if file.kind == "prices":
        return edits.monthly_prices(catalog, prices_in(file, catalog), source)
    chosen = state_called(state) if state else None
    with blaming(file.path):
        if file.kind == "noaa":
            return _degree_days(file.text, catalog, chosen)
        return _stand_ins(file.tables[0], catalog, chosen or usual_state(catalog), factor)


def _degree_days(text: str, catalog: Catalog, state: State | None) -> Contents:
    """One state's degree days or, if none is named, those of every state that the catalog uses."""
    found = noaa.degree_days_by_state(text)
    places = {*catalog.places, *(each.weather_place for each in catalog.utilities.values())}
    wanted = [state] if state else [each for each in found if each.place in places]
    if not wanted or wanted[0] not in found:
        names = ", ".join(each.name for each in found) or "no state from 1991 on"
        raise InputError(f"Name a state that it has degree days for. It has {names}.")
    return Contents(degree_days={each.place: found[each] for each in wanted})


@exactly
def _stand_ins(rows: Sequence[Row], catalog: Catalog, state: State | None, name: str) -> Contents:
    """A state's city-gate prices. They are no filing, so they are assumed, and replace none."""
    if state is None:
        raise InputError("It has every state's prices. Name the state.")
    factor = edits.find_factor(catalog, name or next(iter(catalog.gas_factors), ""))
    if factor.name not in catalog.gas_factors:
        raise InputError(f"{factor.label} is not a gas price. Name one that is.")
    newest = sorted(eia.city_gate_prices(rows, state).items())[-STAND_IN_MONTHS:]
    prices: Prices = {}
    for first, per_mcf in newest:
        had = factor.value_on(first, first.month)
        if had is None or had.basis == "assumed":
            price = per_mcf * THERMS_IN[factor.unit] / THERMS_IN["$/mcf"]
            prices[factor.name, first] = round(price, 4)
    source = f"the city-gate price in {state.name}, from the EIA"
    spanish = f"el precio de entrega a la ciudad (city gate) en {state.name}, según la EIA"
    contents = edits.monthly_prices(catalog, prices, source, "assumed")
    return replace(contents, spanish={source: spanish})
