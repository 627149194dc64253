"""A transportation customer's storage account, run day by day."""

from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from rates_db.base.errors import InputError
from rates_db.base.messages import message
from rates_db.base.money import ONE, ZERO, cents, total
from rates_db.model.bills import USUAL_BTU_FACTOR, Day
from rates_db.model.periods import whole_months
from rates_db.model.price_units import converted
from rates_db.model.tariff import Basis, Charge, Price, Storage
from rates_db.pricing.charges.billing import Settled
from rates_db.pricing.charges.lines import Item, Line
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import ValueInForce, WorkedPrice, least_sure
from rates_db.pricing.charges.step_maker import DELIVERED
from rates_db.pricing.premise import Premise

TradeKind = Literal[
    "daily_sold", "daily_bought", "monthly_sold", "monthly_bought", "authorized", "unauthorized"
]
TRADE_KINDS: tuple[TradeKind, ...] = (
    "daily_sold",
    "daily_bought",
    "monthly_sold",
    "monthly_bought",
    "authorized",
    "unauthorized",
)
_SUPPLYING: tuple[TradeKind, ...] = ("daily_sold", "authorized", "unauthorized")
"""The trades in which the company supplies the day's gas."""

_NOISE = Decimal("1e-40")


class Trade(Struct, frozen=True):
    """Gas that the utility sold to the customer, or bought (at negative dollars)."""

    kind: TradeKind
    therms: Decimal
    dollars: Decimal
    basis: Basis


class LedgerDay(Struct, frozen=True):
    reading: Day
    received: Decimal
    """What was delivered, less the unaccounted-for share."""
    injected: Decimal
    withdrawn: Decimal
    trades: tuple[Trade, ...]
    balance: Decimal
    least: Decimal
    most: Decimal
    """The band that the balance must be within at this month's end."""

    def traded(self, kind: TradeKind) -> Decimal:
        return total(trade.therms for trade in self.trades if trade.kind == kind)

    @property
    def dollars(self) -> Decimal:
        return total(trade.dollars for trade in self.trades)


class LedgerMonth(Struct, frozen=True):
    days: tuple[LedgerDay, ...]
    lines: tuple[Line, ...]

    @property
    def delivered(self) -> Decimal:
        return total(day.reading.delivered or ZERO for day in self.days)

    @property
    def company_supplied(self) -> Decimal:
        return total(day.traded(kind) for day in self.days for kind in _SUPPLYING)

    @property
    def settled(self) -> Settled:
        """The month's lines, with the therms that were carried and those that were delivered."""
        carried = total(day.reading.therms for day in self.days) - self.company_supplied
        return Settled(self.lines, {"transported": carried, DELIVERED: self.delivered})


class Ledger(Struct, frozen=True):
    capacity: Decimal
    opening: Decimal
    months: dict[date, LedgerMonth]

    @property
    def days(self) -> list[LedgerDay]:
        return [day for month in self.months.values() for day in month.days]


def _mean_price(amount: Decimal, therms: Decimal) -> Decimal:
    """The amount divided by the therms, to the fewest places that multiply back to it."""
    prices = (round(amount / therms, places) for places in range(2, 20))
    return next(price for price in prices if cents(price * therms) == amount)


def run_ledger(plan_on: Callable[[date], Plan], premise: Premise, storage: Storage) -> Ledger:
    """Run the storage account through the case's days. `plan_on` gives each day's prices."""
    case = premise.case
    months, _ = whole_months(case.days)
    first_day = months[0][0].day
    plan = plan_on(first_day)
    capacity = plan.premise.sbs_capacity
    opening = case.terms.storage_balance
    if opening is None:
        month_before = storage.months[first_day.month - 2]  # January's is December, at -1.
        opening = capacity * month_before.least / 100
        plan.notes.assume("storage", message("assumed.storage_balance", therms=opening))
    plan.notes.assume(
        "storage",
        message(
            "assumed.cash_out_tiers",
            daily=storage.daily_tier_width,
            monthly=storage.monthly_tier_width,
            source=storage.source,
        ),
    )
    account = StorageAccount(plan_on, storage, capacity, opening)
    return Ledger(capacity, opening, {days[0].day: account.run_month(days) for days in months})


