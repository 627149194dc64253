"""The frame of every change to the catalog: a form, its effect as it is typed, and Save."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from desktop.services.catalog_change import Change
from desktop.text.inputs import Input
from desktop.window.forms.builder import Data, RecordForm
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from rates_db.base.errors import InputError
from rates_db.model.contents import Contents
from rates_db.storage.catalog.store import CatalogStore
from rates_db.storage.catalog.tables import Entry

_PAUSE_MILLISECONDS = 300
_SIDE_WIDTH = 456


def confirms_discard(form: QWidget) -> bool:
    """Whether the user, once asked, gives up what was typed in a form."""
    text = "Discard what you have entered? It has not been saved."
    return prompts.ask(form, "Discard", text, "Discard", "Keep editing") == "Discard"


class ChangeDialog(prompts.Dialog):
    """A form for one change to the catalog. Its `make` gives the change, or raises InputError."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        store: CatalogStore,
        who: str,
        size: tuple[int, int] = (760, 560),
    ) -> None:
        super().__init__(parent, title, *size)
        self.store, self.who = store, who
        self.make: Callable[[], Contents | Entry] = Contents
        self.expects_gas = False
        self.past: Sequence[Entry] = ()
        """For an import, the entries that the catalog has held."""
        self.change: Change | None = None
        self.is_edited = False
        self._top, self.body = basics.column(), basics.column()
        self.reason = QLineEdit(placeholderText="The filing, the notice, or what was wrong")
        self.view = ExhibitView("The change and its effect")
        self.sure = basics.named(
            QCheckBox("I have checked these prices, and they are right"), "Confirm the prices"
        )
        self.sure.hide()
        self._doubts: list[str] = []
        self.save_button = basics.button("Save", self.save, "primary")
        self.timer = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self.timer.timeout.connect(self.review)
        self.timer.start(0)
        self.reason.textEdited.connect(self.review_soon)
        reason = basics.row(basics.label_for("Source or reason", self.reason), self.reason)
        cancel = basics.button("Cancel", self.reject)
        self.foot = basics.row(self.sure, None, self.save_button, cancel)
        self._effect = basics.panel(basics.column(self.view, margin=2), "card")
        self._effect.setMinimumHeight(150)
        self.page = basics.column(self._top, self.body, reason, self._effect)
        self.page.setStretch(3, 1)
        self._across = basics.row(self.page, spacing=10)
        self.setLayout(basics.column(self._across, self.foot, margin=10))

    def put_effect_beside(self, above: QWidget) -> None:
        """Move the change's effect to a column on the right, under another widget."""
        self.page.removeWidget(self._effect)
        self.page.setStretch(1, 1)
        side = basics.column(above, self._effect)
        side.setStretch(0, 3)
        side.setStretch(1, 2)
        panel = basics.panel(side)
        self._across.addWidget(panel)
        panel.setFixedWidth(min(_SIDE_WIDTH, self.width() * 35 // 100))

    def ask_for(self, *inputs: Input, given: Data | None = None) -> RecordForm:
        """Put a form for some inputs at the top, and return it."""
        self.form = form = RecordForm(given, inputs)
        form.changed.connect(self.review_soon)
        self._top.addWidget(form)
        basics.tab_in_order(self)
        form.setFocus()
        return form

    def review_soon(self) -> None:
        self.is_edited = True
        self.timer.start(_PAUSE_MILLISECONDS)

    def review(self) -> None:
        """Make the change as it is typed, and show its effect or what is wrong with it."""
        self.timer.stop()
        try:
            self.change = Change(self.store, self.make(), self.past, self.expects_gas)
            self.view.show_exhibit(self.change.review())
        except InputError as error:
            self.change = None
            self.view.show_message(str(error), "fault" if self.is_edited else "quiet")
        doubts = [*self.change.doubts, *self.change.undoes] if self.change else []
        self.sure.setVisible(bool(doubts))
        if doubts != self._doubts:
            self._doubts = doubts
            self.sure.setChecked(False)

    def save(self) -> None:
        if self.timer.isActive() or self.change is None:
            self.review()
        with prompts.telling(self, "Nothing was saved"):
            if self.change is None:
                raise InputError(self.view.accessibleDescription())
            self.change.save(self.who, self.reason.text(), self.sure.isChecked())
            self.accept()

    def reject(self) -> None:
        if not self.is_edited or confirms_discard(self):
            super().reject()
