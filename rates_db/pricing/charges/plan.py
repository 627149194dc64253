"""The charges of a tariff that apply to a premise, ready to run on its bills."""

from collections.abc import Iterable

from rates_db.model.tariff import ONE_TIME, Charge, Tariff
from rates_db.pricing.charges.lines import Line
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.charges.step_maker import StepMaker
from rates_db.pricing.charges.steps import Step
from rates_db.pricing.premise import Premise


class Plan:
    """One tariff, at one day's prices, for one premise. It records what it assumes in `notes`."""

    def __init__(
        self,
        tariff: Tariff,
        book: PriceBook,
        premise: Premise,
        notes: Notes,
        utility_only: bool = False,
    ) -> None:
        """Pick the charges that apply. `utility_only` leaves out those that a supplier bills."""
        self.tariff, self.book, self.premise, self.notes = tariff, book, premise, notes
        self.charges = [
            charge
            for charge in tariff.charges
            if charge.per in premise.measured
            and charge.when in premise.circumstances
            and charge.in_force(book.day)
            and not (utility_only and charge.billed_by_supplier)
        ]
        self.unpriced: set[str] = set()
        """The ids of the charges found so far to have no price."""
        self._steps: dict[int, list[Step]] = {}

    def steps(self, month: int) -> list[Step]:
        """The steps for a bill of a calendar month. A charge that is not set has none."""
        month = month if self.book.varies_by_month else 1
        if month not in self._steps:
            self._steps[month] = self._make(
                (c for c in self.charges if c.per not in ONE_TIME), month
            )
        return self._steps[month]

    def one_time(self) -> tuple[Line, ...]:
        """Charges that are paid once, and so stand beside the total."""
        steps = self._make((charge for charge in self.charges if charge.per in ONE_TIME), 1)
        return tuple(line for step in steps for line in step.lines(self.premise.quantities[0], ()))

    def _make(self, charges: Iterable[Charge], month: int) -> list[Step]:
        maker = StepMaker(self.tariff, self.book, self.premise, self.notes)
        made = {charge.id: maker.make(charge, month) for charge in charges}
        self.unpriced |= {name for name, step in made.items() if step is None}
        return [step for step in made.values() if step]


def tax_plan(tariff: Tariff, book: PriceBook, premise: Premise, notes: Notes) -> Plan | None:
    if tariff.taxes is None:
        return None
    return Plan(book.catalog.tariff(tariff.taxes, book.day), book, premise, notes)


def tax_steps(plan: Plan | None, month: int) -> list[Step]:
    return plan.steps(month) if plan else []
