"""A sample caller for each kind of answer."""

import pytest
from msgspec.structs import replace

from desktop.exhibits.samples import sample_path
from rates_db import InputError, load_case
from rates_db.analysis.subject import Subject
from rates_db.model.terms import Terms
from rates_db.pricing.rates.current import rate_now
from tests.helpers import DINER, HOME, case, worked, year

HOSPITAL = [
    30_000,
    28_000,
    29_000,
    33_000,
    48_000,
    66_000,
    84_000,
    92_000,
    82_000,
    68_000,
    48_000,
    36_000,
]
_WESTFIELD = {"utility": "westfield", "current_rate": "D40"}
_NIPSCO = {"utility": "nipsco"}


def _from_bills(*bills):
    usage = [{"month": month, "therms": therms} for month, therms in bills]
    return case(HOME, "residential", _NIPSCO, usage=usage, estimate={"shape": "heating"})


def _campus(count):
    shops = [{"name": f"Clinic {n + 1}", "usage": year(DINER)} for n in range(count)]
    buildings = [{"name": "Hospital", "usage": year(HOSPITAL)}, *shops]
    return case(customer=_WESTFIELD | {"alternate_fuel": True}, usage=None, buildings=buildings)


_KINDS = {
    "saving": case(HOSPITAL, customer=_WESTFIELD | {"alternate_fuel": True}),
    "within_reach": case(HOSPITAL, customer=_WESTFIELD | {"alternate_fuel": False}),
    "question": case(HOSPITAL, customer=_WESTFIELD),
    "fixed": case(HOME, "residential", _NIPSCO, reason="level_payments"),
    "home": case(HOME, "residential", _NIPSCO),
    "enrolled": worked("choice-home-enrolled"),
    "offer": case(
        customer=_WESTFIELD,
        factors={"gas_price": "0.55"},
        offers=[{"name": "Sample Energy", "price": "0.45", "months": 12, "exit_fee": 150}],
    ),
    "price_to_beat": worked("choice-school-billed"),
    "plant": worked("choice-plant-paid"),
    "best_already": case(
        HOSPITAL, customer=_WESTFIELD | {"current_rate": "D50", "alternate_fuel": True}
    ),
    "only_rate": case(customer=_WESTFIELD),
    "nothing": case(HOME, "residential", {"utility": "nicor"}),
    "three_bills": worked("choice-three-peak-bills"),
    "estimated": _from_bills(("2024-01", 175), ("2024-02", 140), ("2024-03", 110)),
    "too_rough": _from_bills(("2023-07", 18)),
    "buildings": _campus(1),
    "many_buildings": _campus(11),
    "district": replace(load_case(sample_path("district")), terms=Terms()),
    "five": case(),
}
_WHO = {
    "name": "Sample Customer",
    "account": "SAMPLE-1",
    "address": "12 Sample Street, Anytown, IN 46000",
}
KINDS = tuple(_KINDS)


def caller(kind, **customer):
    given = _KINDS[kind]
    return replace(given, customer=replace(given.customer, **_WHO | customer))


def lack_of(analysis, result, is_page):
    """Words of the refusal that an analysis must give this caller. None if it must answer."""
    name = analysis.name
    if name == "break-even" and Subject(result, None).pair() is None:
        return "nothing to show" if is_page else None
    if name == "break-even" and not result.buildings and not result.is_year:
        return "a year of usage"
    if result.buildings and not analysis.whole_case:
        return "one building"
    if name in ("explain", "check"):
        code = rate_now(result.case, result.sites[0].book)
        if code is None:
            return "Choose the rate"
        checks_the_amount = name == "check" and result.case.terms.fixed_amount
        return "agreement" if code == "251" and not checks_the_amount else None
    if name in ("fixed-bill", "winters", "leave", "watch") and not result.is_year:
        return "a year of bills"
    if name == "winters" and not result.premise.fit.follows_weather:
        return "follows the weather"
    if name == "ledger":
        return "deliver"
    return None


def exhibit_or_lack(analysis, result, make, is_page=False):
    """An analysis as `make` gives it, or None once it has said what this caller lacks."""
    lack = lack_of(analysis, result, is_page)
    if lack is None:
        return make()
    with pytest.raises(InputError, match=lack):
        make()
    return None
