"""The likely ranges that ship, for a catalog that has those factors and gives them no range.

A publication leaves such a range out, so that desks of a release without ranges can read it. Every
catalog that comes in gets it back, whatever else an analyst has changed in the factor.
"""

from functools import cache
from pathlib import Path

from msgspec.structs import replace

import resources
from rates_db.model.contents import Contents
from rates_db.model.factors import Factor
from rates_db.storage.catalog.files import read_folder


@cache
def _shipped(folder: Path) -> dict[str, Factor]:
    return {factor.name: factor for factor in read_folder(folder / "factors.toml").factors}


def _takes_shipped_range(factor: Factor) -> bool:
    """Whether a factor has no range of its own, and the shipped one suits its unit and limits."""
    shipped = _shipped(resources.FOLDER).get(factor.name)
    if shipped is None or shipped.unit != factor.unit or factor.likely not in ((), shipped.likely):
        return False
    return not any(factor.range_fault(end) for end in shipped.likely)


def with_shipped_ranges(contents: Contents) -> Contents:
    """The contents, with the shipped range for each factor that has none of its own."""
    shipped = _shipped(resources.FOLDER)
    factors = tuple(
        replace(factor, likely=shipped[factor.name].likely)
        if _takes_shipped_range(factor)
        else factor
        for factor in contents.factors
    )
    return replace(contents, factors=factors)


def without_shipped_ranges(contents: Contents) -> Contents:
    """The contents, less each range that `with_shipped_ranges` would put back."""
    factors = tuple(
        replace(factor, likely=()) if _takes_shipped_range(factor) else factor
        for factor in contents.factors
    )
    return replace(contents, factors=factors)
