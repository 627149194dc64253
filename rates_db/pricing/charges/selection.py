"""Which of a tariff's charges apply, worked out once for the facts that the tariff turns on."""

from datetime import date

from rates_db.base.lazy import keep
from rates_db.base.records import read_number
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import OCCASIONAL, ONE_TIME, USAGE_CLASS, Charge, Tariff, needs_of
from rates_db.pricing.charges.facts import Facts
from rates_db.pricing.charges.measures import unusual_quantities
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.step_maker import KeptSteps

_MOST_SELECTORS = 500


class Selection:
    """The charges and conditions that apply to every customer with the same facts.

    It holds nothing else of a customer, and no price.
    """

    def __init__(
        self, selector: "Selector", day: date, facts: Facts, is_check: bool, carries_gas: bool
    ) -> None:
        tariff = selector.tariff
        self.kept_steps = selector.kept_steps
        self.notes = Notes()
        """What the choice of charges assumes and leaves out."""
        noting = facts.noting_in(self.notes)
        applying = [each for each in tariff.charges if _applies(each, tariff, day, noting)]
        self.has_supplier_charges = any(charge.billed_by_supplier for charge in applying)
        if is_check:
            applying = [each for each in applying if not each.paid_separately]
        if is_check and not carries_gas:
            applying = [each for each in applying if not each.billed_by_supplier]
        self.charges = applying
        self.monthly = [charge for charge in self.charges if charge.per not in ONE_TIME]
        self.one_time = [charge for charge in self.charges if charge.per in ONE_TIME]
        self.ratcheted = [charge for charge in self.charges if charge.ratchet]
        self.weather_riders = [charge for charge in self.charges if charge.weather]
        self.unusual_quantities = unusual_quantities(self.charges)
        self.has_minimum = any(charge.minimum_of for charge in self.charges)
        self.has_assumptions = any(charge.assumption for charge in self.charges)
        self.has_seasons = any(charge.months for charge in self.charges)
        self.has_gas = any(each in self.charges for each in selector.gas_charges)
        self.condition_notes = Notes()
        """What the choice of conditions assumes."""
        noting = facts.noting_in(self.condition_notes)
        self.conditions = [c for c in tariff.conditions if noting.lacking(c.when) is not None]


def _applies(charge: Charge, tariff: Tariff, day: date, facts: Facts) -> bool:
    """Whether a charge is billed. One that cannot be for want of a fact is noted as left out."""
    if not charge.in_force(day):
        return False
    lacking = facts.lacking(charge.when) if charge.when else []
    if lacking is None:
        return False
    if charge.per in OCCASIONAL and charge.per not in facts.premise.measured:
        is_settled = tariff.storage and facts.premise.has_deliveries
        if charge.expected and not is_settled:
            facts.omit_for_want_of([charge.per], charge)
        return False
    facts.omit_for_want_of(lacking, charge)
    return not lacking


class Selector:
    """One tariff of one catalog, with the selections and the steps that have been made of it."""

    def __init__(self, tariff: Tariff, catalog: Catalog) -> None:
        self.tariff = tariff
        self.kept_steps = KeptSteps(tariff)
        self.gas_charges = catalog.gas_charges(tariff)
        whens = [each.when for each in tariff.charges] + [each.when for each in tariff.conditions]
        needs = [need for when in whens if when for need in needs_of(when).items()]
        self._names = list({name for name, _ in needs})
        self._class_bounds = [read_number(bound) for name, bound in needs if name in USAGE_CLASS]
        self._turns_on_class = tariff.turns_on_class
        self._dated = [charge for charge in tariff.charges if charge.starts or charge.ends]
        self._selections: dict[object, Selection] = {}

    def select(self, day: date, facts: Facts, is_check: bool, carries_gas: bool) -> Selection:
        """The selection for a customer. The key holds everything that `Selection` reads."""
        premise = facts.premise
        key: list[object] = [is_check, carries_gas, premise.measured, premise.has_deliveries]
        key += map(facts.given.get, self._names)
        if self._turns_on_class:
            key.append(premise.case.customer.kind)
        for charge in self._dated:
            key.append(charge.in_force(day))
        for bound in self._class_bounds:
            key.append(None if premise.yearly_therms is None else premise.yearly_therms > bound)
        found = self._selections.get(tuple(key))
        if found is None:
            found = Selection(self, day, facts, is_check, carries_gas)
            keep(self._selections, tuple(key), found)
        return found


_selectors: dict[tuple[int, Catalog], Selector] = {}


def selector_of(tariff: Tariff, catalog: Catalog) -> Selector:
    """A tariff's selector. It holds the tariff, so no other can take its id while it is kept."""
    key = (id(tariff), catalog)
    return _selectors.get(key) or keep(_selectors, key, Selector(tariff, catalog), _MOST_SELECTORS)
