"""The script: what to say, what to ask, and a note for the representative."""

from PySide6.QtWidgets import QFrame

from desktop.window.call.state import Call
from desktop.window.results.ask_line import AskLine
from desktop.window.results.say_panel import SayPanel, notes_of
from desktop.window.widgets import basics, theme


class Script(QFrame):
    def __init__(self, call: Call) -> None:
        super().__init__()
        self.setObjectName("card")
        self.call = call
        self.say = SayPanel(call)
        self.ask = AskLine(call, self.say)
        self.note = basics.label(style="quiet", wrap=True)
        self.note.setFont(theme.font(13))
        self.note.setContentsMargins(7, 0, 6, 4)
        self.note.hide()
        self.setLayout(basics.column(self.say, self.ask, self.note, margin=2, spacing=0))
        call.settled.connect(self._show_notes)

    def _show_notes(self) -> None:
        notes = notes_of(self.call)
        self.note.setText(f"Note: {notes}" if notes else "")
        self.note.setVisible(bool(notes))
