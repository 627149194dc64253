"""Finds the text that a window or dialog shows only in part."""

from unittest.mock import patch

from PySide6.QtCore import QPoint, QRect
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLabel,
    QLineEdit,
    QScrollArea,
    QStyle,
    QStyleOptionComboBox,
    QTextEdit,
    QWidget,
)

from desktop.window.results import rate_cards

LINE_EDIT_PADDING = 10


def clipped_text(top):
    for _ in range(3):
        QApplication.processEvents()
    shown = [
        each for each in top.findChildren(QWidget) if each.isVisible() and each.window() is top
    ]
    return [*cut_on_cards(top), *filter(None, map(cut_in, shown))]


def cut_on_cards(top):
    cut, fitted, remark_size = [], rate_cards._fitted, rate_cards._remark_size

    def watched(text, *rest):
        written = fitted(text, *rest)
        if written[0] != text:
            cut.append(text)
        return written

    def watched_remark(text, room):
        size = remark_size(text, room)
        if rate_cards.remark_height(text, room, size) > rate_cards.REMARK_ROOM:
            cut.append(text)
        return size

    with patch.multiple(rate_cards, _fitted=watched, _remark_size=watched_remark):
        top.grab()
    return cut


def cut_in(widget):
    width_of = widget.fontMetrics().horizontalAdvance
    if isinstance(widget, QLabel) and widget.text():
        if widget.wordWrap():
            is_cut = widget.heightForWidth(widget.width()) > widget.height()
        else:
            is_cut = widget.minimumSizeHint().width() > widget.width()
        return widget.text() if is_cut or is_past_an_edge(widget) else None
    if isinstance(widget, QAbstractButton) and widget.text():
        is_cut = width_of(widget.text().replace("&", "")) + 4 > widget.width()
        return widget.text() if is_cut or is_past_an_edge(widget) else None
    if isinstance(widget, QComboBox) and not widget.isEditable():
        option = QStyleOptionComboBox()
        widget.initStyleOption(option)
        room = widget.style().subControlRect(
            QStyle.ComplexControl.CC_ComboBox,
            option,
            QStyle.SubControl.SC_ComboBoxEditField,
            widget,
        )
        return widget.currentText() if width_of(widget.currentText()) > room.width() else None
    if isinstance(widget, QLineEdit):
        text = widget.text() or widget.placeholderText()
        return text if width_of(text) + LINE_EDIT_PADDING > widget.width() else None
    if isinstance(widget, QTextEdit) and widget.verticalScrollBar().maximum():
        return widget.toPlainText()
    if isinstance(widget, QScrollArea) and widget.horizontalScrollBar().maximum():
        return f"{widget.accessibleName() or 'The form'} is too wide"
    return None


def is_past_an_edge(widget):
    """Whether a parent hides part of it. What scrolls may run past the top and the bottom."""
    parent, scrolls = widget.parentWidget(), False
    while parent:
        box = QRect(widget.mapTo(parent, QPoint()), widget.size())
        scrolls = scrolls or isinstance(parent.parentWidget(), QScrollArea)
        if box.left() < 0 or box.right() > parent.width():
            return True
        if not scrolls and (box.top() < 0 or box.bottom() > parent.height()):
            return True
        parent = None if parent.isWindow() else parent.parentWidget()
    return False
