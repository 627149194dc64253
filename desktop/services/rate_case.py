"""A rate case's proposal, read from its files."""

import re
from datetime import date
from decimal import Decimal
from pathlib import Path

from rates_db.analysis.proposal import Proposal, proposal_of
from rates_db.base.errors import InputError
from rates_db.base.files import blaming
from rates_db.base.records import read_number
from rates_db.model.bills import MOST_THERMS
from rates_db.model.catalog import Catalog
from rates_db.storage.catalog.edits import to_import

_MOST_LEVELS = 50


def read_proposal(path: Path, catalog: Catalog) -> Proposal:
    """The tariff files at a path, laid over a catalog that stays as it is."""
    with blaming(path):
        return proposal_of(catalog, to_import(path), date.today())


def read_levels(text: str) -> list[Decimal]:
    """Levels of use as typed: "0, 50, 100" or "500 1,000 2,500"."""
    # With no spaces, commas part the levels. With spaces, a comma may mark thousands.
    separator = r"[;,]?\s+|;" if " " in text.strip() else "[;,]"
    parts = re.split(separator, text.strip())
    levels = [read_number(part) for part in parts if part.strip()]
    if len(levels) > _MOST_LEVELS or not all(0 <= level <= MOST_THERMS for level in levels):
        raise InputError(f"Give up to {_MOST_LEVELS} levels, from 0 to {MOST_THERMS:,} therms.")
    return levels
