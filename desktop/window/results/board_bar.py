"""The line under the columns: what is not shown, and the keys that change what is."""

from collections.abc import Callable, Iterator

from PySide6.QtWidgets import QSizePolicy, QWidget

from desktop.draft.places import with_value
from desktop.text import phrases
from desktop.text.wording import price, wording
from desktop.window.call.state import Call
from desktop.window.widgets import basics
from rates_db.base.money import plain
from rates_db.model.factors import THERMS_IN
from rates_db.pricing.advice.now import explaining_price
from rates_db.pricing.result import Comparison


def _not_shown(comparison: Comparison) -> Iterator[str]:
    shown = {rate.code for rate in phrases.on_board(comparison)}
    barred = [r for r in comparison.own_rates if r.code not in shown and not r.offer]
    if len(barred) == 1:
        yield f"{barred[0].title}: {phrases.remark(wording(), barred[0], comparison)}."
    elif barred:
        yield f"Not for this caller: {' · '.join(rate.title for rate in barred)}."
    utility = comparison.case.customer.utility
    if others := [rate.title for rate in comparison.rates if rate.utility.code != utility]:
        yield f"Not at this address: {' · '.join(others)}."


class BoardBar(QWidget):
    def __init__(self, call: Call, add_offer: Callable[[], None]) -> None:
        super().__init__()
        self.call = call
        self.text = basics.label(style="quiet")
        self.text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.match = basics.button("Match the gas price", self.match_gas, "link")
        self.offer = basics.button("Add an offer (F6)", add_offer, "link")
        self.switch = basics.button("All rates (F5)", self.toggle, "link")
        self.setLayout(
            row := basics.row(self.text, self.match, self.offer, self.switch, spacing=12)
        )
        row.setStretch(0, 1)
        call.settled.connect(self._refresh)
        self.hide()

    def toggle(self) -> None:
        self.call.show_all(not self.call.shows_all)

    def match_gas(self) -> None:
        """Enter, for this call, the gas price that would explain the billed amounts."""
        call = self.call
        found = explaining_price(call.building) if call.building else None
        if found and call.desk.policy.price_overrides:
            draft, (names, each) = call.draft, found
            for factor in (call.desk.catalog.factors[name] for name in names):
                typed = plain(each * THERMS_IN[factor.unit])
                draft = with_value(draft, ("factors", factor.name), typed)
            call.change(draft)

    def _refresh(self) -> None:
        call, comparison = self.call, self.call.comparison
        if comparison is None and call.problems:
            return  # The window does not jump while a field is mended.
        self.setVisible(comparison is not None and comparison.knows_utility)
        if comparison is None or call.building is None:
            return
        text = "" if call.shows_all else "  ".join(_not_shown(comparison))
        self.text.setText(text)
        self.text.setToolTip(basics.tooltip(text))
        self.switch.setText("Caller's choices (F5)" if call.shows_all else "All rates (F5)")
        self.switch.setAccessibleName(self.switch.text())
        found = explaining_price(call.building) if call.desk.policy.price_overrides else None
        self.match.setVisible(found is not None)
        if found:
            self.match.setText(f"Bills suggest gas at {price(found[1])} (F7)")
