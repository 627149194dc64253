"""RateDesk's engine. The names below are its public Python interface; all else may change."""

from typing import TYPE_CHECKING

from rates_db.base.errors import InputError
from rates_db.base.version import __version__
from rates_db.model.case_file import load_case, parse_case
from rates_db.storage.catalog.store import open_catalog

if TYPE_CHECKING:
    from rates_db.advice.comparison import compare

__all__ = ["InputError", "__version__", "compare", "load_case", "open_catalog", "parse_case"]


def __getattr__(name: str) -> object:
    """`compare`, loaded when it is first asked for. It brings all of pricing and advice with it."""
    if name != "compare":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from rates_db.advice.comparison import compare

    return compare
