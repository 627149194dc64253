"""What to say, always in view; or what must be mended before anything can be said."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QSizePolicy, QTextEdit

from desktop.exhibits.model import Exhibit, Hint
from desktop.text import phrases
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.widgets import basics, theme
from rates_db.base.dates import middle
from rates_db.base.errors import InputError, Problem

LEAST_HEIGHT, MOST_HEIGHT = 34, 220
_MOST_FAULTS = 5

_SPOKEN, _FAULT = 16, 14
"""Type sizes, in pixels."""


class Paragraph(NamedTuple):
    label: str
    text: str
    color: str = "accent"
    """The name of the theme's color for the label."""
    size: int = _SPOKEN


def where(call: Call, problem: Problem) -> str:
    """A fault's place in the words of the window."""
    place, names = list(problem.place), []
    if place[:1] == ["buildings"] and len(place) > 1:
        building = call.draft.buildings[int(place[1])]
        if len(call.draft.buildings) > 1:
            names.append(building.name or f"Building {int(place[1]) + 1}")
        place = place[2:]
        if place[:1] == ["rows"]:
            span = building.rows[int(place[1])].span
            names.append(wording().month(middle(*span)) if span else f"row {int(place[1]) + 1}")
            place = place[2:]
    if place[:1] == ["offers"]:
        place[0] = "offer"
    factors = call.desk.catalog.factors
    if place[:1] == ["factors"] and place[-1] in factors:
        return factors[str(place[-1])].label
    words = [
        str(part + 1) if isinstance(part, int) else part.replace("_", " ")
        for part in place
        if part not in ("customer", "terms")
    ]
    text = ", ".join(filter(None, (*names, " ".join(words))))
    return text[:1].upper() + text[1:]


def _faults(call: Call) -> Iterator[Paragraph]:
    for problem in call.problems[:_MOST_FAULTS]:
        yield Paragraph(where(call, problem) or "Mend this", problem.text, "bad", _FAULT)


def spoken_part(explanation: Exhibit) -> str:
    """The explanation's first paragraph for the customer, which is its answer."""
    paragraphs = (part for part in explanation.parts if isinstance(part, str))
    return next((each for each in paragraphs if not isinstance(each, Hint)), "")


def _explanation(call: Call) -> Paragraph:
    try:
        return Paragraph("Say", spoken_part(call.explanation()))
    except InputError as error:
        return Paragraph("First", " ".join(each.text for each in error.problems), "caution")


def _paragraphs(call: Call) -> Iterator[Paragraph]:
    say, advice = call.wording(call.says_in), call.advice
    if call.problems:
        yield from _faults(call)
    elif advice is None:
        yield Paragraph("Say", say.get(f"say.opening.{call.draft.reason}"))
    else:
        doubts = " ".join(each.text for each in call.doubts)
        yield Paragraph("Check first", doubts, "caution", _FAULT)
        yield _explanation(call) if call.explains else Paragraph("Say", say.sentences(advice.say))


def notes_of(call: Call) -> str:
    """What the representative should know, and need not say."""
    say, comparison, advice = call.wording(), call.comparison, call.advice
    if comparison is None or advice is None:
        return ""
    if call.explains:  # It goes by each bill's own days, and states its own limits.
        return " ".join(call.draft.notes)
    notes = [say(warning) for warning in comparison.warnings]
    for rate in comparison.in_play:
        lacks_range = rate.spread and advice.is_side_by_side and not comparison.is_described
        if rate.upcoming or lacks_range:
            notes += phrases.rate_notices(say, rate)
        if rate.fixed_bill and rate.fixed_bill.is_illustration and advice.is_side_by_side:
            notes.append(f"{rate.title} is an illustration, not an enrollment amount.")
    if comparison.priced_on != date.today():
        notes.append(f"These are the prices of {say.day(comparison.priced_on)}, not today's.")
    doubts = [each.text for each in call.doubts]
    return " ".join(n for n in dict.fromkeys((*notes, *call.draft.notes)) if n not in doubts)


class SayPanel(QTextEdit):
    def __init__(self, call: Call) -> None:
        super().__init__(readOnly=True, undoRedoEnabled=False)
        basics.named(self, "What to say", "script")
        self.call = call
        self._shown: object = None
        self._height = LEAST_HEIGHT
        self.setMinimumHeight(LEAST_HEIGHT)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setTabChangesFocus(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)  # Skip what is behind.
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.TextSelectableByKeyboard
            | Qt.TextInteractionFlag.TextSelectableByMouse
        )
        self.document().setDocumentMargin(6)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)
        call.settled.connect(self.refresh)
        call.settled.connect(self._fit)
        call.priced.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        colors, paragraphs = theme.current(), list(_paragraphs(self.call))
        shown = (colors, paragraphs)
        if shown == self._shown:
            return
        self._shown = shown
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        cursor.select(QTextCursor.SelectionType.Document)
        cursor.removeSelectedText()
        for label, text, color, size in paragraphs:
            if not text:
                continue
            if not cursor.atStart():
                cursor.insertBlock()
            strong, plain = QTextCharFormat(), QTextCharFormat()
            strong.setFont(theme.font(size, bold=True))
            strong.setForeground(QColor(getattr(colors, color)))
            plain.setFont(theme.font(size))
            cursor.insertText(f"{label}: ", strong)
            cursor.insertText(text, plain)
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), theme.color(theme.current().surface))
        super().paintEvent(event)

    def _wanted_height(self) -> int:
        return min(MOST_HEIGHT, max(LEAST_HEIGHT, round(self.document().size().height()) + 3))

    def sizeHint(self) -> QSize:
        return QSize(0, self._height)

    def _fit(self) -> None:
        """Be as tall as the words. Shrinking waits for a pause in the typing."""
        height = self._wanted_height()
        if self.call.is_typing:
            height = max(height, self._height)
        if height != self._height:
            self._height = height
            self.updateGeometry()
