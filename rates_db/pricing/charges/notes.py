"""What a rate's figures rest on, gathered while it is priced."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal, TypeVar

from msgspec import Struct

from rates_db.base.messages import Message, distinct, message
from rates_db.model.question import Question
from rates_db.pricing.charges.lines import Omission
from rates_db.pricing.charges.prices import ValueInForce

T = TypeVar("T")

AssumptionKind = Literal[
    "factor",
    "figure",
    "meter_size",
    "peak_day",
    "storage",
    "base_rate",
    "weather_fit",
    "weather",
    "tax",
    "btu_factor",
    "estimate",
    "sheet",
    "answer",
    "ratchet",
]


class Assumption(Struct, frozen=True):
    """Something that a total rests on and that no filed sheet gives."""

    kind: AssumptionKind
    text: Message
    is_entered: bool = False
    """Whether a person entered the figure. If not, RateDesk assumed it."""
    factor: str | None = None
    """The factor's name, for the kind "factor"."""
    is_from_filing: bool = False
    """Whether an analyst entered it in the catalog, so that it is not listed as assumed."""


class _LeftOut(Struct, frozen=True):
    omission: Omission
    unset: Sequence[str]
    """The factors, or the charge, whose price is lacking."""


class Notes:
    """Collects what is assumed and what is left out while a rate is priced."""

    def __init__(self, not_applying: Collection[str] = ()) -> None:
        self.not_applying = not_applying
        """The unset factors and charges that an analyst has said are not billed."""
        self._entries: list[Assumption | _LeftOut | Question | ValueInForce] = []

    def assume(self, kind: AssumptionKind, text: Message, is_entered: bool = False) -> None:
        self._entries.append(Assumption(kind, text, is_entered))

    def omit(self, omission: Omission, unset: Sequence[str] = ()) -> None:
        """Note a charge as left out. `unset` names the factors, or the charge, with no price."""
        self._entries.append(_LeftOut(omission, unset))

    def ask(self, questions: Iterable[Question]) -> None:
        """Note questions on which an omitted charge turns."""
        self._entries += questions

    def use(self, factor_values: Iterable[ValueInForce]) -> None:
        """Note the factors' values that a price is made from, if they are assumed or entered."""
        self._entries += [each for each in factor_values if each.basis in ("assumed", "entered")]

    def take(self, other: "Notes") -> None:
        """Add all of another's notes to these."""
        self._entries += other._entries

    def copy(self) -> "Notes":
        """The notes as they stand now."""
        notes = Notes(self.not_applying)
        notes.take(self)
        return notes

    def _all(self, kind: type[T]) -> list[T]:
        return [entry for entry in self._entries if isinstance(entry, kind)]

    def unanswered(self) -> tuple[Question, ...]:
        """The questions that are worth asking, since an omitted charge turns on them."""
        return distinct(question for question in self._all(Question) if not question.rare)

    def omissions(self) -> tuple[Omission, ...]:
        """The charges that are left out, but for those marked as not billed."""
        found, marked = self._all(_LeftOut), set(self.not_applying)
        if marked:
            found = [each for each in found if not (each.unset and marked.issuperset(each.unset))]
        return tuple(dict.fromkeys(each.omission for each in found))

    def assumptions(self) -> tuple[Assumption, ...]:
        return distinct((*self._factor_notes(), *self._all(Assumption)))

    def _factor_notes(self) -> Iterator[Assumption]:
        alike: dict[tuple[str, str, bool], list[ValueInForce]] = {}
        for each in self._all(ValueInForce):
            alike.setdefault((each.factor.name, each.basis, each.is_from_filing), []).append(each)
        for (name, basis, is_from_filing), factor_values in alike.items():
            label, source = factor_values[0].factor.label, factor_values[-1].source
            count = len({each.source for each in factor_values}) if is_from_filing else 1
            if count > 1:
                source = message("source.several", count=count, one=source)
            value = value_of(factor_values)
            text = message(f"{basis}.factor", label=label, value=value, source=source)
            yield Assumption("factor", text, basis == "entered", name, is_from_filing)


def that_matter(warnings: Iterable[Message], assumed: Iterable[Assumption]) -> tuple[Message, ...]:
    """A usage file's warnings, less that of its Btu factor if no figure rests on that."""
    rests_on_factor = any(each.kind == "btu_factor" for each in assumed)
    return tuple(each for each in warnings if rests_on_factor or each.key != "assumed.btu_factor")


def value_of(factor_values: Sequence[ValueInForce]) -> Message:
    """One factor's value over some months: a figure with its unit, or a range."""
    values = [each.value for each in factor_values]
    low, high, unit = min(values), max(values), factor_values[0].factor.unit
    if low == high:
        return message(f"unit.{unit}", value=low)
    least, most = (message(f"unit.{unit}", value=value) for value in (low, high))
    return message("unit.by_month", low=least, high=most)
