"""A PDF bill beside the figures that were read from it, for the representative to confirm."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QCheckBox, QFormLayout, QLineEdit, QWidget

from desktop.draft.pdf_bill import TypedBill, confirmed, gas_factor_of, take_bill, typed_bill
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.dialogs.bill_page import BillPage
from desktop.window.inputs.price_inputs import gas_inputs, price_input
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError
from rates_db.usage.pdf.document import Picture, picture_of
from rates_db.usage.pdf.model import UNITS, Figure, Period, Proposal
from rates_db.usage.pdf.page import Box

_FORM_WIDTH = 330
_UNITS = [(unit, UNIT_NAMES[unit]) for unit in UNITS]


class BillDialog(prompts.Dialog):
    taken = Signal(int)
    """How many bills went into the call."""

    def __init__(
        self, parent: QWidget, name: str, content: bytes, proposal: Proposal, call: Call
    ) -> None:
        super().__init__(parent, f"Check the bill {name}", 1140, 720)
        self.content, self.proposal, self.call = content, proposal, call
        self.boxes: dict[QWidget, tuple[Box, ...]] = {}
        self._pictures: dict[int, Picture] = {}
        self._pointed: tuple[Box, ...] = ()
        self.page = BillPage()
        count = len(proposal.turns)
        pages = DropDown([(at, f"Page {at + 1} of {count}") for at in range(count)], letters=12)
        self.pages = basics.named(pages, "Page")
        self.pages.activated.connect(self._show_page)
        self.fault = basics.label("", "fault", wrap=True)
        self.fault.hide()
        self.use = basics.button("Use these figures", self._take, "primary")
        self.use.setDefault(True)
        form = self._form(typed_bill(proposal))
        fields = basics.scrolling(basics.panel(basics.column(form, None, margin=6)))
        fields.setFixedWidth(_FORM_WIDTH)
        advice = "Check each figure against its mark on the page. What was not sure is blank."
        self.setLayout(
            basics.column(
                basics.label(advice, wrap=True),
                basics.row(fields, basics.column(basics.row(self.pages, None), self.page)),
                self.fault,
                basics.row(None, self.use, basics.button("Cancel", self.reject)),
                margin=10,
            )
        )
        basics.tab_in_order(self)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)
        self._follow(None, self.start)
        self._show_page()
        self.start.setFocus()

    def _form(self, typed: TypedBill) -> QFormLayout:
        form, proposal = basics.form_layout(), self.proposal

        def add(label: str, control: QWidget) -> None:
            form.addRow(basics.label_for(label, control), control)

        def field(label: str, text: str, source: Figure | Period | None) -> QLineEdit:
            control = QLineEdit(text, placeholderText="not read" if source is None else "")
            self.boxes[control] = source.boxes if source else ()
            add(label, control)
            return control

        self.start = field("From", typed.start, proposal.period)
        self.end = field("To (read date)", typed.end, proposal.period)
        self.used = field("Usage", typed.used, proposal.used)
        self.unit = DropDown([(None, "Choose"), *_UNITS], typed.unit)
        add("Unit", self.unit)
        self.is_estimated = QCheckBox("Estimated reading")
        self.is_estimated.setChecked(typed.is_estimated)
        form.addRow("", self.is_estimated)
        self.charges = field("Current charges, $", typed.charges, proposal.charges)
        self.gas_price = field("Gas price, $ a unit", typed.gas_price, proposal.gas_price)
        self.price_of = self._price_choices()
        add("Use that price as", self.price_of)
        self.past_unit = DropDown(_UNITS, typed.history_unit)
        if proposal.history:
            form.addRow(basics.label("Past months", "heading"))
            add("Their unit", self.past_unit)
        self.past = [
            field(wording().month(month.month), text, month.used)
            for month, text in zip(proposal.history, typed.history, strict=True)
        ]
        return form

    def _price_choices(self) -> DropDown:
        catalog = self.call.desk.catalog
        names = [each.key for each in gas_inputs(self.call)]
        choices = [(name, price_input(self.call, catalog.factors[name]).label) for name in names]
        likely = gas_factor_of(self.call.draft, catalog)
        return DropDown([*choices, (None, "Do not use it")], likely if likely in names else None)

    def _follow(self, old: QWidget | None, new: QWidget | None) -> None:
        """Turn to the figure whose field has the focus."""
        if new is None or new not in self.boxes:
            return
        self._pointed = self.boxes[new]
        if self._pointed:
            self.pages.choose(self._pointed[0].page)
        self._show_page()

    def _show_page(self) -> None:
        at = self.pages.currentIndex()
        if at not in self._pictures:
            draw = partial(picture_of, self.content, at, self.proposal.turns[at])
            run_job(self, lambda _: draw(), partial(self._keep, at), self._show_fault)
            return
        marks = {box for boxes in self.boxes.values() for box in boxes if box.page == at}
        self.page.show_picture(self._pictures[at], list(marks))
        self.page.point_to([box for box in self._pointed if box.page == at])

    def _keep(self, at: int, picture: Picture) -> None:
        self._pictures[at] = picture
        if at == self.pages.currentIndex():
            self._show_page()

    def _show_fault(self, error: InputError) -> None:
        self.fault.setText(str(error))
        self.fault.show()
        basics.announce(self, str(error))

    def _take(self) -> None:
        typed = TypedBill(
            self.start.text(),
            self.end.text(),
            self.used.text(),
            self.unit.value(),
            self.charges.text(),
            self.gas_price.text(),
            tuple(field.text() for field in self.past),
            self.past_unit.value(),
            self.is_estimated.isChecked(),
        )
        try:
            bill = confirmed(self.proposal, typed)
            draft = take_bill(self.call.draft, bill, self.price_of.value(), self.call.desk.catalog)
        except InputError as error:
            self._show_fault(error)
            return
        self.call.change(draft)
        self.taken.emit(len(bill.history) + 1)
        self.accept()
