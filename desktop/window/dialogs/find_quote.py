"""Finding a quote, and everything that can be done with one."""

from datetime import date
from functools import partial
from typing import Literal

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QInputDialog,
    QLineEdit,
    QTextEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from desktop.exhibits.model import shown
from desktop.services import stored_quote
from desktop.services.quote_list import Listed, due_quotes, export_quotes, listed
from desktop.text.call_note import summary_of
from desktop.window.call.mailing import open_draft
from desktop.window.call.quoting import Quoting
from desktop.window.dialogs.wrap_up import Recorder, WrapUp
from desktop.window.widgets import basics, printing, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from desktop.window.widgets.jobs import run_job
from rates_db.base.dates import DAY
from rates_db.base.files import write_bytes
from rates_db.base.progress import Progress
from rates_db.storage.quotes.deletion_notes import REASONS
from rates_db.storage.quotes.record import Heading, Quote

MOST_LISTED = 200
Scope = Literal["all", "mine", "everyone"]
_SCOPES = (
    ("all", "All quotes"),
    ("mine", "My call-backs due"),
    ("everyone", "Everyone's call-backs due"),
)
_COLUMNS = (
    "Number",
    "Date",
    "Name",
    "Account",
    "Representative",
    "Rate",
    "Amount",
    "Outcome",
    "Prices overridden",
    "Call back on",
    "Phone",
)
_NARROW = 1000
_CALL_BACK = ("Call back on", "Phone")
_SHOWN = {
    ("quotes", "wide"): tuple(name for name in _COLUMNS if name not in _CALL_BACK),
    ("quotes", "narrow"): ("Number", "Date", "Name", "Rate", "Outcome"),
    ("due", "wide"): ("Number", "Name", "Account", "Representative", "Outcome", *_CALL_BACK),
    ("due", "narrow"): ("Name", "Account", "Outcome", *_CALL_BACK),
}
"""The columns of each kind of list, at each width."""


class _Row(QTreeWidgetItem):
    def __init__(self, listed: Listed) -> None:
        self.listed, cells = listed, listed.cells()
        if listed.choice:
            cells["Rate"] = listed.choice.name or listed.choice.title
        super().__init__([shown(cells[name]) for name in _COLUMNS])
        self.setTextAlignment(_COLUMNS.index("Amount"), basics.RIGHT)
        self.keys = [listed.sort_key(name) for name in _COLUMNS]

    def __lt__(self, other: QTreeWidgetItem) -> bool:
        column = self.treeWidget().sortColumn()
        return isinstance(other, _Row) and bool(self.keys[column] < other.keys[column])


