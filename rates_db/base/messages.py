"""Results hold messages, not sentences: a key and its values, worded at the output."""

from collections.abc import Iterable
from typing import TypeVar

from msgspec import Struct

T = TypeVar("T")


class Message(Struct, frozen=True):
    key: str
    values: dict[str, object]


Text = Message | str
"""A message, or a tariff's or a user's own words."""


def message(key: str, /, **values: object) -> Message:
    return Message(key, values)


def distinct(values: Iterable[T]) -> tuple[T, ...]:
    """The values in their order, each once. Messages cannot go in a set."""
    kept: list[T] = []
    for value in values:
        if value not in kept:
            kept.append(value)
    return tuple(kept)
