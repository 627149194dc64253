"""The tariff editor: its parts as on the sheet, a form for the one chosen, and a typical bill."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QMenu,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from desktop.window.catalog.change_dialog import ChangeDialog
from desktop.window.catalog.entry_forms import EntryForm, EntryKind
from desktop.window.catalog.forms.charges import CHARGE_KINDS
from desktop.window.catalog.forms.tariff_parts import TEST_KINDS
from desktop.window.catalog.tariff_draft import HEADING, PartIndex, TariffDraft
from desktop.window.catalog.typical_bill import TypicalBill
from desktop.window.forms.builder import Data, RecordForm
from desktop.window.widgets import basics, prompts, theme
from rates_db.base.files import write_bytes
from rates_db.model.contents import Contents
from rates_db.storage.catalog.files import tariff_text

_THREE_ACROSS = 1200
"""The least width at which the parts, the form and the bill fit side by side."""
_LISTS = {"charges": "Charges", "tests": "Who may take it", "conditions": "Conditions"}


class TariffEditor(QWidget):
    def __init__(self, dialog: ChangeDialog, draft: TariffDraft) -> None:
        super().__init__()
        self.dialog, self.draft, self.part = dialog, draft, HEADING
        self.items: dict[PartIndex, QTreeWidgetItem] = {}
        self.outline = basics.named(QTreeWidget(columnCount=2), "The parts of the tariff")
        self.outline.setHeaderHidden(True)
        self.outline.setRootIsDecorated(False)
        self.outline.setIndentation(8)
        self.outline.header().setStretchLastSection(False)
        self.outline.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.outline.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.outline.currentItemChanged.connect(self._choose)
        self.page = basics.scrolling(QWidget())
        self.add_menu = self._add_menu()
        add = basics.named(QPushButton("&Add", autoDefault=False), "Add")
        add.setMenu(self.add_menu)
        self.tools = {
            "Copy": basics.button("Copy", lambda: self._show(draft.copy(self.part))),
            "Remove": basics.button("Remove", lambda: self._show(draft.remove(self.part))),
            "Up": basics.button("Up", lambda: self._show(draft.move_up(self.part))),
        }
        side = basics.column(self.outline, basics.row(add, *self.tools.values(), spacing=3))
        card = basics.panel(basics.column(self.page, margin=2), "card")
        if dialog.width() < _THREE_ACROSS:
            self.outline.setMaximumHeight(150)
            stacked = basics.column(side, card)
            stacked.setStretch(1, 1)
            self.setLayout(stacked)
        else:
            self.outline.setFixedWidth(300)
            self.setLayout(basics.row(side, card))
        self.bill = TypicalBill(draft)
        dialog.body.addWidget(basics.label(draft.description, "heading", wrap=True))
        dialog.body.addWidget(self, 1)
        dialog.put_effect_beside(self.bill)
        dialog.foot.insertWidget(0, basics.button("Save as a proposal…", self.save_as_proposal))
        dialog.save_button.setDefault(False)  # Enter in a field must not save half a sheet.
        dialog.make = lambda: Contents(tariffs=(draft.checked()[0],))
        dialog.expects_gas = True
        self._show(HEADING)
        dialog.is_edited = False

    def _add_menu(self) -> QMenu:
        menu = QMenu(self)

        def offer(to: QMenu, name: str, key: str, start: Data) -> None:
            to.addAction(
                name, lambda: self._show(self.draft.add(key, self.draft.in_billing_unit(start)))
            )

        role = self.draft.data.get("role", "rate")
        for kind in CHARGE_KINDS:
            offer(menu, kind.name, "charges", kind.start(role == "tax"))
        menu.addSeparator()
        if role == "rate":
            tests = menu.addMenu("Who may take it")
            for test, name in TEST_KINDS.items():
                offer(tests, name, "tests", {"test": test, "clause": "Availability"})
            offer(menu, "A condition", "conditions", {})
        menu.addAction("A question, to the catalog…", partial(self._add_entry, "question"))
        menu.addAction("A factor, to the catalog…", partial(self._add_entry, "factor"))
        return menu

    def _add_entry(self, kind: EntryKind) -> None:
        """Add something that a charge needs, without leaving the tariff."""
        dialog = ChangeDialog(self.dialog, f"Add a {kind}", self.dialog.store, self.dialog.who)
        EntryForm(dialog, self.draft.catalog, kind)
        dialog.accepted.connect(self._renew_catalog)
        dialog.open()

    def _renew_catalog(self) -> None:
        self.draft.catalog = self.dialog.store.catalog()
        self._show(self.part)

    def _show(self, part: PartIndex) -> None:
        """List the parts anew, and open one."""
        self.outline.blockSignals(True)
        self.outline.clear()
        self.items = {HEADING: QTreeWidgetItem(self.outline)}
        for key, title in _LISTS.items():
            entries = self.draft.data.get(key)
            if entries:
                group = QTreeWidgetItem(self.outline, [title])
                group.setFlags(Qt.ItemFlag.ItemIsEnabled)
                group.setFont(0, theme.font(bold=True))
                for at in range(len(entries)):
                    self.items[PartIndex(key, at)] = QTreeWidgetItem(group)
        self.outline.expandAll()
        self.outline.setCurrentItem(self.items[part])
        self.outline.blockSignals(False)
        for each in self.items:
            self._name(each)
        self._open(part)
        self.form.setFocus()
        box = self.form.focusWidget()
        if isinstance(box, QLineEdit):
            box.selectAll()
        self._changed()

    def _name(self, part: PartIndex) -> None:
        item, (name, price) = self.items[part], self.draft.line_of(part)
        item.setText(0, name)
        item.setToolTip(0, basics.tooltip(name))
        item.setText(1, price)
        item.setTextAlignment(1, basics.RIGHT)
        item.setFirstColumnSpanned(not price)

    def _choose(self, chosen: QTreeWidgetItem | None) -> None:
        for part, item in self.items.items():
            if item is chosen:
                self._open(part)

    def _open(self, part: PartIndex) -> None:
        self.part = part
        self.form = RecordForm(self.draft.record(part), self.draft.inputs(part))
        self.form.changed.connect(self._take)
        self.page.setWidget(basics.panel(basics.column(self.form, None, margin=8), "sheet"))
        self.tools["Copy"].setEnabled(part != HEADING)
        self.tools["Remove"].setEnabled(part != HEADING)
        self.tools["Up"].setEnabled(part.at > 0)
        basics.tab_in_order(self.dialog)

    def _take(self) -> None:
        record = self.form.value()
        if self.draft.changes_tax(self.part, record):
            # Not at once: the list that was just used is still handling that key or click.
            QTimer.singleShot(0, self, self._show_exemption)
        self.draft.put(self.part, record)
        self._name(self.part)
        self._changed()

    def _show_exemption(self) -> None:
        """Open the charge again, since who pays it has changed with its part of the bill."""
        self._open(self.part)
        self.form.controls["group"].setFocus()

    def _changed(self) -> None:
        self.bill.refresh()
        self.dialog.review_soon()

    def save_as_proposal(self) -> None:
        """Write the tariff to a file for a rate case, and leave the catalog as it is."""
        with prompts.telling(self, "The proposal was not saved"):
            tariff, _ = self.draft.checked()
            path = prompts.file_to_save(self, "Save as a proposal", f"Proposed {tariff.code}.toml")
            if path:
                write_bytes(path, tariff_text(tariff).encode())
                prompts.remember(self, "proposal", path)
                text = (
                    f"It is saved as {path.name}, and the catalog is not changed. For its typical "
                    "bills and its impact, choose Present against proposed."
                )
                prompts.ask(self, "Proposal saved", text, "OK")
                self.dialog.is_edited = False
                self.dialog.reject()
