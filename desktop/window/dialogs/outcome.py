"""Recording what came of a call."""

from collections.abc import Callable, Sequence
from typing import get_args

from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QWidget

from desktop.services.desk import LONGEST_OUTCOME_NOTE
from desktop.services.quote_list import Listed
from desktop.window.widgets import basics, prompts
from rates_db.base.dates import us_date
from rates_db.storage.quotes.outcome_note import Outcome
from rates_db.storage.quotes.record import Heading

_OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)

Recorder = Callable[[Heading | None, Outcome, str, bool], None]
"""Takes the quote (None for a new one), the outcome, the note, and whether it was read out."""


def _named(quote: Listed | None) -> str:
    if quote is None:
        return "A new quote, of this call as it stands"
    heading = quote.heading
    parts = (f"{heading.number} of {us_date(heading.issued_at)}", heading.rate, quote.standing)
    return ", ".join(filter(None, parts))


class OutcomeDialog(prompts.Dialog):
    def __init__(self, parent: QWidget, quotes: Sequence[Listed | None], record: Recorder) -> None:
        """`quotes` are those that the outcome may be for, the likeliest first."""
        super().__init__(parent, "Outcome")
        self.record = record
        self.quote = basics.DropDown([(each, _named(each)) for each in quotes], quotes[0], 44)
        self.quote.setEnabled(len(quotes) > 1)
        self.choices = basics.named(QListWidget(), "What came of it")
        self.choices.addItems([each.capitalize() for each in _OUTCOMES])
        self.choices.setSpacing(2)
        self.choices.setFixedHeight(len(_OUTCOMES) * (self.choices.sizeHintForRow(0) + 5) + 8)
        self.note = QLineEdit(maxLength=LONGEST_OUTCOME_NOTE, placeholderText="Optional")
        self.read_out = basics.named(QCheckBox("The &conditions were read out"), "Read out")
        self.advice = basics.label(style="caution", wrap=True)
        self.advice.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.save = basics.button("Record", self._record, "primary")
        self.quote.currentIndexChanged.connect(self._take_quote)
        self.choices.itemSelectionChanged.connect(self._refresh)
        self.read_out.toggled.connect(self._refresh)
        self.setLayout(
            basics.column(
                basics.row(basics.label_for("Quote", self.quote), self.quote, None),
                basics.label("Press the outcome's first letter, and then Enter.", "quiet"),
                self.choices,
                self.read_out,
                basics.row(basics.label_for("Note", self.note), self.note),
                self.advice,
                basics.row(None, self.save, basics.button("Cancel", self.reject)),
                margin=12,
            )
        )
        self.choices.setFocus()
        self._take_quote()

    def _take_quote(self) -> None:
        """Conditions that were read out in an earlier call stay read out."""
        quote = self.quote.value()
        self.read_out.setChecked(bool(quote and quote.outcome and quote.outcome.read_out))
        self._refresh()

    def _outcome(self) -> Outcome | None:
        return _OUTCOMES[self.choices.currentRow()] if self.choices.selectedItems() else None

    def _refresh(self) -> None:
        self.save.setEnabled(self._outcome() is not None)
        advice = "This changes no rate: enter the change in the billing system."
        if not self.read_out.isChecked():
            advice = f"Read out the conditions first, and mark that (Alt+C). {advice}"
        self.advice.setText(advice if self._outcome() == "accepted" else "")

    def _record(self) -> None:
        quote, outcome = self.quote.value(), self._outcome()
        with prompts.telling(self, "The outcome was not recorded"):
            if outcome:
                heading = quote.heading if quote else None
                self.record(heading, outcome, self.note.text(), self.read_out.isChecked())
                self.accept()