class FindQuote(prompts.Dialog):
    def __init__(
        self,
        parent: QWidget,
        quoting: Quoting,
        record: Recorder,
        words: str = "",
        scope: Scope = "all",
    ) -> None:
        super().__init__(parent, "Find quote", 1180, 620)
        self.quoting, self.call, self.desk = quoting, quoting.call, quoting.desk
        self._record = record
        self.quote: Quote | None = None
        self.search = QLineEdit(words)
        self.search.setPlaceholderText("Number, name, account, phone, address or date")
        self.search.installEventFilter(self)
        self.scope = basics.named(basics.DropDown(_SCOPES, scope, 19), "Which quotes")
        self.list = basics.named(QTreeWidget(), "Quotes found")
        self.list.setRootIsDecorated(False)
        self.list.setHeaderLabels(_COLUMNS)
        header = self.list.header()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(header.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(_COLUMNS.index("Name"), header.ResizeMode.Stretch)
        self.list.setSortingEnabled(True)
        self.detail = basics.named(QTextEdit(readOnly=True, tabChangesFocus=True), "The quote")
        self.count = basics.label(style="quiet")
        self.quote_buttons = [
            basics.button("&Wrap up…", self.record_outcome),
            basics.button("&Reopen", self.reopen),
            basics.button("Re&quote today", self.requote),
            basics.button("Re&print…", self.reprint),
            basics.button("&Save PDF…", self.save),
            basics.button("&E-mail", self.email),
            basics.button("&Copy note", self.copy_note),
        ]
        deleting = []
        if self.desk.policy.deletion:
            deleting.append(basics.button("&Delete…", self.delete))
            deleting.append(basics.button("Purge by &age…", self.purge))
        export = basics.button("E&xport the list…", self.export)
        top = basics.row(
            basics.label_for("Search", self.search), self.search, self.scope, self.count
        )
        rows = (basics.row(*self.quote_buttons, None), basics.row(export, None, *deleting))
        self.setLayout(basics.column(top, self.list, self.detail, *rows, margin=10))
        self.search.textChanged.connect(self.refresh)
        self.search.returnPressed.connect(self.reopen)
        self.list.currentItemChanged.connect(self._select)
        self.list.itemActivated.connect(self.reopen)
        self.scope.currentIndexChanged.connect(self._take_scope)
        for keys in ("F12", "Alt+O"):
            QShortcut(QKeySequence(keys), self, self.record_outcome)
        QShortcut(QKeySequence("F9"), self, self.copy_note)
        self._take_scope()

    def _take_scope(self) -> None:
        if self.scope.value() == "all":
            self.list.sortByColumn(_COLUMNS.index("Date"), Qt.SortOrder.DescendingOrder)
        else:
            self.list.sortByColumn(_COLUMNS.index("Call back on"), Qt.SortOrder.AscendingOrder)
        self._show_columns()
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_columns()
        super().resizeEvent(event)

    def _show_columns(self) -> None:
        kind = "quotes" if self.scope.value() == "all" else "due"
        wanted = _SHOWN[kind, "narrow" if self.width() < _NARROW else "wide"]
        for column, name in enumerate(_COLUMNS):
            self.list.setColumnHidden(column, name not in wanted)

    def _found(self, words: str, scope: Scope, most: int | None = None) -> list[Heading]:
        """The quotes that a search finds, from this desk's own index."""
        if scope == "all":
            return self.desk.quotes.search(words, most)
        return due_quotes(self.desk, words, self.desk.user if scope == "mine" else None)[:most]

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The arrow keys move through the list while the cursor stays in the search box."""
        if isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            QApplication.sendEvent(self.list, event)
            return True
        return False

    def refresh(self) -> None:
        self.list.clear()
        found: list[Listed] = []
        with prompts.telling(self, "The quotes cannot be read"):
            headings = self._found(self.search.text(), self.scope.value(), MOST_LISTED)
            found = listed(self.desk, headings)
        self.list.addTopLevelItems([_Row(each) for each in found])
        is_cut = len(found) == MOST_LISTED
        end = "newest" if self.scope.value() == "all" else "oldest"
        self.count.setText(f"The {end} {MOST_LISTED}" if is_cut else f"{len(found)} found")
        first = self.list.topLevelItem(0)
        if first:
            self.list.setCurrentItem(first)
        else:
            self._select()

    def _chosen(self) -> Listed | None:
        item = self.list.currentItem()
        return item.listed if isinstance(item, _Row) else None

    def _heading(self) -> Heading | None:
        chosen = self._chosen()
        return chosen.heading if chosen else None

    def _select(self) -> None:
        heading = self._heading()
        self._show(None, summary_of(heading) if heading else "")
        if heading is None:
            return
        catalog = self.desk.catalog

        def fetch(_: Progress) -> tuple[Quote, str]:
            quote = self.desk.open_quote(heading)
            twice = len(self.desk.quotes.numbered(heading.number)) > 1
            warning = "Another quote has this number too. Go by the name.\n" if twice else ""
            (since,) = listed(self.desk, [heading])
            description = stored_quote.describe(quote, catalog, date.today())
            return quote, warning + since.sequel + description

        def show(quote: Quote | None, text: str) -> None:
            if self._heading() == heading:
                self._show(quote, text)

        run_job(
            self,
            fetch,
            lambda found: show(*found),
            lambda error: show(None, f"{error.problems[0].text}\n{summary_of(heading)}"),
        )

    def _show(self, quote: Quote | None, text: str) -> None:
        self.quote = quote
        self.detail.setPlainText(text)
        for each in self.quote_buttons:
            each.setEnabled(quote is not None)

    def reopen(self) -> None:
        if self.quote:
            self.quoting.reopen(self.quote, keep_date=True)
            self.accept()

    def requote(self) -> None:
        """Reopen the quote at today's prices, and show what has moved since it was issued."""
        quote = self.quote
        if quote is None:
            return
        with prompts.telling(self, "It cannot be priced today"):
            moved = stored_quote.what_moved(quote, self.desk.catalog, date.today())
            self.quoting.reopen(quote, keep_date=False)
            dialog = prompts.Dialog(self.parentWidget() or self, "What moved", 820, 380)
            view = ExhibitView("What moved")
            view.show_exhibit(moved, titled=True)
            foot = basics.row(None, basics.button("Close", dialog.accept, "primary"))
            dialog.setLayout(basics.column(view, foot, margin=10))
            self.accept()
            dialog.open()

    def reprint(self) -> None:
        quote = self.quote
        if quote is None:
            return
        with prompts.telling(self, "Nothing was printed"):
            printer = printing.choose_printer(self, self.desk.settings.printer)
            if printer:
                printing.print_pdf(quote.pdf, printer)

    def save(self) -> None:
        quote = self.quote
        if quote is None:
            return
        with prompts.telling(self, "It was not saved"):
            path = prompts.file_to_save(self, "Save PDF", stored_quote.pdf_name(quote))
            if path:
                write_bytes(path, quote.pdf)

    def email(self) -> None:
        with prompts.telling(self, "No e-mail was opened"):
            if self.quote:
                open_draft(self.desk, self.quote)

    def copy_note(self) -> None:
        chosen = self._chosen()
        if chosen:
            QGuiApplication.clipboard().setText(chosen.call_note)

    def record_outcome(self) -> None:
        chosen = self._chosen()
        if chosen:
            with prompts.telling(self, "The quote cannot be read"):
                dialog = WrapUp(self, self.quoting, [chosen], self._record)
                dialog.accepted.connect(self.refresh)
                dialog.open()

    def export(self) -> None:
        """Write every quote that the search finds, and not only those that are listed."""
        path = prompts.file_to_save(self, "Export the list", "Quotes.xlsx")
        if path:
            words, by = self.search.text(), _COLUMNS[self.list.sortColumn()]
            scope = self.scope.value()
            descending = self.list.header().sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
            run_job(
                self,
                lambda _: export_quotes(self.desk, self._found(words, scope), path, by, descending),
                lambda count: self.count.setText(f"{count:,} written to {path.name}"),
                partial(prompts.show_error, self, "The list was not exported"),
                "Exporting",
            )

    def delete(self) -> None:
        heading = self._heading()
        if heading is None:
            return
        theirs = self.desk.quotes.of_customer(heading)
        choices = {"Delete this quote": [heading]}
        if len(theirs) > 1:
            choices[f"Delete all {len(theirs)} of this customer's"] = theirs
        who = ", ".join(filter(None, (heading.name, heading.account))) or "no name"
        text = (
            f"Quote {heading.number} ({who}) will be deleted from every desk. This cannot be "
            "undone. Its number is kept, with your name and the time."
        )
        reason = basics.named(basics.DropDown([("", "None given"), *REASONS.items()]), "Reason")
        why = basics.panel(basics.row(basics.label_for("Reason", reason), reason, None))
        answer = prompts.ask(self, "Delete", text, *choices, "Cancel", extra=why)
        self._delete(choices.get(answer or "", []), reason=reason.value())

    def purge(self) -> None:
        days, accepted = QInputDialog.getInt(
            self, "Purge by age", "Delete quotes older than, in days:", 730, 1, 36500
        )
        if not accepted:
            return
        old = self.desk.quotes.issued_before(date.today() - days * DAY)
        text = f"{len(old):,} quotes will be deleted from every desk. This cannot be undone."
        if prompts.ask(self, "Purge by age", text, "Delete", "Cancel") == "Delete":
            self._delete(old, by_age=True)

    def _delete(self, headings: list[Heading], by_age: bool = False, reason: str = "") -> None:
        with prompts.telling(self, "The deletion was not finished"):
            self.desk.delete_quotes(headings, by_age, reason)
            if headings and not by_age and not self.desk.quotes.of_customer(headings[0]):
                self.call.forget_customer(headings[0])
        self.refresh()
