"""A charge with its prices filled in, as a step that can run on any bill."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.lazy import keep
from rates_db.base.messages import Message, Text, message
from rates_db.base.money import ONE, ZERO, cents
from rates_db.model.case import Meter
from rates_db.model.price_units import misfit, needs_btu_factor, prices_of
from rates_db.model.tariff import QUANTITIES, Charge, MeterSize, Price, Tariff
from rates_db.pricing.charges import steps
from rates_db.pricing.charges.columns import at_unit_price, lines_of
from rates_db.pricing.charges.lines import Item, Line, Omission
from rates_db.pricing.charges.notes import Notes
from rates_db.pricing.charges.prices import PriceBook, ValueInForce, WorkedPrice, least_sure
from rates_db.pricing.charges.steps import Step

DELIVERED = "delivered"
"""The quantity that a supplier bills for when storage is run day by day."""

_IN_THERMS = ("therms", "transported")


class Setting(Struct, frozen=True):
    """What a step takes from a premise and its bill."""

    meters: tuple[Meter, ...]
    has_ledger: bool
    btu_factor: Decimal


class MadeSteps(Struct):
    """The steps of some charges, with what they rest on."""

    steps: list[Step | None]
    """A charge that has no price, or is out of season, has none."""
    unpriced: list[str]
    """The ids of the charges that have no price."""
    notes: Notes
    uses_btu_factor: bool = False
    """Whether a price was converted between heat and volume."""


class _MadeStep(Struct, frozen=True):
    values: list[ValueInForce | None]
    """The values of the charge's factors that it was made from."""
    step: Step | None
    notes: Notes
    uses_btu_factor: bool


class KeptSteps:
    """One tariff's steps, each kept by the values that it is priced from, whatever their book."""

    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff
        # By identity: charges of different seasons may share an id, and hashing them is slow.
        self._factors = {id(charge): charge.factors() for charge in tariff.charges}
        self._kept: dict[object, _MadeStep] = {}

    def of(
        self, charges: Sequence[Charge], book: PriceBook, month: int, season: int, setting: Setting
    ) -> MadeSteps:
        """The steps of some of its charges in a month. With a `season` of 0, all are in season."""
        found = MadeSteps([], [], Notes())
        for charge in charges:
            if season and charge.months and season not in charge.months:
                found.steps.append(None)
                continue
            made = self._step(charge, book, month, setting)
            found.steps.append(made.step)
            found.notes.take(made.notes)
            found.uses_btu_factor |= made.uses_btu_factor
            if made.step is None:
                found.unpriced.append(charge.id)
        return found

    def _step(self, charge: Charge, book: PriceBook, month: int, setting: Setting) -> _MadeStep:
        key: tuple[object, ...] = (id(charge), setting)
        values = []
        for name in self._factors[id(charge)]:
            found = book.in_force(name, month)
            values.append(found)
            if found:  # 0.40 equals 0.4, but prints as it was typed.
                key += (name, str(found.value), found.basis, found.since)
        made = self._kept.get(key)
        if made is None or made.values != values:
            maker = _StepMaker(self.tariff, book, setting)
            step = maker.make(charge, month)
            made = keep(
                self._kept, key, _MadeStep(values, step, maker.notes, maker.uses_btu_factor)
            )
        return made


