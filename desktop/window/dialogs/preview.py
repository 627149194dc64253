"""The quote's own pages, with the choices that change them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QLabel, QScrollArea, QWidget

from desktop.exhibits.letter.focus import Focus
from desktop.exhibits.letter.model import QuoteOptions
from desktop.text.inputs import LANGUAGES, Input
from desktop.text.wording import counted
from desktop.window.call.quoting import Quoting
from desktop.window.inputs.fields import InputField
from desktop.window.widgets import basics, printing, prompts
from desktop.window.widgets.basics import DropDown
from rates_db.base.errors import InputError

_PREVIEW_DPI = 96
_TABLES = ((False, "The caller's choices"), (True, "All, side by side"))

_NO_YES = ((None, "No"), (True, "Yes"))


class Preview(prompts.Dialog):
    def __init__(self, parent: QWidget, quoting: Quoting) -> None:
        super().__init__(parent, "Preview", 1080, 1000)
        self.quoting, call = quoting, quoting.call
        usual = Focus(call.comparison, QuoteOptions()).itemized if call.comparison else None
        columns = call.advice.board.columns if call.advice else ()
        rates = [
            (None, f"{usual.title}, as advised" if usual else "None"),
            *((c.code, c.rate.title) for c in columns if c.rate and c.total is not None),
        ]
        self.fields = [
            InputField(
                call, Input("language", "Language", "choice", choices=LANGUAGES, holder=("paper",))
            ),
            InputField(
                call,
                Input("large_print", "Large print", "choice", choices=_NO_YES, holder=("paper",)),
            ),
            InputField(
                call, Input("rate", "Rate to itemize", "choice", choices=rates, holder=("paper",))
            ),
            InputField(
                call,
                Input(
                    "every_line",
                    "Every line of every bill",
                    "choice",
                    choices=_NO_YES,
                    holder=("paper",),
                ),
            ),
        ]
        self.table = DropDown(_TABLES, call.prints_all)
        self.table.activated.connect(self._choose_table)
        self.area = basics.named(QScrollArea(widgetResizable=True), "The quote's pages")
        self.pages: list[QLabel] = []
        self.status = basics.label(style="quiet", wrap=True)
        side = basics.column(
            *(basics.column(field.label, field.control, spacing=0) for field in self.fields),
            basics.column(basics.label_for("Rates shown", self.table), self.table, spacing=0),
            self.status,
            None,
            basics.button("&Save PDF…", lambda: quoting.save(self), "primary"),
            basics.button("&Print…", lambda: quoting.print(self)),
            basics.button("&E-mail draft…", lambda: quoting.email(self)),
            basics.button("Close", self.accept),
        )
        controls = basics.panel(side)
        controls.setFixedWidth(180)
        self.setLayout(basics.row(self.area, controls, margin=10, spacing=10))
        call.priced.connect(self.refresh)
        quoting.delivered.connect(self.refresh)
        quoting.delivered.connect(self.status.setText)
        self.refresh()

    def _choose_table(self) -> None:
        self.quoting.call.prints_all = bool(self.table.value())
        self.refresh()

    def refresh(self) -> None:
        ratio, self.pages = self.devicePixelRatioF(), []
        try:
            for number, image in enumerate(
                printing.page_images(self.quoting.pdf(), _PREVIEW_DPI * ratio), 1
            ):
                image.setDevicePixelRatio(ratio)
                page = basics.named(
                    QLabel(alignment=Qt.AlignmentFlag.AlignCenter), f"Page {number}"
                )
                page.setPixmap(QPixmap.fromImage(image))
                self.pages.append(page)
            shown = self.pages
            self.status.setText(
                f"{counted(len(self.pages), 'page')}. "
                "The quote gets its number when it is saved or printed."
            )
        except InputError as error:
            shown = [basics.label(str(error), "fault", wrap=True)]
        self.area.setWidget(basics.panel(basics.column(*shown, margin=8, spacing=12)))
