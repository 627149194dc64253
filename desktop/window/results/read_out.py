"""What the caller must hear before going ahead with one choice, ticked as it is read."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLabel, QScrollArea

from desktop.window.call.state import Call
from desktop.window.widgets import basics, theme
from rates_db.advice.record import Column

_NOTHING = "There is nothing to read out for this column. Pick the choice that the caller wants."


class ReadOut(QScrollArea):
    def __init__(self, call: Call) -> None:
        super().__init__(widgetResizable=True)
        basics.named(self, "Read out", "plain")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.call = call
        self.boxes: list[QCheckBox] = []
        self._texts: list[QLabel] = []

    def show_column(self, column: Column | None) -> None:
        say, english = self.call.wording(self.call.says_in), self.call.wording()
        items = self.call.read_out(column.code) if column else ()
        if column and items:
            title = f"Before the caller takes {english(column.title)}, read and tick each:"
            sheet = basics.column(basics.label(title, "heading", wrap=True), margin=8)
        else:
            sheet = basics.column(basics.label(_NOTHING, "quiet", wrap=True), margin=8)
        self.boxes, self._texts = [], []
        for item in items:
            box = basics.named(QCheckBox(), say(item))
            box.setChecked(english(item) in self.call.history.heard)
            box.toggled.connect(partial(self._tick, english(item)))
            text = basics.label(say(item), wrap=True)
            text.setFont(theme.font(15))
            row = basics.row(box, text)
            row.setAlignment(box, Qt.AlignmentFlag.AlignTop)
            row.setStretch(1, 1)
            sheet.addLayout(row)
            self.boxes.append(box)
            self._texts.append(text)
        sheet.addStretch(1)
        self.setWidget(basics.panel(sheet, "sheet"))

    def take_focus(self) -> None:
        """Go to the first item that has not been read."""
        unread = [box for box in self.boxes if not box.isChecked()]
        if unread:
            unread[0].setFocus()
            text = self._texts[self.boxes.index(unread[0])]
            self.ensureWidgetVisible(text, 0, text.height())

    def _tick(self, item: str, is_read: bool) -> None:
        if is_read:
            self.call.history.heard.add(item)
            self.take_focus()
        else:
            self.call.history.heard.discard(item)