class StorageAccount:
    """The gas that a customer holds in storage, as each day adds to it or draws on it."""

    def __init__(
        self, plan_on: Callable[[date], Plan], storage: Storage, capacity: Decimal, balance: Decimal
    ) -> None:
        self.plan_on = plan_on
        self.storage = storage
        self.capacity = capacity
        self.balance = balance

    def _charge(self, kind: TradeKind, day: date) -> Charge:
        per = kind if kind in ("authorized", "unauthorized") else "cash_out"
        return next(charge for charge in self.plan_on(day).tariff.charges if charge.per == per)

    def kept_share(self, day: date) -> Decimal:
        """The unaccounted-for share. When it is not set, the plan lists it as not included."""
        plan = self.plan_on(day)
        losses = (plan.book.in_force(c.loss, day.month) for c in plan.tariff.charges if c.loss)
        return total(loss.value for loss in losses if loss)

    def run_month(self, readings: Sequence[Day]) -> LedgerMonth:
        """A month's days and lines. A balance outside the month's band is cashed out at its end."""
        days = [self.run_day(reading) for reading in readings]
        prices = [self._day_price(reading) for reading in readings]
        mean = replace(
            prices[0],
            value=total(price.value for price in prices) / len(prices),
            basis=least_sure(*(price.basis for price in prices)),
        )
        last = days[-1]
        target = min(max(self.balance, last.least), last.most)
        if target != self.balance:
            kind: TradeKind = "monthly_sold" if target > self.balance else "monthly_bought"
            width = target * self.storage.monthly_tier_width
            settled = self._cash_out(
                kind, abs(target - self.balance), width, last.reading.day, mean
            )
            self.balance = target
            days[-1] = replace(last, trades=(*last.trades, *settled), balance=target)
        trades = [trade for day in days for trade in day.trades]
        by_kind = ([trade for trade in trades if trade.kind == kind] for kind in TRADE_KINDS)
        lines = (self._line(group, last.reading.day) for group in by_kind if group)
        return LedgerMonth(tuple(days), tuple(lines))

    def run_day(self, reading: Day) -> LedgerDay:
        """One day's injection, withdrawal and trades. It moves the balance."""
        month = reading.day.month
        limits, percent = self.storage.months[month - 1], self.capacity / 100
        received = (reading.delivered or ZERO) * (ONE - self.kept_share(reading.day))
        surplus, price = received - reading.therms, self._day_price(reading)
        injected = withdrawn = ZERO
        trades: list[Trade] = []
        if reading.critical and surplus >= 0:
            injected = surplus  # What passes the capacity is settled at the month's end.
        elif reading.critical:
            entitled = min(-surplus, self.capacity * self.storage.critical_share)
            withdrawn = min(entitled, self.balance)
            trades += self._use("authorized", entitled - withdrawn, reading.day, price)
            trades += self._use("unauthorized", -surplus - entitled, reading.day, price)
        elif surplus >= 0:
            limit = limits.inject * percent
            injected = min(surplus, limit, max(ZERO, self.capacity - self.balance))
            width = limit * self.storage.daily_tier_width
            trades += self._cash_out("daily_bought", surplus - injected, width, reading.day, price)
        else:
            limit = limits.withdraw * percent
            withdrawn = min(-surplus, limit, self.balance)
            width = limit * self.storage.daily_tier_width
            trades += self._cash_out("daily_sold", -surplus - withdrawn, width, reading.day, price)
        self.balance += injected - withdrawn
        band = (limits.least * percent, limits.most * percent)
        return LedgerDay(reading, received, injected, withdrawn, (*trades,), self.balance, *band)

    def _day_price(self, reading: Day) -> ValueInForce:
        """The day's market price, by the therm."""
        book = self.plan_on(reading.day).book
        factor = book.catalog.factors[self.storage.day_price]
        by_therm = replace(factor, unit="$/therm")
        if reading.price is not None:
            return ValueInForce(by_therm, reading.price, "entered", message("source.daily_prices"))
        in_force = book.in_force(factor.name, reading.day.month)
        if in_force is None:
            raise InputError(f"{factor.label} is not set. Give each day a price, or set it.")
        self.plan_on(reading.day).notes.use([in_force])
        value = converted(in_force.value, factor.unit, "$/therm", USUAL_BTU_FACTOR)
        return replace(in_force, factor=by_therm, value=value)

    def _figure(
        self, price: Price | None, basis: Basis | None, day: date, market: ValueInForce
    ) -> WorkedPrice:
        plan = self.plan_on(day)
        figure = plan.book.work_out(price, basis, day.month, {self.storage.day_price: market})
        if figure is None:
            raise InputError("The ledger needs a gas cost that is not set. Set it in the catalog.")
        plan.notes.use(in_force for in_force in figure.factor_values if in_force is not market)
        return figure

    def _use(
        self, kind: TradeKind, therms: Decimal, day: date, market: ValueInForce
    ) -> list[Trade]:
        """The trade for a Critical Day's gas beyond storage. There is none for no therms."""
        if not therms:
            return []
        charge = self._charge(kind, day)
        figure = self._figure(charge.price, charge.basis, day, market)
        return [Trade(kind, therms, therms * figure.value, figure.basis)]

    def _cash_out(
        self, kind: TradeKind, therms: Decimal, width: Decimal, day: date, market: ValueInForce
    ) -> list[Trade]:
        """The trade that settles an imbalance, priced in tiers of `width` therms."""
        if not therms:
            return []
        storage, sold = self.storage, kind.endswith("sold")
        price = storage.sell_price if sold else storage.buy_price
        figure = self._figure(price, storage.basis, day, market)
        *bounded, last = storage.sell_tiers if sold else storage.buy_tiers
        weighted, left = ZERO, therms
        for multiple in bounded:
            weighted += min(left, width) * multiple
            left -= min(left, width)
        dollars = (weighted + left * last) * figure.value
        basis = least_sure(storage.basis, figure.basis)
        return [Trade(kind, therms, dollars if sold else -dollars, basis)]

    def _line(self, trades: Sequence[Trade], day: date) -> Line:
        """A month's trades of one kind, rounded once and shown at their mean price."""
        kind = trades[0].kind
        charge, rate = self._charge(kind, day), self.plan_on(day).tariff.title
        therms = total(trade.therms for trade in trades)
        # A month's mean price may not end; its last digits must not tip an exact half cent.
        amount = cents(total(trade.dollars for trade in trades).quantize(_NOISE))
        item = Item(
            charge.id,
            message(f"line.{kind}"),
            charge.group,
            "therms",
            _mean_price(amount, therms),
            least_sure(*(trade.basis for trade in trades)),
            message("source.ledger", rate=rate, clause=charge.clause, terms=self.storage.source),
            rate=rate,
        )
        return Line(item, therms, amount)
