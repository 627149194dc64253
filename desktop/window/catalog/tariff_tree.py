"""A tariff's charges, tests and conditions as a tree that can be typed over."""

import copy
from collections.abc import Iterator
from functools import partial
from typing import Any, get_args, get_type_hints

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QMenu, QTreeWidget, QTreeWidgetItem

from desktop.draft.dates import iso_date
from rates_db.base.errors import InputError
from rates_db.base.files import parse_toml
from rates_db.base.records import Record
from rates_db.model.tariff import Tariff

TreePath = tuple[str | int, ...]

_NAMES = {
    "charges": "Charges",
    "tests": "Who may take it",
    "conditions": "Conditions",
    "per": "Charged per",
}
_FIRST = ("price", "blocks", "meter_sizes", "size", "up_to", "label", "text")
_TITLE_KEYS = ("label", "name", "test", "text")
_EMPTY = {
    "blocks": [{"size": "", "price": ""}, {"price": ""}],
    "meter_sizes": [{"name": "", "price": "", "assumed": True}],
}


def _is_branch(key: str | int, value: Any) -> bool:
    if isinstance(value, list):
        return bool(value) and isinstance(value[0], dict)
    return isinstance(value, dict) and not str(key).endswith(("price", "fee", "settlement"))


def _block_name(block: dict[str, Any], at: int) -> str:
    return f"{'Next' if at else 'First'} {block['size']}" if block.get("size") else "The rest"


def _literal(value: Any) -> str:
    """A list or a combined price as TOML, which is how it is typed."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_literal(part)}" for key, part in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    return f'"{value}"' if isinstance(value, str) else str(value).lower()


def _typed(key: str | int, text: str) -> Any:
    if text.startswith(("{", "[")) or text in ("true", "false"):
        try:
            return parse_toml(f"value = {text}")["value"]
        except InputError:
            return text
    return iso_date(text) if key in ("starts", "ends") else text or None


def _record_at(path: TreePath) -> type[Record]:
    def records_in(hint: Any) -> Iterator[type[Record]]:
        if isinstance(hint, type) and issubclass(hint, Record):
            yield hint
        for part in get_args(hint):
            yield from records_in(part)

    kind: type[Record] = Tariff
    for key in (part for part in path if isinstance(part, str)):
        kind = next(records_in(get_type_hints(kind)[key]), kind)
    return kind


class TariffTree(QTreeWidget):
    edited = Signal()

    def __init__(self, data: dict[str, Any]) -> None:
        super().__init__()
        self.data = data
        self.items_at: dict[TreePath, QTreeWidgetItem] = {}
        self._paths: dict[QTreeWidgetItem, TreePath] = {}
        self.setAccessibleName("Charges, tests and conditions")
        self.setHeaderLabels(["Part", "Value (Enter or a double click changes it)"])
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Interactive)
        self.setColumnWidth(0, 380)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.itemActivated.connect(self._edit)
        self.itemChanged.connect(self._store)
        self._build()

    def _at(self, path: TreePath) -> Any:
        value: Any = self.data
        for part in path:
            value = value[part]
        return value

    def _build(self, focus: TreePath = ("charges",)) -> None:
        expanded = {path for path, item in self.items_at.items() if item.isExpanded()}
        self.blockSignals(True)
        self.items_at, self._paths = {}, {}
        self.clear()
        for key in self.data:
            self._add(self.invisibleRootItem(), (key,))
        self.blockSignals(False)
        for path, item in self.items_at.items():
            stepped = any((*path, key) in self.items_at for key in _EMPTY) or path[-1] in _EMPTY
            if path == ("charges",) or stepped or path in expanded or path == focus[: len(path)]:
                item.setExpanded(True)
        if focus in self.items_at:
            self.setCurrentItem(self.items_at[focus])

    def _add(self, parent: QTreeWidgetItem, path: TreePath) -> None:
        key, value = path[-1], self._at(path)
        if isinstance(key, int):
            name = next(
                (str(value[k])[:70] for k in _TITLE_KEYS if value.get(k)), _block_name(value, key)
            )
        else:
            name = _NAMES.get(key, key.replace("_", " ").capitalize())
        item = self.items_at[path] = QTreeWidgetItem(parent, [name, ""])
        self._paths[item] = path
        if not _is_branch(key, value):
            self._make_editable(item, path)
        elif isinstance(value, list):
            for at in range(len(value)):
                self._add(item, (*path, at))
        else:
            if isinstance(key, int) and "price" in value:  # An entry's price is on its own line.
                self._make_editable(item, (*path, "price"))
            for part in sorted(
                value, key=lambda k: _FIRST.index(k) if k in _FIRST else len(_FIRST)
            ):
                if (*path, part) not in self.items_at:
                    self._add(item, (*path, part))

    def _make_editable(self, item: QTreeWidgetItem, path: TreePath) -> None:
        value = self._at(path)
        self.items_at[path], self._paths[item] = item, path
        item.setText(
            1, "" if value is None else value if isinstance(value, str) else _literal(value)
        )
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)

    def _edit(self, item: QTreeWidgetItem) -> None:
        if item.flags() & Qt.ItemFlag.ItemIsEditable:
            self.editItem(item, 1)

    def _store(self, item: QTreeWidgetItem) -> None:
        *path, key = self._paths[item]
        self._at(tuple(path))[key] = _typed(key, item.text(1).strip())
        self.edited.emit()

    def _entry(self) -> TreePath:
        """The charge, block, test or condition that the cursor is in."""
        item = self.currentItem()
        path = self._paths[item] if item else ()
        return next((path[:n] for n in range(len(path), 0, -1) if isinstance(path[n - 1], int)), ())

    def copy_entry(self) -> None:
        if path := self._entry():
            entry = copy.deepcopy(self._at(path))
            entry |= {"id": f"{entry['id']}_2"} if "id" in entry else {}
            self._at(path[:-1]).insert(int(path[-1]) + 1, entry)
            self._changed((*path[:-1], int(path[-1]) + 1))

    def remove_entry(self) -> None:
        if path := self._entry():
            del self._at(path[:-1])[path[-1]]
            self._changed(path[:-1])

    def fill_field_menu(self, menu: QMenu) -> None:
        menu.clear()
        path = self._entry()
        for key in _record_at(path).__struct_encode_fields__ if path else ():
            if key not in self._at(path):
                menu.addAction(key.replace("_", " "), partial(self._add_field, path, key))
        if menu.isEmpty():
            menu.addAction("Choose a charge, block, test or condition first").setEnabled(False)

    def _add_field(self, path: TreePath, key: str) -> None:
        self._at(path)[key] = copy.deepcopy(_EMPTY.get(key))
        self._changed((*path, key))

    def _changed(self, focus: TreePath) -> None:
        self._build(focus)
        self.edited.emit()
