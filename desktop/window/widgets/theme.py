"""The window's colors and type, in light, dark and high contrast."""

import sys
from functools import cache

from msgspec import Struct
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QWidget

from desktop.text import fonts

BODY_PIXELS = 14
_COLOR_WINDOW = 5
"""Windows' number for the color of a window's ground."""


class Theme(Struct, frozen=True):
    """Every text color has a contrast of at least 4.5:1 on every ground; a test holds that."""

    window: str
    surface: str
    tint: str
    alert: str
    text: str
    quiet: str
    accent: str
    good: str
    caution: str
    bad: str
    on_accent: str
    border: str
    edge: str
    shades: tuple[str, ...]

    def shade(self, index: int) -> QColor:
        return color(self.shades[index % len(self.shades)])


THEMES = {
    "light": Theme(
        "#f1f4f8", "#ffffff", "#e6f0fb", "#fdecea", "#17212b", "#55616e", "#14569c", "#17693a",
        "#845000", "#b3261e", "#ffffff", "#d5dbe3", "#8894a2",
        ("#1f6fc0", "#d97a16", "#2a9273", "#8b5cc4", "#c2477a", "#6b7785"),
    ),
    "dark": Theme(
        "#171c22", "#222931", "#263a52", "#472423", "#edf1f5", "#b0bac6", "#8cc2ff", "#7bd99b",
        "#f2c261", "#ffa39b", "#10161c", "#3a444f", "#778492",
        ("#5aa7f5", "#f0a04b", "#52c7a5", "#b794ea", "#ee85b0", "#a3afbd"),
    ),
    "contrast": Theme(
        "#000000", "#000000", "#002a52", "#4a0000", "#ffffff", "#ffffff", "#ffff00", "#5cff8a",
        "#ffd75c", "#ffb0b0", "#000000", "#ffffff", "#ffffff",
        ("#00ffff", "#ffff00", "#5cff8a", "#ff9cff", "#ffffff", "#ffb070"),
    ),
    "contrast_light": Theme(
        "#ffffff", "#ffffff", "#d6e8ff", "#ffe3e0", "#000000", "#000000", "#00207a", "#004d1a",
        "#5c3500", "#8f0000", "#ffffff", "#000000", "#000000",
        ("#00207a", "#8a3c00", "#004d1a", "#5a0080", "#000000", "#8f0000"),
    ),
}  # fmt: skip

_STYLE = """
QToolBar {{ background: {surface}; border: 0; border-bottom: 1px solid {border};
    padding: 3px 8px; spacing: 4px; }}
QToolBar QToolButton, QPushButton {{ background: {surface}; color: {text};
    border: 1px solid {edge}; border-radius: 4px; padding: 3px 12px; }}
QToolBar QToolButton {{ border-color: transparent; }}
QToolBar QToolButton::menu-indicator {{ subcontrol-position: right center; right: 2px; }}
QToolBar QToolButton:hover, QPushButton:hover {{ background: {tint}; }}
QToolBar QToolButton:focus, QPushButton:focus {{ border: 2px solid {accent}; padding: 2px 11px; }}
QToolBar QToolButton#primary, QPushButton#primary {{ background: {accent}; color: {on_accent};
    font-weight: bold; border-color: {accent}; }}
QPushButton#primary:focus {{ border-color: {text}; }}
QToolBar QToolButton:disabled, QPushButton:disabled, QToolBar QToolButton#primary:disabled,
QPushButton#primary:disabled {{ background: {window}; color: {edge}; border-color: {border}; }}
QPushButton#link {{ border-color: transparent; background: transparent; color: {accent};
    padding: 1px 4px; }}
QPushButton#link:focus {{ border: 1px solid {accent}; padding: 1px 4px; }}
QLineEdit {{ background: {surface}; border: 1px solid {edge}; border-radius: 3px;
    padding: 1px 3px; }}
QLineEdit:focus {{ border: 2px solid {accent}; padding: 0 2px; }}
QLineEdit:disabled {{ background: {window}; color: {quiet}; }}
QLineEdit[doubtful="true"] {{ border: 2px solid {caution}; }}
QLineEdit[faulty="true"] {{ background: {alert}; border-color: {bad}; }}
QComboBox[faulty="true"] {{ background: {alert}; border: 2px solid {bad}; }}
QTableView QLineEdit {{ border-radius: 0; }}
QCheckBox::indicator {{ width: 12px; height: 12px; border: 2px solid {edge}; border-radius: 3px; }}
QCheckBox::indicator:checked {{ background: {accent}; }}
QCheckBox::indicator:focus {{ border-color: {text}; }}
#card {{ background: {surface}; border: 1px solid {border}; border-radius: 6px; }}
#card QScrollArea, #sheet, QScrollArea#plain {{ background: {surface}; border: 0; }}
#banner {{ background: {tint}; border: 1px solid {border}; border-radius: 6px; }}
#heading {{ color: {accent}; font-weight: bold; }}
#quiet {{ color: {quiet}; }}
QLabel#caution {{ color: {caution}; font-weight: bold; }}
#fault {{ color: {bad}; }}
QTableView, QTreeView, QListView, QTextEdit {{ border: 1px solid {border};
    gridline-color: {border}; }}
QTableView:focus, QTreeView:focus, QListView:focus, QTextEdit:focus {{ border-color: {accent}; }}
QTreeView::item, QTableView#exhibit::item {{ padding: 1px 6px; }}
QTreeView::item:selected, QTableView#exhibit::item:selected {{
    background: {tint}; color: {text}; }}
QHeaderView {{ background: {surface}; }}
QHeaderView::section, QTableCornerButton::section {{ background: {surface}; color: {quiet};
    border: 0; border-bottom: 1px solid {border}; padding: 1px 6px; }}
QPushButton#tab, QPushButton#reason {{ background: transparent; color: {quiet}; border: 0;
    border-radius: 0; border-bottom: 3px solid transparent; padding: 4px 10px; }}
QPushButton#reason {{ color: {text}; padding: 6px 9px; }}
QPushButton#tab:checked, QPushButton#reason:checked {{ color: {accent};
    border-bottom-color: {accent}; }}
QPushButton#reason:checked {{ background: {surface}; }}
QPushButton#tab:hover, QPushButton#tab:focus, QPushButton#reason:hover, QPushButton#reason:focus {{
    background: {tint}; }}
QTextEdit#script {{ border-color: transparent; }}
QTextEdit#script:focus {{ border-color: {accent}; }}
QTabWidget::pane {{ border: 0; }}
QTabBar::tab {{ padding: 4px 14px; color: {quiet}; background: transparent; border: 0;
    border-bottom: 3px solid transparent; }}
QTabBar::tab:selected {{ color: {accent}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {tint}; }}
QScrollBar {{ background: transparent; width: 12px; height: 12px; }}
QScrollBar::handle {{ background: {edge}; border-radius: 3px; margin: 3px;
    min-height: 24px; min-width: 6px; }}
QScrollBar::handle:horizontal {{ min-height: 6px; min-width: 24px; }}
QScrollBar::add-line, QScrollBar::sub-line {{ width: 0; height: 0; }}
QScrollBar::add-page, QScrollBar::sub-page {{ background: transparent; }}
QSplitter::handle {{ background: transparent; }}
"""


