"""Every option and price of a call, whether or not it bears on this caller."""

from collections.abc import Iterable

from PySide6.QtWidgets import QFormLayout, QWidget

from desktop.draft.places import BUILDING
from desktop.text.inputs import Input
from desktop.window.call.state import Call
from desktop.window.inputs import call_inputs, option_inputs
from desktop.window.inputs.fields import InputField
from desktop.window.inputs.meters import MeterRows
from desktop.window.inputs.price_inputs import price_input
from desktop.window.widgets import basics, prompts


class AllOptions(prompts.Dialog):
    def __init__(self, parent: QWidget, call: Call) -> None:
        super().__init__(parent, "All options and prices", 660, 680)
        options, prices = basics.form_layout(), basics.form_layout()
        self.call = call
        self.fields: list[InputField] = []
        several = len(call.draft.buildings) > 1
        self._add(
            [each for each in option_inputs.call_options(call) if each.holder != ("factors",)],
            options,
        )
        if several:
            options.addRow(
                basics.label(call_inputs.building_heading(call.draft), "heading", wrap=True)
            )
            self._add(option_inputs.building_exceptions(call), options)
        for asked in (*option_inputs.reason_inputs(call), *option_inputs.building_options(call)):
            is_the_calls = asked.holder == (BUILDING, "answers") and not several
            is_repeat = is_the_calls and call.value(asked.place) is None
            if asked.holder != ("analysis",) and not is_repeat:
                self._add([asked], options)
        self.meters = MeterRows(call)
        self.meters.remade.connect(lambda: basics.tab_in_order(self))
        options.addRow(self.meters)
        catalog = call.desk.catalog
        for factor in catalog.factors.values():
            self._add([price_input(call, factor)], prices)
            is_allowed = call.desk.policy.allows_price(factor.name, catalog)
            self.fields[-1].control.setEnabled(is_allowed or self.fields[-1].has_value)
        note = "These hold for this call alone. A price of gas may be twelve, January to December."
        if not call.desk.policy.price_overrides:
            note = "Your administrator allows only a gas price from the caller's bill or contract."
        page = basics.column(
            basics.label("Options", "heading"),
            options,
            basics.label("Prices", "heading"),
            basics.label(note, "quiet", True),
            prices,
            None,
            margin=10,
        )
        body = basics.scrolling(basics.panel(page))
        self.setLayout(
            basics.column(body, basics.row(None, basics.button("Done", self.accept)), margin=10)
        )

    def _add(self, inputs: Iterable[Input], form: QFormLayout) -> None:
        for asked in inputs:
            field = InputField(self.call, asked)
            field.add_to(form)
            self.fields.append(field)
