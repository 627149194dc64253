"""RateDesk's engine. The names below are its public Python interface; all else may change."""

from rates_db.advice.comparison import compare
from rates_db.base.errors import InputError
from rates_db.base.version import __version__
from rates_db.model.case_file import load_case, parse_case
from rates_db.storage.catalog.store import open_catalog

__all__ = ["InputError", "__version__", "compare", "load_case", "open_catalog", "parse_case"]
