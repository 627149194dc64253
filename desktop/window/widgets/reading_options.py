"""What a user can say of a usage file, in the import dialog and in the batch dialog."""

from desktop.exhibits.usage import UNIT_NAMES
from desktop.text.inputs import Choices
from desktop.window.widgets import basics
from desktop.window.widgets.basics import DropDown

_OPTIONS: dict[str, tuple[str, Choices]] = {
    "unit": ("Unit", list(UNIT_NAMES.items())),
    "date_order": ("Dates", [("mdy", "Month first"), ("dmy", "Day first")]),
    "decimal": ("Decimal mark", [("point", "Point: 1,234.5"), ("comma", "Comma: 1.234,5")]),
}


def option_boxes() -> dict[str, DropDown]:
    """A drop-down for each of the reader's options, by the option's name."""
    return {
        key: basics.named(DropDown([(None, "As in the file"), *choices], letters=12), name)
        for key, (name, choices) in _OPTIONS.items()
    }
