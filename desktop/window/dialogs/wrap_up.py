"""The end of a call in one step: what came of it, what follows, the letter and the note."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime
from typing import get_args

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QLabel, QLineEdit, QListWidget, QTextEdit, QWidget

from desktop.draft.call_back_day import EXAMPLES, WEEKDAYS, call_back_day
from desktop.services.desk import LONGEST_OUTCOME_NOTE
from desktop.services.quote_choices import QuoteChoices, choices_of_comparison, choices_of_quote
from desktop.services.quote_list import Listed
from desktop.text.call_note import caller_named, choice_text, note_of_quote
from desktop.window.call.mailing import open_draft
from desktop.window.call.quoting import Quoting, file_name
from desktop.window.widgets import basics, printing, prompts, theme
from desktop.window.widgets.jobs import run_job
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.storage.quotes.outcome_note import AcceptedChoice, Outcome, OutcomeNote
from rates_db.storage.quotes.record import Heading, Quote

_OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
_LIST_HEIGHT, _NOTE_LINES = 132, 6

Recorder = Callable[[Heading | None, OutcomeNote], Heading]
"""Takes the quote (None for a new one) and what came of it. Returns the quote."""


def _named(quote: Listed | None) -> str:
    """A quote's name in the list of those that the outcome may be for."""
    if quote is None:
        return "A new quote, of this call as it stands"
    heading = quote.heading
    parts = (f"{heading.number} of {us_date(heading.issued_at)}", quote.standing.lower())
    return ", ".join(filter(None, parts))


def _labeled(text: str, control: QWidget) -> QLabel:
    """A control's label, whose & marks the letter that goes to it with Alt."""
    label = basics.label_for(text.replace("&", ""), control)
    label.setText(text)
    return label


