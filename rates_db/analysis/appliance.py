"""What an added appliance would use, by the figures for a building with no bills."""

from decimal import Decimal

from msgspec.structs import replace

from rates_db.base.errors import InputError, Problem, refuse
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.building_use import formula_for
from rates_db.model.case import Case
from rates_db.model.description import HOME_TYPES, Description, Use
from rates_db.pricing.estimate.described import appliance_therms
from rates_db.pricing.premise import Premise


def added_therms(use: Use, asked: AnalysisInputs, premise: Premise) -> list[Decimal]:
    """The therms that an appliance adds to each bill of a year."""
    if not premise.is_year:
        raise _fault("appliance", "An appliance is added to a year. Give or estimate the year.")
    building = replace(_building(use, asked, premise), uses=(use,))
    refuse(fault.under("analysis") for fault in building.faults() if fault.place != ("uses",))
    if use not in formula_for(building.is_home).uses:
        raise _fault("appliance", "There is no figure for a business's dryer. Give its therms.")
    spans = [(bill.start, bill.end) for bill in premise.bills]
    return appliance_therms(building, spans, premise.climate)


def goes_by_building(case: Case) -> bool:
    """Whether the added appliance's figure needs a kind of building and an area to be given."""
    use = case.analysis.appliance
    if use is None or case.description:
        return False
    return use == "heat" or case.customer.kind != "residential"


def _building(use: Use, asked: AnalysisInputs, premise: Premise) -> Description:
    """The building as the case describes it, or else as the analysis does."""
    described = premise.case.description
    if described and use in described.uses:
        raise _fault("appliance", "The building's description already has this use of gas.")
    if described:
        return described
    kind = asked.building_type
    if kind is None and premise.case.customer.kind == "residential":
        kind = "detached"
    if kind is None:
        raise _fault("building_type", "An appliance's use goes by the type of building. Give it.")
    if asked.square_feet:
        return Description(kind, asked.square_feet)
    if kind not in HOME_TYPES or use == "heat":
        raise _fault("square_feet", "This use goes by the floor area. Give the square feet.")
    return Description(kind, Decimal(formula_for(True).usual["square_feet"]))


def _fault(key: str, text: str) -> InputError:
    return InputError([Problem(("analysis", key), text)])
