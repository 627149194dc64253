"""The catalog's utilities and rates, as the choices of a drop-down."""

from desktop.text.inputs import Choices
from rates_db.model.case import ANY_UTILITY
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff


def utility_choices(catalog: Catalog) -> Choices:
    return [(ANY_UTILITY, "Any"), *((u.code, u.short_name) for u in catalog.utilities.values())]


def _called(tariff: Tariff) -> str:
    name = tariff.short_name or tariff.name
    return name if name == tariff.title else f"{tariff.title}, {name}".removesuffix(" Service")


def rate_choices(catalog: Catalog, *roles: str, utility: str = ANY_UTILITY) -> Choices:
    """The tariffs that have these roles, by title and name: one utility's, or everyone's."""
    return [
        (tariff.code, _called(tariff))
        for tariff in catalog.newest()
        if tariff.role in roles and utility in (ANY_UTILITY, tariff.utility or utility)
    ]
