"""The left side of the window: the caller, the usage, and the inputs of the call's reason."""

from itertools import pairwise

from PySide6.QtWidgets import QWidget

from desktop.window.call.state import Call
from desktop.window.inputs.caller_panel import CallerPanel
from desktop.window.inputs.offers import OfferRows
from desktop.window.inputs.options_panel import OptionsPanel
from desktop.window.inputs.usage_panel import UsagePanel
from desktop.window.widgets import basics


class CallForm(QWidget):
    """Its tab order runs from the account to `last`. What follows `last` is the window's to say."""

    def __init__(self, call: Call) -> None:
        super().__init__()
        self.caller, self.usage = CallerPanel(call), UsagePanel(call)
        self.offers, self.options = OfferRows(call), OptionsPanel(call)
        self.last = self.options.more
        self.caller.current_rate.enter_goes_to = self.usage
        self.caller.address.enter_goes_to = self.usage
        parts = (self.caller, self.usage, self.offers, self.options)
        self.setLayout(basics.column(*parts, None, margin=8, spacing=5))
        self._order_tabs()
        self.options.remade.connect(self._order_tabs)
        self.offers.remade.connect(self._order_tabs)

    def _order_tabs(self) -> None:
        order = [
            *basics.controls_in(self.caller),
            *self.usage.controls(),
            *_link_last(self.offers, self.offers.another),
            *_link_last(self.options, self.last),
        ]
        for first, second in pairwise(order):
            self.setTabOrder(first, second)


def _link_last(part: QWidget, link: QWidget) -> list[QWidget]:
    """A part's controls, with the link beside its heading after its fields."""
    return [*(each for each in basics.controls_in(part) if each is not link), link]
