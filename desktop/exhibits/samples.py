"""The sample callers. None is a real customer."""

import json
from functools import cache
from pathlib import Path

import resources
from rates_db.model.case import ANY_UTILITY, OTHER_RATE
from rates_db.model.catalog import Catalog

CUSTOMERS = {
    "diner": "A diner",
    "school": "A school",
    "district": "A school district",
    "hospital": "A hospital",
    "plant": "A plant",
    "home": "A home",
}
"""One of each kind of customer."""
SAMPLES = CUSTOMERS | {
    "high-bill": "A high bill",
    "level-payments": "Level payments",
    "offer": "A supplier's offer",
    "leave-or-renew": "Leave or renew",
    "new-service": "New service",
}
_BY_REASON = {
    "compare": "diner",
    "high_bill": "high-bill",
    "level_payments": "level-payments",
    "offer": "offer",
    "leave_or_renew": "leave-or-renew",
    "new_service": "new-service",
}


def sample_path(name: str) -> Path:
    return resources.FOLDER / "samples" / f"{name}.json"


@cache
def _customer(name: str) -> dict[str, str]:
    return dict(json.loads(sample_path(name).read_bytes())["customer"])


def _utility_of(name: str) -> str:
    return _customer(name).get("utility", ANY_UTILITY)


def _is_priced_by(catalog: Catalog, name: str) -> bool:
    """Whether a sample's utility and its rate are both in service."""
    has_rate = _customer(name).get("current_rate") in (None, OTHER_RATE, *catalog.versions)
    return has_rate and _utility_of(name) in (ANY_UTILITY, *catalog.utilities)


def sampled_utilities() -> set[str]:
    """The codes of the utilities that have a sample caller."""
    return {_utility_of(name) for name in SAMPLES}


def samples_for(catalog: Catalog) -> dict[str, str]:
    """The samples that a catalog can price, with our utility's first."""
    known = [name for name in SAMPLES if _is_priced_by(catalog, name)]
    ours = catalog.ours
    if ours:
        known.sort(key=lambda name: _utility_of(name) != ours.code)
    return {name: SAMPLES[name] for name in known}


def sample_for(catalog: Catalog, reason: str) -> str | None:
    """The name of the sample that shows a reason for calling, if the catalog can price it."""
    name = _BY_REASON.get(reason)
    return name if name in samples_for(catalog) else None
