"""A tariff's charges with their prices filled in, ready to run on any bill."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from msgspec.structs import replace

from rates_db.case import Meter
from rates_db.messages import Message, Text, message
from rates_db.money import ONE, ZERO, cents
from rates_db.pricing import steps
from rates_db.pricing.lines import Item, Line, Omission
from rates_db.pricing.notes import Notes
from rates_db.pricing.premise import Premise
from rates_db.pricing.prices import Figure, PriceBook, least_sure
from rates_db.pricing.steps import Step
from rates_db.tariff import ONE_TIME, Charge, MeterSize, Price, Tariff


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
        """With `utility_only`, just what the utility puts on a monthly bill."""
        self.tariff = tariff
        self.book = book
        self.premise = premise
        self.notes = notes
        given = {None}.union(*premise.quantities)
        self.charges = [
            charge
            for charge in tariff.charges
            if charge.per in given
            and charge.in_force(book.day)
            and premise.holds(charge.when)
            and not (utility_only and charge.billed_by_supplier)
        ]
        self._steps: dict[int, list[Step]] = {}

    def steps(self, month: int) -> list[Step]:
        """The steps for a bill of a calendar month. A charge that is not set has none."""
        month = month if self.book.varies_by_month else 1
        if month not in self._steps:
            found = [
                self._step(charge, month) for charge in self.charges if charge.per not in ONE_TIME
            ]
            self._steps[month] = [step for step in found if step]
        return self._steps[month]

    def one_time(self) -> tuple[Line, ...]:
        """Charges that are paid once, and so stand beside the total."""
        found = [self._step(charge, 1) for charge in self.charges if charge.per in ONE_TIME]
        quantities = self.premise.quantities[0]
        return tuple(line for step in found if step for line in step.lines(quantities, ()))

    def _step(self, charge: Charge, month: int) -> Step | None:
        prices = charge.prices()
        found = [self.book.figure(price, charge.basis, month) for price in prices]
        figures = [figure for figure in found if figure]
        if not prices or len(figures) < len(prices):
            self._omit(charge, prices, month)
            return None
        if charge.at_most:
            ceiling = replace(charge, per=charge.at_most.per, percent_of=(), above=None)
            second = steps.Each(ceiling, self.item(ceiling, figures[-1]))
            return steps.LowerOf(charge, self._plain_step(charge, figures[:-1], month), second)
        return self._plain_step(charge, figures, month)

    def _plain_step(self, charge: Charge, figures: list[Figure], month: int) -> Step:
        if charge.blocks:
            return self._blocks(charge, figures)
        if charge.meter_sizes:
            return self._meters(charge, figures)
        item = self.item(charge, figures[0])
        if charge.minimum_of:
            label = message("line.minimum", label=charge.label, least=item.price)
            shortfall = replace(item, label=label, unit="amount", price=ONE)
            return steps.Minimum(charge, item.price, shortfall)
        if charge.loss:
            return self._grossed_up(charge, charge.loss, item, month)
        return steps.Each(charge, item)

    def _blocks(self, charge: Charge, figures: list[Figure]) -> Step:
        blocks, floor = [], ZERO
        for block, figure in zip(charge.blocks, figures, strict=True):
            key = "line.over" if not block.size else "line.next" if floor else "line.first"
            label = message(key, label=charge.label, size=block.size or floor)
            blocks.append((block.size, self.item(charge, figure, label)))
            floor += block.size or ZERO
        return steps.Blocks(charge, tuple(blocks))

    def _meters(self, charge: Charge, figures: list[Figure]) -> Step:
        meters = self.premise.case.meters
        counts = Counter(_size_of(meter, charge.meter_sizes).name for meter in meters)
        unknown = sum(meter.capacity_cfh is None for meter in meters)
        lines = []
        for size, figure in zip(charge.meter_sizes, figures, strict=True):
            if count := counts[size.name]:
                label = message("line.meter_size", label=charge.label, size=size.name)
                item = self.item(charge, figure, label)
                lines.append(Line(item, Decimal(count), cents(count * item.price)))
            if unknown and size.assumed:
                self.notes.assume(message("assumed.meter_size", count=unknown, size=size.name))
        return steps.Standing(charge, tuple(lines))

    def _grossed_up(self, charge: Charge, loss: str, item: Item, month: int) -> Step:
        setting = self.book.setting(loss, month)
        if setting is None:
            factor = self.book.catalog.factors[loss]
            self.notes.omit(Omission(charge.group, factor.label, factor.document))
            return steps.Each(charge, item)
        self.notes.use([setting])
        if self.premise.has_deliveries and self.tariff.storage:
            # What was delivered already includes the share that the utility keeps.
            return steps.Each(charge, item)
        label = message("line.grossed_up", label=charge.label, kept=setting.value)
        item = replace(item, label=label, basis=least_sure(item.basis, setting.basis))
        return steps.GrossedUp(charge, item, setting.value)

    def item(self, charge: Charge, figure: Figure, label: Text | None = None) -> Item:
        self.notes.use(figure.settings)
        unit: str = "amount" if charge.per == "cash_out" else charge.per or "dollars"
        if figure.basis == "assumed" and not figure.settings:
            self.notes.assume(
                message(
                    "assumed.figure",
                    rate=self.tariff.title,
                    label=label or charge.label,
                    price=figure.value,
                    source=charge.clause,
                )
            )
        return Item(
            charge.id,
            label or charge.label,
            charge.group,
            unit,
            figure.value,
            figure.basis,
            source_of(self.tariff, charge.clause, figure),
            charge.billed_by_supplier,
        )

    def _omit(self, charge: Charge, prices: Sequence[Price], month: int) -> None:
        unset = [
            self.book.catalog.factors[name].document
            for price in prices
            for name in price.factors()
            if not self.book.setting(name, month)
        ]
        document = unset[0] if unset else self.tariff.sheet
        self.notes.omit(Omission(charge.group, charge.label, document))


def source_of(tariff: Tariff, clause: str, figure: Figure) -> Message:
    if not figure.settings:
        return message("source.sheet", rate=tariff.title, clause=clause)
    origins = tuple(setting.source for setting in figure.settings)
    return message("source.factor", rate=tariff.title, clause=clause, origins=origins)


def _size_of(meter: Meter, sizes: Sequence[MeterSize]) -> MeterSize:
    capacity = meter.capacity_cfh
    if capacity is None:
        return next(size for size in sizes if size.assumed)
    return next(size for size in sizes if size.up_to is None or capacity <= size.up_to)


def tax_plan(tariff: Tariff, book: PriceBook, premise: Premise, notes: Notes) -> Plan | None:
    if tariff.taxes is None:
        return None
    return Plan(book.catalog.tariff(tariff.taxes, book.day), book, premise, notes)


def tax_steps(plan: Plan | None, month: int) -> list[Step]:
    return plan.steps(month) if plan else []
