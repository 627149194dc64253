"""Recording what came of a call."""

from collections.abc import Callable
from typing import get_args

from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QWidget

from desktop.services.desk import LONGEST_OUTCOME_NOTE
from desktop.window.widgets import basics, prompts
from rates_db.storage.quotes.record import Outcome

_OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)


class OutcomeDialog(prompts.Dialog):
    def __init__(
        self, parent: QWidget, about: str, record: Callable[[Outcome, str, bool], None]
    ) -> None:
        """`record` takes the outcome, the note, and whether the conditions were read out."""
        super().__init__(parent, "Outcome")
        self.record = record
        self.choices = basics.named(QListWidget(), "What came of it")
        self.choices.addItems([each.capitalize() for each in _OUTCOMES])
        self.choices.setSpacing(2)
        self.choices.setFixedHeight(len(_OUTCOMES) * (self.choices.sizeHintForRow(0) + 5) + 8)
        self.note = QLineEdit(maxLength=LONGEST_OUTCOME_NOTE, placeholderText="Optional")
        self.read_out = basics.named(QCheckBox("The &conditions were read out"), "Read out")
        self.save = basics.button("Record", self._record, "primary")
        self.save.setEnabled(False)
        self.choices.itemSelectionChanged.connect(lambda: self.save.setEnabled(True))
        self.setMinimumWidth(420)
        self.setLayout(
            basics.column(
                basics.label(about, wrap=True),
                basics.label("Press its first letter, and then Enter.", "quiet"),
                self.choices,
                self.read_out,
                basics.row(basics.label_for("Note", self.note), self.note),
                basics.row(None, self.save, basics.button("Cancel", self.reject)),
                margin=12,
            )
        )

    def _record(self) -> None:
        with prompts.telling(self, "The outcome was not recorded"):
            outcome = _OUTCOMES[self.choices.currentRow()]
            self.record(outcome, self.note.text(), self.read_out.isChecked())
            self.accept()