class _StepMaker:
    """Makes a charge's step, and records in `notes` what it assumes or lacks."""

    def __init__(self, tariff: Tariff, book: PriceBook, setting: Setting) -> None:
        self.tariff, self.book = tariff, book
        self.meters, self.has_ledger = setting.meters, setting.has_ledger
        self.btu_factor = setting.btu_factor
        self.uses_btu_factor = False
        self.notes = Notes()

    def make(self, charge: Charge, month: int) -> Step | None:
        """A charge's step in a calendar month, or None if any of its prices is not set."""
        catalog, prices, figures = self.book.catalog, charge.prices(), []
        for price, units in prices_of(charge, catalog.questions):
            if misfit(price, units, catalog.factors):
                self.notes.omit(Omission(charge.group, charge.label, self.tariff.sheet))
                return None
            figure = self.book.work_out(price, charge.basis, month, None, units[0], self.btu_factor)
            if figure:
                figures.append(figure)
                for each in figure.factor_values:
                    self.uses_btu_factor |= needs_btu_factor(each.factor.unit, units[0])
        if not prices or len(figures) < len(prices):
            self._omit(charge, prices, month)
            return None
        if charge.at_most:
            ceiling = replace(
                charge, per=charge.at_most.per, percent_of=(), above=None, ratchet=None
            )
            second = steps.UnitPrice(ceiling, self._item(ceiling, figures[-1]))
            return steps.LowerOf(charge, self._plain_step(charge, figures[:-1], month), second)
        return self._plain_step(charge, figures, month)

    def _plain_step(self, charge: Charge, figures: list[WorkedPrice], month: int) -> Step:
        if charge.blocks:
            return self._blocks(charge, figures)
        if charge.meter_sizes:
            return self._meters(charge, figures)
        item = self._item(charge, figures[0])
        if charge.minimum_of:
            label = message("line.minimum", label=charge.label, least=item.price)
            shortfall = replace(item, label=label, unit="amount", price=ONE)
            return steps.Minimum(charge, item.price, shortfall)
        if charge.billed_by_supplier and charge.per == "transported" and self.has_ledger:
            charge = replace(charge, per=DELIVERED)
        if charge.weather:
            return steps.ByWeather(charge, item, charge.weather)
        if charge.loss:
            return self._grossed_up(charge, charge.loss, item, month)
        if charge.per in ("month", "meter") and not charge.above:
            count = Decimal(len(self.meters)) if charge.per == "meter" else ONE
            lines = lines_of([at_unit_price(item, [count])], 0)
            return steps.Standing(charge, tuple(lines), self.tariff.prorate)
        return steps.UnitPrice(charge, item)

    def _blocks(self, charge: Charge, figures: list[WorkedPrice]) -> Step:
        blocks, floor = [], ZERO
        for block, figure in zip(charge.blocks, figures, strict=True):
            key = "line.over"
            if block.size:
                key = "line.next" if floor else "line.first"
            label = message(key, label=charge.label, size=_block_size(charge, block.size or floor))
            blocks.append((block.size, self._item(charge, figure, label)))
            floor += block.size or ZERO
        return steps.Blocks(charge, tuple(blocks), self.tariff.prorate)

    def _meters(self, charge: Charge, figures: list[WorkedPrice]) -> Step:
        meters = self.meters
        counts = Counter(_size_of(meter, charge.meter_sizes).name for meter in meters)
        unknown = sum(meter.capacity_cfh is None for meter in meters)
        lines = []
        for size, figure in zip(charge.meter_sizes, figures, strict=True):
            count = counts[size.name]
            if count:
                label = message("line.meter_size", label=charge.label, size=size.name)
                item = self._item(charge, figure, label)
                lines.append(Line(item, Decimal(count), cents(count * item.price)))
            if unknown and size.assumed:
                self.notes.assume(
                    "meter_size", message("assumed.meter_size", count=unknown, size=size.name)
                )
        return steps.Standing(charge, tuple(lines), self.tariff.prorate)

    def _grossed_up(self, charge: Charge, loss: str, item: Item, month: int) -> Step:
        in_force = self.book.in_force(loss, month)
        if in_force is None:
            factor = self.book.catalog.factors[loss]
            self.notes.omit(Omission(charge.group, factor.label, factor.document), [loss])
            return steps.UnitPrice(charge, item)
        self.notes.use([in_force])
        if self.has_ledger:
            # What was delivered already includes the share that the utility keeps.
            return steps.UnitPrice(charge, item)
        label = message("line.grossed_up", label=charge.label, kept=in_force.value)
        item = replace(item, label=label, basis=least_sure(item.basis, in_force.basis))
        return steps.GrossedUp(charge, item, in_force.value)

    def _item(self, charge: Charge, figure: WorkedPrice, label: Text | None = None) -> Item:
        self.notes.use(figure.factor_values)
        unit: str = "amount" if charge.per == "cash_out" else charge.per or "dollars"
        question = self.book.catalog.questions.get(unit)
        if figure.basis == "assumed" and not figure.factor_values:
            self._note_assumed(charge, figure.value, label or charge.label)
        has_filed_value = any(each.is_from_filing for each in figure.factor_values)
        return Item(
            charge.id,
            label or charge.label,
            charge.group,
            unit,
            figure.value,
            figure.basis,
            _source_of(self.tariff, charge.clause, figure),
            charge.billed_by_supplier,
            answer_unit=question.unit if question and unit not in QUANTITIES else "",
            is_from_filing=figure.basis == "entered" and has_filed_value,
            rate=self.tariff.title,
        )

    def _note_assumed(self, charge: Charge, price: Decimal, label: Text) -> None:
        shown = message("unit.$/therm" if charge.per in _IN_THERMS else "unit.$", value=price)
        rate, source = self.tariff.title, charge.clause
        text = message(
            "assumed.figure", shown=shown, rate=rate, label=label, price=price, source=source
        )
        self.notes.assume("figure", text)

    def _omit(self, charge: Charge, prices: Sequence[Price], month: int) -> None:
        names = (name for price in prices for name in price.factors())
        unset = [name for name in names if not self.book.in_force(name, month)]
        document = self.book.catalog.factors[unset[0]].document if unset else self.tariff.sheet
        self.notes.omit(Omission(charge.group, charge.label, document), unset or [charge.id])


def _block_size(charge: Charge, size: Decimal) -> Decimal | Message:
    """A block's size for its label. Therms a month need no unit."""
    if charge.per in ("dth", "ccf", "mcf"):
        sized = message(f"quantity.{charge.per}", shown=size)
    elif charge.blocks_per_day:
        sized = message("amount.use", therms=size)
    else:
        return message("line.size", therms=size) if charge.per in _IN_THERMS else size
    return message("quantity.daily", quantity=sized) if charge.blocks_per_day else sized


def _source_of(tariff: Tariff, clause: str, figure: WorkedPrice) -> Message:
    if not figure.factor_values:
        return message("source.sheet", rate=tariff.title, clause=clause)
    origins = tuple(in_force.source for in_force in figure.factor_values)
    return message("source.factor", rate=tariff.title, clause=clause, origins=origins)


def _size_of(meter: Meter, sizes: Sequence[MeterSize]) -> MeterSize:
    capacity = meter.capacity_cfh
    if capacity is None:
        return next(size for size in sizes if size.assumed)
    return next(size for size in sizes if size.up_to is None or capacity <= size.up_to)
