"""The advice, as one record. Every output words this, and decides nothing of its own."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import Literal

from msgspec import Struct

from rates_db.advice.situation import Period, periods_of
from rates_db.advice.statements import Step
from rates_db.advice.verdict import Choice, Verdict
from rates_db.base.errors import Place
from rates_db.base.messages import Message, Text
from rates_db.base.money import total
from rates_db.pricing.premise import Premise
from rates_db.pricing.rates.result import RateResult

NextStep = Literal["nothing", "find_out", "sign_up", "refer"]
State = Literal["best", "open", "unsure", "borderline", "dearer", "not_suited", "ineligible"]


class Column(Struct, frozen=True, kw_only=True):
    """One rate or choice, or Now, as it is shown."""

    code: str
    rate: RateResult | None
    """What it was priced as, on its board's basis. What was paid has none."""
    title: Text
    subtitle: Text
    name: Text
    """Its one name, for a table or a legend."""
    shade: int
    """Which color it has. It keeps that all through a call."""
    state: State
    standing: Message
    total: Decimal | None
    """None where no total may be given."""
    amounts: Sequence[Decimal] = ()
    """The part of its total on each bill."""
    large: Message
    """What stands in its largest type: its total, its range, or why it has none."""
    monthly: Message | None = None
    remark: Message | None = None
    is_level: bool = False
    """Whether it is the same each month."""


class Board(Struct, frozen=True, kw_only=True, dict=True):
    """Some columns side by side, all on one basis."""

    span: Message
    """The basis: "a year", "in a typical year"."""
    premises: Sequence[Premise]
    columns: tuple[Column, ...]
    featured: str
    """The column whose detail is shown first."""
    marked: str | None = None
    """The column that is advised, or the lowest. It is never a dearer one."""
    not_shown: tuple[Message, ...] = ()

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        return periods_of(self.premises, {each.code: each.amounts for each in self.columns})

    @property
    def therms(self) -> Decimal:
        return total(premise.therms for premise in self.premises)

    def column(self, code: str | None) -> Column | None:
        return next((column for column in self.columns if column.code == code), None)


class Figures(Struct, frozen=True):
    """Two totals, rounded alike, so that the difference shown is the difference of the two."""

    now: Decimal
    then: Decimal

    @property
    def difference(self) -> Decimal:
        return self.then - self.now


class BreakEven(Struct, frozen=True):
    """The value of one figure at which a choice neither saves nor costs."""

    of: str
    """The role of the unknown, with "_now" after it if it is on the customer's bill."""
    value: Message
    saves_over: bool


class Ask(Struct, frozen=True):
    question: Message
    """Its "ask" form is the question."""
    place: Place = ()
    """Where in the case the answer goes, if it is one value."""
    how_to_find: Message | None = None
    """A letter's step in place of the question, if the answer is a price to look up."""


class Advice(Struct, frozen=True, kw_only=True):
    choice: Choice | None = None
    """The choice that leads."""
    next_step: NextStep
    first: tuple[Message, ...] = ()
    """What is said before the answer: a lost rate, the cost of leaving, or what is paid now."""
    answer: tuple[Message, ...]
    detail: tuple[Message, ...] = ()
    ask: Ask | None = None
    terms: tuple[Message, ...] = ()
    """What must go with the choices that are spoken of."""
    other_terms: tuple[Message, ...] = ()
    """Those of the terms that go with a choice that does not lead."""
    level_plans: tuple[Choice, ...] = ()
    """The steadier choices that are spoken of, besides the lead."""
    caveats: tuple[Message, ...] = ()
    """What the figures assume."""
    figures: Figures | None = None
    break_even: BreakEven | None = None
    """The break-even that the answer gives, if it gives one."""
    leaving_cost: Decimal | None = None
    """What leaving a fixed bill now costs, if that is the answer. A refund is negative."""
    board: Board
    printed: tuple[Column, ...] = ()
    """The columns of a letter's first page."""
    is_side_by_side: bool = False
    """Whether those are every rate, and not Now and the choice."""
    steps: tuple[Step, ...] = ()
    accepted_name: Text = ""
    """What the customer has accepted, if that is among the steps."""
    others: tuple[Message, ...] = ()
    """What came of each choice that the answer does not speak of."""
    advised: RateResult | None = None
    """What the customer should be on: the choice if it is advised, and else their rate now."""

    @property
    def verdict(self) -> Verdict | None:
        return self.choice.verdict if self.choice else None

    @property
    def say(self) -> tuple[Message, ...]:
        return (*self.first, *self.answer, *self.detail)

    @property
    def read_out(self) -> tuple[Message, ...]:
        return (*self.terms, *self.caveats)

    @property
    def has_decision(self) -> bool:
        """Whether there is something that the customer might do."""
        return self.choice is not None and self.next_step != "nothing"