def current() -> Theme:
    return THEMES[_application().property("theme") or "light"]


def _application() -> QApplication:
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        raise RuntimeError("The theme needs a running application.")
    return application


def _is_system_ground_light() -> bool:
    """In high contrast Qt gives no color scheme, and its palette is by now our own."""
    if sys.platform == "win32":
        import ctypes

        return QColor(ctypes.windll.user32.GetSysColor(_COLOR_WINDOW)).lightness() > 127
    return QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Light


def system_theme() -> str:
    hints = QGuiApplication.styleHints()
    # Qt tells of a high-contrast setting from version 6.10.
    if hasattr(hints, "accessibility"):
        preference = hints.accessibility().contrastPreference()
        if preference == Qt.ContrastPreference.HighContrast:
            return "contrast_light" if _is_system_ground_light() else "contrast"
    return "dark" if hints.colorScheme() == Qt.ColorScheme.Dark else "light"


@cache
def color(code: str) -> QColor:
    """A color, cached since the columns ask for a hundred at each key. Do not change it."""
    return QColor(code)


@cache
def font(pixels: int = BODY_PIXELS, bold: bool = False) -> QFont:
    face = QFont(fonts.FAMILY)
    face.setPixelSize(pixels)
    face.setBold(bold)
    return face


def prepare() -> None:
    """Load the typeface. Widgets need it when they are made."""
    application = _application()
    if application.property("theme") is None:
        for path in (fonts.REGULAR, fonts.BOLD):
            QFontDatabase.addApplicationFont(str(path))
        application.setFont(font())


def apply_theme(window: QWidget, choice: str) -> None:
    """Color the window. This is quickest once its widgets are all in place."""
    application, name = _application(), system_theme() if choice == "system" else choice
    if application.property("theme") == name and window.styleSheet():
        return
    theme, role = THEMES[name], QPalette.ColorRole
    palette = QPalette(QColor(theme.surface), QColor(theme.window))
    for code, roles in (
        (theme.surface, (role.Base, role.ToolTipBase)),
        # Fusion draws no outline on black, so there a combo box is told by its ground.
        (theme.tint if name == "contrast" else theme.surface, (role.Button,)),
        (theme.window, (role.Window, role.AlternateBase)),
        (theme.text, (role.Text, role.WindowText, role.ButtonText, role.ToolTipText)),
        (theme.quiet, (role.PlaceholderText,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        (theme.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, color(code))
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.quiet))
    application.setProperty("theme", name)
    application.setPalette(palette)
    colors = {field: getattr(theme, field) for field in theme.__struct_fields__}
    window.setStyleSheet(_STYLE.format(**colors))
