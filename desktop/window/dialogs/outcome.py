"""Recording what came of a call."""

from collections.abc import Callable, Sequence
from itertools import islice
from typing import get_args

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QWidget

from desktop.services.desk import LONGEST_OUTCOME_NOTE
from desktop.services.quote_choices import QuoteChoices, choices_of_comparison, choices_of_quote
from desktop.services.quote_list import Listed
from desktop.window.call.state import Call
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.jobs import run_job
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.storage.quotes.outcome_note import AcceptedChoice, Outcome
from rates_db.storage.quotes.record import Heading

_OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
_DIGITS = 9

Recorder = Callable[[Heading | None, Outcome, str, bool, AcceptedChoice | None], None]
"""Takes the quote (None for a new one), the outcome, the note, whether the conditions were read
out, and the choice that was accepted."""


def _named(quote: Listed | None) -> str:
    if quote is None:
        return "A new quote, of this call as it stands"
    heading = quote.heading
    parts = (f"{heading.number} of {us_date(heading.issued_at)}", quote.rate, quote.standing)
    return ", ".join(filter(None, parts))


class OutcomeDialog(prompts.Dialog):
    def __init__(
        self, parent: QWidget, call: Call, quotes: Sequence[Listed | None], record: Recorder
    ) -> None:
        """`quotes` are those that the outcome may be for, the likeliest first."""
        super().__init__(parent, "Outcome")
        self.call, self.desk, self.record = call, call.desk, record
        self._choices: QuoteChoices | None = None
        """None while they are being read from the share."""
        self._why_no_choices = ""
        self.quote = basics.DropDown([(each, _named(each)) for each in quotes], quotes[0], 44)
        self.quote.setEnabled(len(quotes) > 1)
        self.outcomes = basics.named(QListWidget(), "What came of it")
        self.outcomes.addItems([each.capitalize() for each in _OUTCOMES])
        self.outcomes.setSpacing(2)
        self.outcomes.setFixedHeight(len(_OUTCOMES) * (self.outcomes.sizeHintForRow(0) + 5) + 8)
        self.outcomes.installEventFilter(self)
        self.choice = basics.DropDown([(None, "")], letters=44)
        self.note = QLineEdit(maxLength=LONGEST_OUTCOME_NOTE, placeholderText="Optional")
        self.read_out = basics.named(QCheckBox("The &conditions were read out"), "Read out")
        self.advice = basics.label(style="caution", wrap=True)
        self.advice.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.save = basics.button("Record", self._record, "primary")
        self.quote.currentIndexChanged.connect(self._take_quote)
        self.outcomes.itemSelectionChanged.connect(self._refresh)
        self.choice.currentIndexChanged.connect(self._refresh)
        self.read_out.toggled.connect(self._refresh)
        self.setLayout(
            basics.column(
                basics.row(basics.label_for("Quote", self.quote), self.quote, None),
                basics.label("Press the outcome's first letter, and then Enter.", "quiet"),
                self.outcomes,
                basics.row(basics.label_for("Choice", self.choice), self.choice, None),
                self.read_out,
                basics.row(basics.label_for("Note", self.note), self.note),
                self.advice,
                basics.row(None, self.save, basics.button("Cancel", self.reject)),
                margin=12,
            )
        )
        self.outcomes.setFocus()
        self._take_quote()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """In the list of outcomes, a digit picks the choice that has that number."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        choices = self._choices.every if self._choices else ()
        for number, choice in enumerate(choices, start=1):
            if event.text() == str(number):
                self.choice.choose(choice)
                return True
        return False

    def _take_quote(self) -> None:
        """Offer the quote's choices. Conditions that were read out earlier stay read out."""
        quote: Listed | None = self.quote.value()
        self.read_out.setChecked(bool(quote and quote.read_out))
        comparison, catalog = self.call.comparison, self.desk.catalog
        if quote is None:
            choices = choices_of_comparison(comparison, catalog) if comparison else QuoteChoices()
            self._offer(None, choices)
            return

        def read(_: object = None) -> QuoteChoices:
            return choices_of_quote(self.desk.open_quote(quote.heading), catalog)

        def fail(error: InputError) -> None:
            self._offer(quote, QuoteChoices(), error.problems[0].text)

        if self.desk.quotes.content(quote.heading.id):
            self._offer(quote, read())
        else:  # It is on the share, which the window never waits for.
            self._offer(quote, None)
            run_job(self, read, lambda choices: self._offer(quote, choices), fail)

    def _offer(self, quote: Listed | None, choices: QuoteChoices | None, why_not: str = "") -> None:
        """Fill the list of choices, unless another quote has been picked meanwhile."""
        if quote is not self.quote.value():
            return
        self._choices, self._why_no_choices = choices, why_not
        rows: list[tuple[AcceptedChoice | None, str]] = []
        if choices is None:
            rows.append((None, "Reading the quote…"))
        else:
            if choices.only is None:
                rows.append((None, "Not named"))
            rows += ((each, f"{n}  {each.title}") for n, each in enumerate(choices.every, start=1))
        self.choice.offer(rows, quote.choice if quote else None)
        self._refresh()

    def _outcome(self) -> Outcome | None:
        return _OUTCOMES[self.outcomes.currentRow()] if self.outcomes.selectedItems() else None

    def _refresh(self) -> None:
        outcome = self._outcome()
        is_accepted = outcome == "accepted"
        is_waiting = is_accepted and self._choices is None
        self.save.setEnabled(outcome is not None and not is_waiting)
        self.choice.setEnabled(is_accepted)
        self.advice.setText(self._advice() if is_accepted else "")

    def _advice(self) -> str:
        """What is left to do when a caller accepts."""
        sentences = []
        if self._why_no_choices:
            sentences.append(f"No choice can be named. {self._why_no_choices}")
        elif self._choices and self._choices.every and self.choice.value() is None:
            numbered = (f"{n} for {each.title}" for n, each in enumerate(self._choices.every, 1))
            sentences.append(f"Which choice? Press {', '.join(islice(numbered, _DIGITS))}.")
        if not self.read_out.isChecked():
            sentences.append("Read out the conditions first, and mark that (Alt+C).")
        sentences.append("This changes no rate: enter the change in the billing system.")
        return " ".join(sentences)

    def _record(self) -> None:
        quote, outcome = self.quote.value(), self._outcome()
        with prompts.telling(self, "The outcome was not recorded"):
            if outcome:
                heading = quote.heading if quote else None
                choice = self.choice.value() if outcome == "accepted" else None
                self.record(heading, outcome, self.note.text(), self.read_out.isChecked(), choice)
                self.accept()
