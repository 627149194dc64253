"""The line under the columns: what the star means, and the way to every rate and back."""

from PySide6.QtWidgets import QWidget

from desktop.text import phrases
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.results.rate_columns import RateColumns
from desktop.window.widgets import basics, theme


class BoardBar(QWidget):
    def __init__(self, call: Call, columns: RateColumns) -> None:
        super().__init__()
        self.call, self.columns = call, columns
        self.text = basics.label(style="quiet", wrap=True)
        self.text.setFont(theme.font(13))
        self.switch = basics.button("All rates (F5)", self.toggle, "link")
        row = basics.row(self.text, self.switch, spacing=12)
        self.setLayout(row)
        row.setStretch(0, 1)
        call.settled.connect(self._refresh)
        self.hide()

    def toggle(self) -> None:
        self.call.show_all(not self.call.shows_all)

    def _refresh(self) -> None:
        call, comparison, advice = self.call, self.call.comparison, self.call.advice
        if comparison is None and call.problems:
            return  # The window does not jump while a field is mended.
        self.setVisible(comparison is not None)
        if comparison is None or advice is None:
            return
        lines = [call.wording()(each) for each in advice.board.not_shown]
        cells = (cell for card in self.columns.cards for cell in card.groups)
        if self.columns.shows_groups and any(cell.endswith(phrases.PARTLY) for cell in cells):
            lines.append(wording(letter=True).get("letter.partly"))
        self.text.setText("  ".join(lines))
        self.switch.setVisible(comparison.knows_utility or call.shows_all)
        self.switch.setText("Back to the answer (F5)" if call.shows_all else "All rates (F5)")
        self.switch.setAccessibleName(self.switch.text())