class WrapUp(prompts.Dialog):
    def __init__(
        self,
        parent: QWidget,
        quoting: Quoting,
        quotes: Sequence[Listed | None],
        record: Recorder,
        is_of_call: bool = False,
    ) -> None:
        """`quotes` are those that the outcome may be for, the likeliest first.

        `is_of_call` says that they are the present caller's, so what is picked and ticked counts.
        """
        super().__init__(parent, "Wrap up", 620, 600)
        self.quoting, self.call, self.desk = quoting, quoting.call, quoting.desk
        self.record, self._is_of_call = record, is_of_call
        self._opened: Quote | None = None
        self._choices: QuoteChoices | None = None
        """None while they are being read from the share."""
        self._offered: list[AcceptedChoice | None] = []
        self._why_not_opened = ""
        self._is_read_out_by_hand = False
        self._make_controls(quotes)
        self._lay_out()
        self._connect()
        self.outcomes.setFocus()
        self._take_quote()

    def _make_controls(self, quotes: Sequence[Listed | None]) -> None:
        self.caller = basics.label(style="heading", wrap=True)
        self.caller.setFont(theme.font(18, bold=True))
        self.quote = basics.DropDown([(each, _named(each)) for each in quotes], quotes[0], 20)
        self.quote.setEnabled(len(quotes) > 1)
        self.outcomes, self.choices = QListWidget(), QListWidget()
        self.outcomes.addItems([f"{each[0].upper()}   {each.capitalize()}" for each in _OUTCOMES])
        self.outcomes.setFixedWidth(170)
        for each in (self.outcomes, self.choices):
            each.setSpacing(2)
            each.setWordWrap(True)
            each.setFixedHeight(_LIST_HEIGHT)
            each.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.read_out = basics.named(QCheckBox("The conditions were read out (Alt+C)"), "Read out")
        self.referred_to = QLineEdit(maxLength=LONGEST_OUTCOME_NOTE)
        self.referred_to.setPlaceholderText("A person or a department")
        self.call_back, self.day = QLineEdit(placeholderText=EXAMPLES), basics.label(style="quiet")
        self.note = QLineEdit(maxLength=LONGEST_OUTCOME_NOTE, placeholderText="Optional")
        self.printed = basics.named(QCheckBox("Print it (Ctrl+P)"), "Print the letter")
        self.mailed = basics.named(QCheckBox("E-mail it (Ctrl+M)"), "E-mail the letter")
        self.saved = basics.named(QCheckBox("Save it (Ctrl+S)"), "Save the letter")
        self._letter_boxes = (self.printed, self.mailed, self.saved)
        self.lines = QTextEdit(readOnly=True, tabChangesFocus=True)
        self.lines.setMinimumHeight(_NOTE_LINES * self.fontMetrics().lineSpacing())
        self.advice = basics.label(style="caution", wrap=True)
        self.advice.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.save = basics.button("Record and copy the note", self._record, "primary")

    def _lay_out(self) -> None:
        lists = basics.row(
            basics.column(_labeled("&What came of it", self.outcomes), self.outcomes, spacing=2),
            basics.column(_labeled("W&hich choice", self.choices), self.choices, spacing=2),
            spacing=10,
        )
        form = basics.form_layout()
        form.setVerticalSpacing(6)
        form.addRow(_labeled("Re&ferred to", self.referred_to), self.referred_to)
        form.addRow(_labeled("Call &back", self.call_back), basics.row(self.call_back, self.day))
        form.addRow(_labeled("&Note", self.note), self.note)
        form.addRow(basics.label("The letter"), basics.row(*self._letter_boxes, None))
        which = basics.row(_labeled("&Quote", self.quote), self.quote)
        which.setStretch(1, 1)
        self.setLayout(
            basics.column(
                self.caller,
                which,
                lists,
                form,
                self.read_out,
                basics.label_for("For the billing system", self.lines),
                self.lines,
                self.advice,
                basics.row(None, self.save, basics.button("Cancel", self.reject)),
                margin=12,
            )
        )
        basics.tab_in_order(self)

    def _connect(self) -> None:
        for each in (self.outcomes, self.choices, self.read_out, *self._letter_boxes):
            each.installEventFilter(self)
        self.quote.currentIndexChanged.connect(self._take_quote)
        self.outcomes.itemSelectionChanged.connect(self._take_choice)
        self.outcomes.itemClicked.connect(self._ask_to_whom)
        self.choices.itemSelectionChanged.connect(self._take_choice)
        self.read_out.clicked.connect(self._keep_read_out)
        for box in (self.read_out, *self._letter_boxes):
            box.toggled.connect(self._refresh)
        for edit in (self.referred_to, self.call_back, self.note):
            edit.textChanged.connect(self._refresh)
        # A mnemonic ticks its box only after a moment, and a quick Enter would come first.
        QShortcut(QKeySequence("Alt+C"), self, self.read_out.click)
        QShortcut(QKeySequence("Ctrl+P"), self, self.printed.click)
        QShortcut(QKeySequence("Ctrl+M"), self, self.mailed.click)
        QShortcut(QKeySequence("Ctrl+S"), self, self.saved.click)
        QShortcut(QKeySequence("F9"), self, self._copy)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Outside the text fields, a letter picks an outcome or a box, and a digit a choice."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.modifiers() & Qt.KeyboardModifier.AltModifier:
            return False
        key, letters = event.text().lower(), [each[0] for each in _OUTCOMES]
        numbers = [str(number) for number in range(1, len(self._offered) + 1)]
        boxes = {"c": self.read_out, "p": self.printed, "e": self.mailed, "s": self.saved}
        if key in letters:
            self.outcomes.setCurrentRow(letters.index(key))
            self._ask_to_whom()
        elif key in numbers:
            self.choices.setCurrentRow(numbers.index(key))
        elif key in boxes:
            boxes[key].click()
        else:
            return False
        return True

    def _ask_to_whom(self) -> None:
        """After Referred, what is typed is a name, and no longer shortcuts."""
        if self._outcome() == "referred":
            self.referred_to.setFocus()

    def _take_quote(self) -> None:
        """Name the quote's caller, and offer its choices."""
        quote: Listed | None = self.quote.value()
        comparison, catalog = self.call.comparison, self.desk.catalog
        who = quote.heading if quote else self.call.draft.customer
        self.caller.setText(caller_named(who.name, who.account) or "Caller not named")
        self._opened = None
        if quote is None:
            choices = choices_of_comparison(comparison, catalog) if comparison else QuoteChoices()
            self._offer(choices)
            return

        def take(opened: Quote) -> None:
            if quote is self.quote.value():
                self._opened = opened
                self._offer(choices_of_quote(opened, catalog))

        def fail(error: InputError) -> None:
            if quote is self.quote.value():
                self._offer(QuoteChoices(), error.problems[0].text)

        if self.desk.quotes.content(quote.heading.id):
            take(self.desk.open_quote(quote.heading))
        else:  # It is on the share, which the window never waits for.
            self._offer(None)
            run_job(self, lambda _: self.desk.open_quote(quote.heading), take, fail)

    def _offer(self, choices: QuoteChoices | None, why_not: str = "") -> None:
        """Fill the list of choices, and select the likeliest."""
        self._choices, self._why_not_opened = choices, why_not
        self.choices.clear()
        if choices is None or why_not:
            self._offered = []
        elif choices.is_explanation:
            self._offered = [None, *choices.open]
        else:
            self._offered = [*choices.open, choices.stay]
        for number, choice in enumerate(self._offered, start=1):
            text = choice_text(choice) if choice else "Only the explanation"
            if choice and choices and choice.id == choices.renewal:
                text = f"Renews {text}"
            self.choices.addItem(f"{number}   {text}")
        likeliest = self._likeliest()
        if likeliest in self._offered:
            self.choices.setCurrentRow(self._offered.index(likeliest))
        self._take_choice()

    def _likeliest(self) -> AcceptedChoice | None:
        """The choice to select: the one picked, read out or accepted before, or the only one."""
        if self._choices is None or self._choices.is_explanation:
            return None
        quote: Listed | None = self.quote.value()
        by_id = {choice.id: choice for choice in self._offered if choice}
        if self._is_of_call:
            if self.call.picked in by_id:
                return by_id[self.call.picked]
            heard = [code for code in by_id if self.call.has_read_out(code)]
            if self.call.advice and self.call.advice.board.featured in heard:
                return by_id[self.call.advice.board.featured]
            if len(heard) == 1:
                return by_id[heard[0]]
        if quote and quote.choice:
            return by_id.get(quote.choice.id)
        return self._choices.only if self._choices.open else self._choices.stay

    def _choice(self) -> AcceptedChoice | None:
        if not self.choices.selectedItems() or not self._offered:
            return None
        return self._offered[self.choices.currentRow()]

    def _take_choice(self) -> None:
        """Tick the conditions if this choice's were read out, unless they were ticked by hand."""
        quote, choice = self.quote.value(), self._choice()
        if not self._is_read_out_by_hand:
            on_screen = self._is_of_call and self.call.has_read_out(choice.id if choice else None)
            earlier = bool(quote and quote.read_out)
            if quote and self._outcome() == "accepted":
                earlier = quote.was_read_out_for(choice)
            self.read_out.setChecked(on_screen or earlier)
        self._refresh()

    def _keep_read_out(self) -> None:
        self._is_read_out_by_hand = True

    def _outcome(self) -> Outcome | None:
        return _OUTCOMES[self.outcomes.currentRow()] if self.outcomes.selectedItems() else None

    def _day(self) -> date | None:
        """The day to call back, or None if what is typed is no day."""
        with suppress(InputError):
            return call_back_day(self.call_back.text(), date.today())
        return None

    def _outcome_note(self) -> OutcomeNote | None:
        """What came of the call, as it is filled in. The desk gives it its quote and its time."""
        outcome = self._outcome()
        if outcome is None:
            return None
        return OutcomeNote(
            quote_id="",
            at=datetime.now().astimezone(),
            by=self.desk.user,
            outcome=outcome,
            note=self.note.text().strip(),
            read_out=self.read_out.isChecked(),
            choice=self._choice() if outcome == "accepted" else None,
            call_back_on=self._day(),
            referred_to=self.referred_to.text().strip(),
        )

    def _refresh(self) -> None:
        quote, note, why_not = self.quote.value(), self._outcome_note(), self._why_not_ready()
        day = self._day()
        self.day.setText(f"{WEEKDAYS[day.weekday()]}, {us_date(day)}" if day else "")
        self.choices.setEnabled(bool(self._offered) and self._outcome() in (None, "accepted"))
        self.save.setEnabled(not why_not)
        self.advice.setText(why_not or self._reminders())
        if quote:
            self.lines.setPlainText(note_of_quote(quote.heading, note))
        else:
            self.lines.setPlainText(self.quoting.unissued_note("A new quote", note))

    def _wants_letter(self) -> bool:
        return any(box.isChecked() for box in self._letter_boxes)

    def _why_not_ready(self) -> str:
        """Why nothing can be recorded yet."""
        outcome, wants_letter = self._outcome(), self._wants_letter()
        if outcome is None:
            return (
                "Press A, T, D or R. For a caller who stays as they are, press A and the last "
                "number. P prints the letter, E e-mails it and S saves it. Then press Enter."
            )
        if self._choices is None and (outcome == "accepted" or wants_letter):
            return "Reading the quote…"
        if outcome == "accepted" and self._offered and not self.choices.selectedItems():
            return "Which choice did the caller accept? Press its number."
        if wants_letter and self._why_not_opened:
            return f"The letter cannot be sent. {self._why_not_opened}"
        try:
            call_back_day(self.call_back.text(), date.today())
        except InputError as error:
            return error.problems[0].text
        return ""

    def _reminders(self) -> str:
        """What is left to do, and what recording will change."""
        quote, note, sentences = self.quote.value(), self._outcome_note(), []
        if self._outcome() == "accepted" and self._why_not_opened:
            sentences.append(f"No choice can be named. {self._why_not_opened}")
        if note and note.change:
            if not self.read_out.isChecked():
                sentences.append("Read out the conditions first, and mark that (Alt+C).")
            sentences.append("This changes no rate: enter the change in the billing system.")
        in_letter = self._choices.in_letter if self._choices else None
        accepted = note.choice.id if note and note.choice else None
        if in_letter and in_letter.id != accepted and self._wants_letter():
            sentences.append(f"This quote's letter still says that they want {in_letter.label}.")
        if quote and quote.call_back_on and not self._day():
            sentences.append(f"This settles the call-back of {us_date(quote.call_back_on)}.")
        return " ".join(sentences)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.lines.toPlainText())

    def _record(self) -> None:
        """Record the outcome, and then send the letter. A letter that fails loses no outcome."""
        quote, note = self.quote.value(), self._outcome_note()
        printer, path = None, None
        if note is None:
            return
        with prompts.telling(self, "Nothing was recorded"):
            if self._wants_letter() and quote is None and not self.quoting.is_to_go_on(self):
                return
            if self.printed.isChecked():
                printer = printing.choose_printer(self, self.desk.settings.printer)
                if printer is None:
                    return
            if self.saved.isChecked():
                path = prompts.file_to_save(self, "Save PDF", self._file_name())
                if path is None:
                    return
            heading = self.record(quote.heading if quote else None, note)
            if path:
                with prompts.telling(self, "The outcome is recorded, but the PDF was not saved"):
                    write_bytes(path, self._letter(heading).pdf)
            if printer:
                with prompts.telling(self, "The outcome is recorded, but nothing was printed"):
                    printing.print_pdf(self._letter(heading).pdf, printer)
            if self.mailed.isChecked():
                with prompts.telling(self, "The outcome is recorded, but no e-mail was opened"):
                    open_draft(self.desk, self._letter(heading))
            self.accept()

    def _file_name(self) -> str:
        quote: Listed | None = self.quote.value()
        if quote:
            return file_name(quote.heading.name, quote.heading.issued_at.date())
        return file_name(self.call.draft.customer.name, date.today())

    def _letter(self, heading: Heading) -> Quote:
        """The quote that was opened, or else the one that this desk has just issued."""
        return self._opened or self.desk.open_quote(heading)
