"""What a rate's figures rest on, gathered while it is priced."""

from collections.abc import Iterable, Iterator, Sequence

from rates_db.base.messages import Message, distinct, message
from rates_db.pricing.charges.lines import Omission
from rates_db.pricing.charges.prices import ValueInForce


class Notes:
    def __init__(self) -> None:
        self._omissions: list[Omission] = []
        self._assumptions: list[Message] = []
        self._values: list[ValueInForce] = []

    def assume(self, assumption: Message) -> None:
        self._assumptions.append(assumption)

    def omit(self, omission: Omission) -> None:
        self._omissions.append(omission)

    def use(self, factor_values: Iterable[ValueInForce]) -> None:
        self._values += [each for each in factor_values if each.basis in ("assumed", "entered")]

    def include(self, other: "Notes") -> None:
        self._omissions += other._omissions
        self._assumptions += other._assumptions
        self._values += other._values

    @property
    def omissions(self) -> tuple[Omission, ...]:
        return tuple(dict.fromkeys(self._omissions))

    def assumptions(self) -> tuple[Message, ...]:
        return distinct((*self._factor_notes(), *self._assumptions))

    def _factor_notes(self) -> Iterator[Message]:
        alike: dict[tuple[str, str], list[ValueInForce]] = {}
        for in_force in self._values:
            alike.setdefault((in_force.factor.name, in_force.basis), []).append(in_force)
        for (_, basis), factor_values in alike.items():
            label, source = factor_values[0].factor.label, factor_values[-1].source
            yield message(
                f"{basis}.factor", label=label, value=value_of(factor_values), source=source
            )


def value_of(factor_values: Sequence[ValueInForce]) -> Message:
    """One factor's value over some months: a figure with its unit, or a range."""
    low, high = min(each.value for each in factor_values), max(each.value for each in factor_values)
    if low == high:
        return message(f"unit.{factor_values[0].factor.unit}", value=low)
    return message("unit.by_month", low=low, high=high)
