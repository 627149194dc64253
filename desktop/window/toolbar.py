"""The bar of commands: a few buttons, one menu, and keys that are in neither."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from desktop.window.call.state import Call

Act = Callable[[], object]


class Toolbar(QToolBar):
    def __init__(self, window: QWidget, call: Call, may_run: Callable[[str], bool]) -> None:
        """`may_run` is asked before each command, by its name."""
        super().__init__("Commands", window, movable=False)
        self.call, self._owner, self._may_run = call, window, may_run
        self.commands: dict[str, QAction] = {}
        self._need_a_result: list[QAction] = []
        call.priced.connect(self._refresh)

    def command(self, text: str, act: Act, *keys: str) -> QAction:
        """A command whose keys work anywhere in the window."""
        name = text.rstrip("…")
        action = self.commands[name] = QAction(text, self._owner)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setToolTip(f"{name} ({keys[0]})" if keys else name)
        action.triggered.connect(lambda: self._run(name, act))
        self._owner.addAction(action)
        return action

    def result_command(self, text: str, act: Act, *keys: str) -> QAction:
        """A command that is off until the call has a result."""
        action = self.command(text, act, *keys)
        action.setEnabled(self.call.comparison is not None)
        self._need_a_result.append(action)
        return action

    def add_button(self, action: QAction, style: str = "") -> None:
        self.addAction(action)
        self._name(self.widgetForAction(action), action.text(), style)

    def add_gap(self) -> None:
        """Push what follows to the right."""
        gap = QWidget()
        self.addWidget(gap)
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def add_menu(self, text: str) -> QMenu:
        opener = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        opener.setText(text)
        menu = QMenu(opener)
        opener.setMenu(menu)
        self.addWidget(opener)
        self._name(opener, text.replace("&", ""))
        return menu

    @staticmethod
    def _name(button: QWidget, name: str, style: str = "") -> None:
        button.setAccessibleName(name)
        button.setObjectName(style)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def _run(self, name: str, act: Act) -> None:
        # Asking may start another call, which may have no result.
        if self._may_run(name) and self.commands[name].isEnabled():
            act()

    def _refresh(self) -> None:
        for action in self._need_a_result:
            action.setEnabled(self.call.comparison is not None)
