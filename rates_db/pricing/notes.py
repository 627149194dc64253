"""What a rate's figures rest on, gathered while it is priced."""

from collections.abc import Iterable, Iterator

from rates_db.messages import Message, distinct, message
from rates_db.pricing.lines import Omission
from rates_db.pricing.prices import Setting


class Notes:
    def __init__(self) -> None:
        self.omissions: list[Omission] = []
        self._assumptions: list[Message] = []
        self._settings: dict[tuple[str, str], list[Setting]] = {}

    def assume(self, assumption: Message) -> None:
        self._assumptions.append(assumption)

    def omit(self, omission: Omission) -> None:
        if omission not in self.omissions:
            self.omissions.append(omission)

    def use(self, settings: Iterable[Setting]) -> None:
        for setting in settings:
            if setting.basis in ("assumed", "entered"):
                self._settings.setdefault((setting.factor.name, setting.basis), []).append(setting)

    def assumptions(self) -> tuple[Message, ...]:
        return distinct((*self._factor_notes(), *self._assumptions))

    def _factor_notes(self) -> Iterator[Message]:
        for (_, basis), settings in self._settings.items():
            values = [setting.value for setting in settings]
            factor, low, high = settings[0].factor, min(values), max(values)
            unit = f"unit.{factor.unit}"
            value = message(unit, value=low)
            if high != low:
                value = message("unit.by_month", low=low, high=high)
            yield message(
                f"{basis}.factor", label=factor.label, value=value, source=settings[-1].source
            )
