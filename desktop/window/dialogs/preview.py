"""The quote's own pages, with the choices that change them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPixmap, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QScrollArea, QWidget

from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import QuoteOptions
from desktop.text.inputs import LANGUAGES, Choices, Input
from desktop.text.wording import counted
from desktop.window.call.quoting import Quoting
from desktop.window.inputs.fields import InputField
from desktop.window.widgets import basics, printing, prompts
from desktop.window.widgets.basics import DropDown
from rates_db.base.errors import InputError

_PREVIEW_DPI = 96
_ACROSS = 3
_BESIDE_A_PAGE = 56
"""The pixels that the margins and the scroll bar take."""
_TABLES = ((False, "The caller's choices"), (True, "All, side by side"))

_NO_YES = ((None, "No"), (True, "Yes"))


class Preview(prompts.Dialog):
    def __init__(self, parent: QWidget, quoting: Quoting) -> None:
        super().__init__(parent, "Preview", 900, 1000)
        self.quoting, call = quoting, quoting.call
        usual = Focus(call.comparison, QuoteOptions()).itemized if call.comparison else None
        columns = call.advice.board.columns if call.advice else ()
        rates = [
            (None, f"{usual.title}, as advised" if usual else "None"),
            *((c.code, c.rate.title) for c in columns if c.rate and c.total is not None),
        ]
        asked: list[tuple[str, str, Choices]] = [
            ("language", "Language", LANGUAGES),
            ("large_print", "Large print", _NO_YES),
            ("rate", "Rate to itemize", rates),
            ("every_line", "Every line of every bill", _NO_YES),
        ]
        self.fields = [
            InputField(call, Input(key, label, "choice", choices=offered, holder=("paper",)))
            for key, label, offered in asked
        ]
        self.table = DropDown(_TABLES, call.prints_all)
        self.table.activated.connect(self._choose_table)
        self.area = basics.named(QScrollArea(widgetResizable=True), "The quote's pages")
        self.pages: list[QLabel] = []
        self.status = basics.label(style="quiet", wrap=True)
        self._images: list[QImage] = []
        pairs = [(field.label, field.control) for field in self.fields]
        pairs.append((basics.label_for("Rates shown", self.table), self.table))
        if quoting.is_high_bill:  # Its letter has no rates to choose among.
            pairs = pairs[:2]
        choices = QGridLayout()
        for at, pair in enumerate(pairs):
            choices.addLayout(basics.column(*pair, spacing=0), at // _ACROSS, at % _ACROSS)
            choices.setColumnStretch(at % _ACROSS, 1)
        buttons = basics.row(
            self.status,
            basics.button("&Save PDF…", lambda: quoting.save(self), "primary"),
            basics.button("&Print…", lambda: quoting.print(self)),
            basics.button("&E-mail", lambda: quoting.email(self)),
            basics.button("Close", self.accept),
        )
        buttons.setStretch(0, 1)
        self.setLayout(basics.column(choices, self.area, buttons, margin=10, spacing=8))
        basics.tab_in_order(self)
        call.priced.connect(self.refresh)
        quoting.delivered.connect(self.refresh)
        quoting.delivered.connect(self.status.setText)
        self.refresh()

    def _choose_table(self) -> None:
        self.quoting.call.prints_all = bool(self.table.value())
        self.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_pages()
        super().resizeEvent(event)

    def _fit_pages(self) -> None:
        """Show each page at its true size, or as wide as the dialog if that is less."""
        ratio = self.devicePixelRatioF()
        room = int((self.width() - _BESIDE_A_PAGE) * ratio)
        for page, image in zip(self.pages, self._images, strict=True):
            fitted = image.scaledToWidth(
                min(room, image.width()), Qt.TransformationMode.SmoothTransformation
            )
            fitted.setDevicePixelRatio(ratio)
            page.setPixmap(QPixmap.fromImage(fitted))

    def refresh(self) -> None:
        self._images, self.pages = [], []
        try:
            dots = _PREVIEW_DPI * self.devicePixelRatioF()
            self._images = list(printing.page_images(self.quoting.pdf(), dots))
            self.pages = [
                basics.named(QLabel(alignment=Qt.AlignmentFlag.AlignCenter), f"Page {number}")
                for number in range(1, len(self._images) + 1)
            ]
            self._fit_pages()
            shown = self.pages
            self.status.setText(
                f"{counted(len(self.pages), 'page')}. "
                "The quote gets its number when it is saved or printed."
            )
        except InputError as error:
            shown = [basics.label(str(error), "fault", wrap=True)]
        self.area.setWidget(basics.panel(basics.column(*shown, margin=8, spacing=12)))
