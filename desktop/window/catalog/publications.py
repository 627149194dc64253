"""The share's history: each published catalog, what it changed, and the way back to it."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from desktop.exhibits.model import Exhibit
from desktop.services import publications
from desktop.services.desk import Desk
from desktop.services.publications import Listed
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError


class PublicationsDialog(prompts.Dialog):
    restored = Signal()
    """An earlier catalog has become the draft."""

    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, "Publications", 900, 640)
        self.desk, self.listed = desk, list[Listed]()
        self.list = basics.named(QTreeWidget(), "Published catalogs")
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels(publications.HEADINGS)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.against, self.view = DropDown(letters=14), ExhibitView("What changed")
        self.restore_button = basics.button("&Make this the draft…", self.restore)
        self.restore_button.setEnabled(False)
        choice = basics.row(
            basics.label_for("Show its changes from", self.against), self.against, None
        )
        changes = basics.panel(basics.column(self.view, margin=2), "card")
        foot = basics.row(self.restore_button, None, basics.button("Close", self.accept))
        page = basics.column(self.list, choice, changes, foot, margin=10)
        page.setStretch(0, 2)
        page.setStretch(2, 3)
        self.setLayout(page)
        self.list.currentItemChanged.connect(self._select)
        self.against.activated.connect(self._compare)
        self.view.show_message("Reading the share…")
        run_job(self, partial(publications.list_publications, desk), self._fill, self._show_error)

    def _show_error(self, error: InputError) -> None:
        self.view.show_message(str(error), "fault")

    def _fill(self, listed: list[Listed]) -> None:
        self.listed = listed
        items = [QTreeWidgetItem(self.list, publications.cells_of(each)) for each in listed]
        if items:
            self.list.setCurrentItem(items[0])
        else:
            self.view.show_message("Nothing has been published.")

    @property
    def chosen(self) -> Listed:
        return self.listed[self.list.currentIndex().row()]

    def _select(self) -> None:
        chosen = self.chosen
        others = [each.number for each in self.listed if each is not chosen and not each.error]
        before = max((number for number in others if number < chosen.number), default=None)
        self.against.offer([(number, f"Catalog {number}") for number in others], before)
        self.restore_button.setEnabled(not chosen.error)
        self._compare()

    def _compare(self) -> None:
        chosen = self.chosen
        if chosen.error or not self.against.count():
            self.view.show_message(chosen.error or "There is no other catalog to compare it with.")
            return
        pair = (self.against.value(), chosen.number)

        def show(exhibit: Exhibit) -> None:
            if pair == (self.against.value(), self.chosen.number):
                self.view.show_exhibit(exhibit, titled=True)

        run_job(self, lambda _: publications.difference(self.desk, *pair), show, self._show_error)

    def restore(self) -> None:
        number = self.chosen.number
        text = (
            f"Catalog {number} will become your draft, in place of any changes that you have not "
            "published. No desk uses it until you publish it."
        )
        if prompts.ask(self, "Restore", text, "Make it the draft", "Cancel") == "Make it the draft":
            work = partial(publications.restore_publication, self.desk, number)
            run_job(self, lambda _: work(), self._restored, self._show_error, "Restoring")

    def _restored(self, _: Exhibit) -> None:
        self.restored.emit()
        self.accept()
