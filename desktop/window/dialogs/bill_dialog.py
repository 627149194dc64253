"""A PDF bill beside the figures that were read from it, for the representative to confirm."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QApplication, QCheckBox, QFormLayout, QLineEdit, QWidget

from desktop.draft.pdf_bill import (
    FieldError,
    TypedBill,
    confirmed,
    gas_factor_of,
    take_bill,
    typed_bill,
)
from desktop.exhibits.usage import UNIT_NAMES
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.dialogs.bill_page import BillPage
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError
from rates_db.usage.pdf.document import Picture, picture_of
from rates_db.usage.pdf.model import UNITS, Figure, Period, Proposal, Seller
from rates_db.usage.pdf.page import Box
from rates_db.usage.pdf.proposal import usage_of

_FORM_WIDTH = 330
_UNITS = [(unit, UNIT_NAMES[unit]) for unit in UNITS]
_SELLERS: dict[Seller, str] = {"utility": "The utility's gas", "supplier": "The caller's supplier"}
_UNCHOSEN = "unchosen"


def _about_past_months(bill: Proposal) -> str:
    """A note that no past months were read, or that the chart will name them otherwise."""
    if not bill.history:
        return "None were read. If the bill shows them, type them in the usage grid afterward."
    usage = usage_of(bill)
    if usage is None or usage.chosen is None:
        return ""
    printed, charted = bill.history[-1].month, usage.chosen.bills[-2].month
    if printed == charted:
        return ""
    month = wording().month
    return (
        f"The bill's {month(printed)} is {month(charted)} in our chart, "
        "which names a bill for the month that most of its days are in."
    )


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

        def note(text: str) -> None:
            form.addRow(basics.label(text, "quiet", wrap=True))

        self.start = field("From", typed.start, proposal.period)
        self.end = field("To", typed.end, proposal.period)
        self.counts_both = QCheckBox("Both dates are billed days")
        self.counts_both.setChecked(typed.counts_both_dates)
        if typed.counts_both_dates:
            form.addRow(self.counts_both)
            note("So the usage grid will show the next day as the read date.")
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
        form.addRow(basics.label("Past months", "heading"))
        about_past = _about_past_months(proposal)
        if about_past:
            note(about_past)
        if proposal.history:
            add("Their unit", self.past_unit)
        self.past = [
            field(wording().month(month.month), text, month.used)
            for month, text in zip(proposal.history, typed.history, strict=True)
        ]
        return form

    def _price_choices(self) -> DropDown:
        """The list of sellers whose gas price this desk may set."""
        desk, choices = self.call.desk, list[tuple[str | None, str]]()
        for seller, name in _SELLERS.items():
            factor = gas_factor_of(seller, self.call.draft, desk.catalog)
            if factor and desk.policy.allows_price(factor, desk.catalog):
                choices.append((seller, name))
        choices = [(_UNCHOSEN, "Choose"), *choices, (None, "Do not use it")]
        return DropDown(choices, self.proposal.seller or _UNCHOSEN)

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
        if isinstance(error, FieldError):
            field = error.field
            self._mark(self.past[field] if isinstance(field, int) else getattr(self, field))

    def _mark(self, wrong: QWidget) -> None:
        for control in (*self.boxes, self.unit, self.price_of):
            control.setProperty("faulty", control is wrong)
            control.style().polish(control)
        wrong.setFocus()

    def _take(self) -> None:
        """Put the confirmed bills into the call, or point out the figure that is wrong."""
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
            self.counts_both.isChecked(),
        )
        try:
            bill = confirmed(self.proposal, typed)
            seller = self.price_of.value()
            if bill.gas_price and seller == _UNCHOSEN:
                text = "Choose whose gas price this is. A supplier is named beside its charges."
                raise FieldError("price_of", text)
            draft = take_bill(self.call.draft, bill, seller, self.call.desk.catalog)
        except InputError as error:
            self._show_fault(error)
            return
        self.call.change(draft)
        self.taken.emit(len(bill.history) + 1)
        self.accept()
