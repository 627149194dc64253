"""The desk's settings."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtPrintSupport import QPrinterInfo
from PySide6.QtWidgets import QLineEdit, QWidget

from desktop.services.desk import Desk
from desktop.text.inputs import Choices
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import DropDown, form_layout
from desktop.window.widgets.choices import utility_choices
from rates_db.base import records
from rates_db.base.errors import InputError
from rates_db.storage.settings import Settings

_TEXTS = {
    "company": "Company",
    "company_address": "Company address",
    "phone": "Phone to call",
    "complaints": "Where to complain",
    "logo": "Logo",
    "representative": "Representative",
    "valid_days": "Days until “ask again”",
}
_THEMES = (
    ("system", "Follow the system"),
    ("light", "Light"),
    ("dark", "Dark"),
    ("contrast", "High contrast, on black"),
    ("contrast_light", "High contrast, on white"),
)


class SettingsDialog(prompts.Dialog):
    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent, "Settings")
        self.desk, form = desk, form_layout()
        self.setMinimumWidth(520)
        self.texts = {key: QLineEdit(str(getattr(desk.settings, key))) for key in _TEXTS}
        self.texts["representative"].setPlaceholderText("Your name, to sign letters with")
        self.texts["complaints"].setPlaceholderText("The state commission's name and phone")
        printers = dict.fromkeys(
            filter(None, (*QPrinterInfo.availablePrinterNames(), desk.settings.printer))
        )
        choices: dict[str, tuple[str, Choices]] = {
            "utility": ("Utility for a new call", utility_choices(desk.catalog)),
            "printer": (
                "Printer",
                [("", "The system's default"), *((name, name) for name in printers)],
            ),
            "theme": ("Theme", _THEMES),
            "scale": (
                "Size, from the next start",
                [(n, f"{n}%") for n in sorted({100, 125, 150, 175, 200, desk.settings.scale})],
            ),
        }
        self.boxes = {
            key: DropDown(offered, getattr(desk.settings, key))
            for key, (_, offered) in choices.items()
        }
        self.names = _TEXTS | {key: name for key, (name, _) in choices.items()}
        controls: dict[str, QWidget] = {**self.texts, **self.boxes}
        for key, control in controls.items():
            locked = key in desk.policy.locked
            control.setEnabled(not locked)
            browse = (
                [basics.button("Choose…", self._choose_logo)]
                if key == "logo" and not locked
                else []
            )
            form.addRow(
                basics.label_for(self.names[key] + (" (locked)" if locked else ""), control),
                basics.row(control, *browse),
            )
        self.complaint = basics.label(style="fault", wrap=True)
        foot = basics.row(
            None,
            basics.button("Save", self.save, "primary"),
            basics.button("Cancel", self.reject),
        )
        self.setLayout(basics.column(form, self.complaint, foot, margin=12))

    def _choose_logo(self) -> None:
        if path := prompts.file_to_open(self, "Choose a logo", "Images (*.png *.jpg *.jpeg)"):
            self.texts["logo"].setText(str(path))

    def save(self) -> None:
        from desktop.report.letterhead import logo  # reportlab is slow to import

        typed = {key: edit.text() for key, edit in self.texts.items()}
        try:
            settings = records.read(
                Settings, typed | {key: box.value() for key, box in self.boxes.items()}
            )
            if settings.logo:
                logo(Path(settings.logo))
            self.desk.change_settings(settings)
        except InputError as error:
            named = (
                f"{self.names[str(p.place[0])]}: {p.text}" if p.place else p.text
                for p in error.problems
            )
            self.complaint.setText(" ".join(named))
        else:
            self.accept()


def ask_for_name(parent: QWidget, desk: Desk) -> None:
    dialog = prompts.Dialog(parent, "Welcome to RateDesk")
    name = QLineEdit()

    def save() -> None:
        with prompts.telling(dialog, "Your name was not saved"):
            desk.change_settings(replace(desk.settings, representative=name.text().strip()))
            dialog.accept()

    why = "It signs your letters and the outcomes that you record. You can change it in Settings."
    buttons = (basics.button("Save", save, "primary"), basics.button("Not now", dialog.reject))
    dialog.setLayout(
        basics.column(
            basics.label_for("Your name", name),
            name,
            basics.label(why, "quiet", wrap=True),
            basics.row(None, *buttons),
            margin=12,
        )
    )
    dialog.open()
