"""What a rate's figures rest on, gathered while it is priced."""

from collections.abc import Iterable, Iterator

from rates_db.messages import Message, distinct, message
from rates_db.pricing.lines import Omission
from rates_db.pricing.prices import Setting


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
            values = [setting.value for setting in settings]
            factor, low, high = settings[0].factor, min(values), max(values)
            unit = f"unit.{factor.unit}"
            value = message(unit, value=low)
            if high != low:
                value = message("unit.by_month", low=low, high=high)
            yield message(
                f"{basis}.factor", label=factor.label, value=value, source=settings[-1].source
            )
