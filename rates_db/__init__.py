"""RateDesk's engine. The names below are its public Python interface; all else may change."""

from rates_db.case_file import load_case, parse_case
from rates_db.catalog.store import open_catalog
from rates_db.errors import InputError
from rates_db.pricing.comparison import compare
from rates_db.version import __version__

__all__ = ["InputError", "__version__", "compare", "load_case", "open_catalog", "parse_case"]
