"""The charges of a tariff that apply to a premise, ready to run on its bills."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property

from rates_db.base.messages import message
from rates_db.base.money import ZERO, total
from rates_db.model.tariff import OCCASIONAL, ONE_TIME, USAGE_CLASS, Charge, Tariff
from rates_db.pricing.charges.facts import A_YEAR, Facts
from rates_db.pricing.charges.lines import Line, Omission
from rates_db.pricing.charges.measures import Measures
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.step_maker import made_steps
from rates_db.pricing.charges.steps import Step
from rates_db.pricing.premise import Premise, Quantities

_FACT_NAMES = {
    **dict.fromkeys((*USAGE_CLASS, "weather_therms"), A_YEAR),
    **dict.fromkeys(("peak_day", "sbs_capacity"), "each bill's peak day"),
    **dict.fromkeys(OCCASIONAL, "its amount on each bill"),
}


class Plan:
    """One tariff, at one day's prices, for one premise. It records what it assumes in `notes`."""

    def __init__(
        self,
        tariff: Tariff,
        book: PriceBook,
        premise: Premise,
        notes: Notes,
        is_check: bool = False,
        on_supplier_gas: bool | None = None,
    ) -> None:
        """A check leaves out what the utility does not bill. A tax is told whose gas it taxes."""
        self.tariff, self.book, self.notes, self.is_check = tariff, book, notes, is_check
        self.premise = premise.at(book.catalog.utilities.get(tariff.utility or ""))
        settled = None
        if on_supplier_gas is not None:
            settled = {"supplier_gas": on_supplier_gas, "company_gas": not on_supplier_gas}
        self.facts = Facts(self.premise, book.catalog.questions, notes, settled)
        applying = [charge for charge in tariff.charges if self._applies(charge)]
        self.has_supplier_charges = any(charge.billed_by_supplier for charge in applying)
        self.charges = [
            charge
            for charge in applying
            if not (is_check and (charge.billed_by_supplier or charge.paid_separately))
        ]
        self.measures = Measures(self.charges, self.facts, looks_back=is_check)
        for charge in self.charges:
            if not self.measures.is_empty:
                self._omit_for_want_of(self.measures.lacking(charge), charge)
            if charge.assumption:
                notes.assume("sheet", message("note.sheet", text=charge.assumption))
        self.unpriced: set[str] = set()
        """The ids of the charges found so far to have no price."""
        self.has_seasons = any(charge.months for charge in self.charges)
        self._steps: dict[tuple[int, int, Decimal | None], list[Step]] = {}
        self._uses_btu_factor = False

    def _applies(self, charge: Charge) -> bool:
        if (charge.starts or charge.ends) and not charge.in_force(self.book.day):
            return False
        lacking = self.facts.lacking(charge.when) if charge.when else []
        if lacking is None:
            return False
        if charge.per in OCCASIONAL and charge.per not in self.premise.measured:
            is_settled = self.tariff.storage and self.premise.has_deliveries
            if charge.expected and not is_settled:
                self._omit_for_want_of([charge.per], charge)
            return False
        if lacking:
            self._omit_for_want_of(lacking, charge)
        return not lacking

    def _omit_for_want_of(self, names: list[str], charge: Charge) -> None:
        if not names:
            return
        questions = self.book.catalog.questions
        self.notes.unanswered += [questions[name] for name in names if name in questions]
        fact = questions[names[0]].label if names[0] in questions else _FACT_NAMES[names[0]]
        if names[0] == "weather_therms" and not self.premise.climate.is_known:
            fact = "degree days for this area"
        self.notes.omit(Omission(charge.group, charge.label, fact, "fact", names[0]))

    @property
    def on_supplier_gas(self) -> bool:
        """Whether the gas is a supplier's: the tariff says so, or has no gas and the case does."""
        if self.has_supplier_charges or self.premise.case.terms.supply == "company":
            return self.has_supplier_charges
        return not any(each in self.charges for each in self.book.catalog.gas_charges(self.tariff))

    @cached_property
    def taxes(self) -> "Plan | None":
        if self.tariff.taxes is None:
            return None
        tax = self.book.catalog.tariff(self.tariff.taxes, self.book.day)
        return Plan(tax, self.book, self.premise, self.notes, self.is_check, self.on_supplier_gas)

    @cached_property
    def quantities(self) -> Sequence[Quantities]:
        """Each bill's quantities, for its charges and its taxes alike."""
        every, supplied = self.premise.quantities, self.tariff.company_supplied
        if not self.premise.measured.isdisjoint(supplied):
            every = tuple(_less_company_gas(each, supplied) for each in every)
        for measures in (self.measures, *([self.taxes.measures] if self.taxes else ())):
            if not measures.adds_nothing:
                every = tuple(each | measures.of_bill(at) for at, each in enumerate(every))
        return every

    def steps(
        self, month: int, season: int | None = None, btu_factor: Decimal | None = None
    ) -> list[Step]:
        """The steps for a bill of a calendar month. A charge that is not set has none.

        `season` is the month that decides seasons, for the part of a bill that lies in another.
        `btu_factor` is the bill's own, for a price that must be converted by it.
        """
        usual = self._kept_steps(month, season, None)
        if btu_factor and self._uses_btu_factor:
            return self._kept_steps(month, season, btu_factor)
        return usual

    def steps_of(self, at: int) -> list[Step]:
        """The steps for the premise's bill number `at`."""
        return self.steps(self.premise.months[at], None, self.premise.bills[at].btu_factor)

    def _kept_steps(self, month: int, season: int | None, btu_factor: Decimal | None) -> list[Step]:
        season = (season or month) if self.has_seasons else 0
        key = (month if self.book.varies_by_month else 1, season, btu_factor)
        if key not in self._steps:
            monthly = [charge for charge in self.charges if charge.per not in ONE_TIME]
            due = [charge for charge in monthly if not charge.months or season in charge.months]
            self._steps[key] = self._make(due, key[0], btu_factor)
        return self._steps[key]

    @property
    def distinct_months(self) -> Sequence[int]:
        """Enough months to meet every step that it has."""
        return range(1, 13) if self.book.varies_by_month or self.has_seasons else (1,)

    def steps_with_taxes(self, at: int) -> list[Step]:
        return self.steps_of(at) + self.taxes.steps_of(at) if self.taxes else self.steps_of(at)

    def steps_by_bill(self) -> list[list[Step]]:
        """Each bill's steps, with its taxes. Unless some price goes by the month, all are alike."""
        first, count = self.steps_with_taxes(0), len(self.premise.bills)
        plans = (self, self.taxes) if self.taxes else (self,)
        if self.book.varies_by_month or any(p.has_seasons or p._uses_btu_factor for p in plans):
            return [self.steps_with_taxes(at) for at in range(count)]
        return [first] * count

    def one_time(self) -> tuple[Line, ...]:
        """Charges that are paid once, and so stand beside the total."""
        steps = self._make([charge for charge in self.charges if charge.per in ONE_TIME], 1)
        return tuple(line for step in steps for line in step.lines(self.premise.quantities[0], ()))

    def _make(
        self, charges: Sequence[Charge], month: int, btu_factor: Decimal | None = None
    ) -> list[Step]:
        if not charges:
            return []
        btu_factor = btu_factor or self.measures.usual_btu_factor
        made = made_steps(self.tariff, charges, month, self.book, self.premise, btu_factor)
        if made.uses_btu_factor:
            self._uses_btu_factor = True
            self.measures.note_btu_factor()
        self.notes.take(made.notes)
        self.unpriced |= {name for name, step in made.steps.items() if step is None}
        return [step for step in made.steps.values() if step is not None]


def _less_company_gas(quantities: Quantities, supplied: Sequence[str]) -> Quantities:
    """A bill's quantities, with `transported` less the gas that the company supplied."""
    left = quantities["therms"] - total(quantities.get(name, ZERO) for name in supplied)
    return quantities | {"transported": max(ZERO, left)}
