"""What a rate's figures rest on, gathered while it is priced."""

from collections.abc import Iterable, Iterator, Sequence

from rates_db.base.messages import Message, distinct, message
from rates_db.pricing.charges.lines import Omission
from rates_db.pricing.charges.prices import Setting


class Notes:
    def __init__(self) -> None:
        self._omissions: list[Omission] = []
        self._assumptions: list[Message] = []
        self._settings: list[Setting] = []

    def assume(self, assumption: Message) -> None:
        self._assumptions.append(assumption)

    def omit(self, omission: Omission) -> None:
        self._omissions.append(omission)

    def use(self, settings: Iterable[Setting]) -> None:
        self._settings += [each for each in settings if each.basis in ("assumed", "entered")]

    def include(self, other: "Notes") -> None:
        self._omissions += other._omissions
        self._assumptions += other._assumptions
        self._settings += other._settings

    @property
    def omissions(self) -> tuple[Omission, ...]:
        return tuple(dict.fromkeys(self._omissions))

    def assumptions(self) -> tuple[Message, ...]:
        return distinct((*self._factor_notes(), *self._assumptions))

    def _factor_notes(self) -> Iterator[Message]:
        alike: dict[tuple[str, str], list[Setting]] = {}
        for setting in self._settings:
            alike.setdefault((setting.factor.name, setting.basis), []).append(setting)
        for (_, basis), settings in alike.items():
            label, source = settings[0].factor.label, settings[-1].source
            yield message(f"{basis}.factor", label=label, value=value_of(settings), source=source)


def value_of(settings: Sequence[Setting]) -> Message:
    """One factor's value over some months: a figure with its unit, or a range."""
    low, high = min(each.value for each in settings), max(each.value for each in settings)
    if low == high:
        return message(f"unit.{settings[0].factor.unit}", value=low)
    return message("unit.by_month", low=low, high=high)
