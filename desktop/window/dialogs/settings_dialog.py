"""The desk's settings."""

from pathlib import Path

from msgspec.structs import asdict, replace
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QWidget

from desktop.services.desk import Desk
from desktop.text.inputs import Input
from desktop.window.forms.builder import RecordForm, in_its_words
from desktop.window.forms.controls import Group, TextBox
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.choices import utility_choices
from rates_db.base import records
from rates_db.base.errors import InputError
from rates_db.model.case import ANY_UTILITY
from rates_db.storage.settings import Settings

_THEMES = (
    ("system", "Follow the system"),
    ("light", "Light"),
    ("dark", "Dark"),
    ("contrast", "High contrast, on black"),
    ("contrast_light", "High contrast, on white"),
)


def _inputs(desk: Desk) -> list[Input]:
    printers = filter(None, (*QPrinterInfo.availablePrinterNames(), desk.settings.printer))
    named = [("", "The system's default"), *((name, name) for name in dict.fromkeys(printers))]
    scales = [(n, f"{n}%") for n in sorted({100, 125, 150, 175, 200, desk.settings.scale})]
    return [
        Input("company", "Company"),
        Input("company_address", "Company address"),
        Input("phone", "Phone to call"),
        Input("complaints", "Where to complain", hint="The state commission's name and phone"),
        Input("logo", "Logo", control=_Logo),
        Input("representative", "Representative", hint="Your name, to sign letters with"),
        Input("valid_days", "Days until “ask again”"),
        Input("utility", "Utility for a new call", "choice", choices=utility_choices(desk.catalog)),
        Input("printer", "Printer", "choice", choices=named),
        Input("theme", "Theme", "choice", choices=_THEMES),
        Input("scale", "Size, from the next start", "choice", choices=scales),
    ]


class _Logo(Group):
    def __init__(self, path: str) -> None:
        super().__init__()
        self.path = TextBox(path)
        self.setFocusProxy(self.path)
        self.setLayout(basics.row(self.path, basics.button("Choose…", self._choose)))

    def _choose(self) -> None:
        path = prompts.file_to_open(self, "Choose a logo", "Images (*.png *.jpg *.jpeg)")
        if path:
            self.path.show_value(str(path))

    def value(self) -> object:
        return self.path.value()


class SettingsDialog(prompts.Dialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, "Settings")
        self.setMinimumWidth(520)
        self.desk, locked = desk, desk.policy.locked
        self.inputs = [
            replace(each, label=f"{each.label} (locked)") if each.key in locked else each
            for each in _inputs(desk)
        ]
        given = asdict(desk.settings)
        if given["utility"] not in desk.catalog.utilities:
            given["utility"] = ANY_UTILITY
        self.form = RecordForm(given, self.inputs)
        for key, control in self.form.controls.items():
            control.setEnabled(key not in locked)
        self.complaint = basics.label(style="fault", wrap=True)
        foot = basics.row(
            None,
            basics.button("Save", self.save, "primary"),
            basics.button("Cancel", self.reject),
        )
        self.setLayout(basics.column(self.form, self.complaint, foot, margin=12))
        basics.tab_in_order(self)
        self.form.setFocus()

    def save(self) -> None:
        from desktop.report.letterhead import logo  # reportlab is slow to import

        try:
            settings = records.read(Settings, self.form.value())
            if settings.logo:
                logo(Path(settings.logo))
            self.desk.change_settings(settings)
        except InputError as error:
            named = (in_its_words(problem, self.inputs) for problem in error.problems)
            self.complaint.setText(" ".join(map(str, named)))
        else:
            self.accept()
