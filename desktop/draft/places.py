"""Reading and setting one field of a draft by its place, such as ("customer", "name")."""

from typing import Any

from msgspec import Struct
from msgspec.structs import fields, replace

from desktop.draft.model import Draft
from rates_db.base.errors import Place

BUILDING = "building"
"""As the first part of a place, the building that is showing."""
ACCOUNT = ("customer", "account")


def full_place(draft: Draft, place: Place) -> Place:
    """The place with the number of the building that is showing."""
    return ("buildings", draft.showing, *place[1:]) if place[0] == BUILDING else place


def value_at(draft: Draft, place: Place) -> Any:
    """What a field holds. None for a row, a meter or a name that is not there."""
    value: Any = draft
    for part in full_place(draft, place):
        if isinstance(value, Struct):
            value = getattr(value, _attribute(value, part))
        elif isinstance(value, dict):
            value = value.get(part)
        elif value and isinstance(part, int) and part < len(value):
            value = value[part]
        else:
            return None
    return value


def with_value(draft: Draft, place: Place, value: object) -> Draft:
    """The draft with one field set. None empties the field."""
    changed: Draft = _set(draft, full_place(draft, place), value)
    return changed


def _set(holder: Any, place: Place, value: object) -> Any:
    part, rest = place[0], place[1:]
    if isinstance(holder, dict):
        others = {key: held for key, held in holder.items() if key != part}
        return others if value in (None, "", ()) else holder | {part: value}
    if isinstance(part, int):
        return (*holder[:part], _set(holder[part], rest, value), *holder[part + 1 :])
    name = _attribute(holder, part)
    if rest:
        value = _set(getattr(holder, name), rest, value)
    elif value is None:
        value = next(field.default for field in fields(holder) if field.name == name)
    return replace(holder, **{name: value})


def _attribute(record: Struct, key: str | int) -> str:
    """The attribute for a key of a case file: "class" gives `kind`."""
    return record.__struct_fields__[record.__struct_encode_fields__.index(str(key))]
