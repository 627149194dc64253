"""Two ways to put work off or to save it: a sequence made when it is read, and a bounded cache."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar, overload

K = TypeVar("K")
T = TypeVar("T")


class Lazy(Sequence[T]):
    """The tuple of `make(*arguments)`, which is made when it is first read."""

    __slots__ = ("_arguments", "_made", "_make")

    def __init__(self, make: Callable[..., Iterable[T]], *arguments: Any) -> None:
        self._make = make
        self._arguments = arguments
        self._made: tuple[T, ...] | None = None

    def _values(self) -> tuple[T, ...]:
        if self._made is None:
            self._made = tuple(self._make(*self._arguments))
        return self._made

    @overload
    def __getitem__(self, at: int) -> T: ...
    @overload
    def __getitem__(self, at: slice) -> Sequence[T]: ...
    def __getitem__(self, at: int | slice) -> T | Sequence[T]:
        return self._values()[at]

    def __iter__(self) -> Iterator[T]:
        return iter(self._values())

    def __len__(self) -> int:
        return len(self._values())

    def __eq__(self, other: object) -> bool:
        return self._values() == other

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        return repr(self._values())


def keep(cache: dict[K, T], key: K, value: T, most: int = 500) -> T:
    """Put a value in a cache and return it. A cache that is full is emptied first."""
    if len(cache) >= most:
        cache.clear()
    cache[key] = value
    return value
