"""What an analyst does in the catalog's forms."""

from PySide6.QtWidgets import QApplication, QLineEdit, QMenu

from desktop.window.catalog.tariff_editor import TariffEditor
from desktop.window.forms.controls import OneOf, SomeOf
from tests.desktop.window.keys import dialog, press, type_text


def catalog_of(window):
    window.commands["Tariff catalog"].trigger()
    return dialog()


def begin(window, action, code="D40"):
    browser = catalog_of(window)
    browser.choose(code)
    browser.edits[action].click()
    return dialog()


def pick(menu, text):
    every = (action for each in (menu, *menu.findChildren(QMenu)) for action in each.actions())
    next(action for action in every if action.text() == text).trigger()
    QApplication.processEvents()


def editor_of(form):
    return form.findChild(TariffEditor)


def open_part(form, key="", at=0):
    editor = editor_of(form)
    editor.outline.setCurrentItem(editor.items[key, at])
    QApplication.processEvents()
    return editor.form


def add_part(form, kind):
    pick(editor_of(form).add_menu, kind)
    return editor_of(form).form


def fill(form, **values):
    """Type over a form's boxes, choose from its lists and tick its check boxes."""
    QApplication.processEvents()
    for key, value in values.items():
        control = form.controls[key]
        if isinstance(control, OneOf):
            control.choose(value)
        elif isinstance(control, SomeOf):
            for each, box in control.boxes.items():
                box.setChecked(each in value)
        else:
            control.setFocus()
            assert isinstance(QApplication.focusWidget(), QLineEdit)
            press("Ctrl+A", "Delete")
            type_text(value)
