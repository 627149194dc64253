"""Reading and writing whole files, with failures worded for the user."""

import os
import secrets
import time
import tomllib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from rates_db.base.errors import InputError

if TYPE_CHECKING:
    from charset_normalizer import CharsetMatch

LARGEST_FILE = 50_000_000
_USUAL_FILE = 100_000
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5)
"""Seconds between tries."""

_ENCODINGS = ["ascii", "utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]
"""What Windows programs save. Left free, the library takes a short file for a far-off code page."""
NOT_TEXT = "It is not text in one encoding. Save it again as UTF-8."


class NotAllowed(InputError):
    """The system refused to let a file be written."""


def _patiently(action: Callable[[], object]) -> None:
    """Run an action, trying again for a second: on Windows a scanner may hold a new file."""
    for pause in _PAUSES:
        try:
            action()
        except PermissionError:
            time.sleep(pause)
        else:
            return
    action()


def move(path: Path, target: Path) -> None:
    """Rename a file over any that has the new name, or a folder to a name that is free."""
    _patiently(lambda: path.rename(target) if path.is_dir() else path.replace(target))


def remove(path: Path) -> None:
    """Delete a file, if it is there."""
    _patiently(lambda: path.unlink(missing_ok=True))


def remove_each(paths: Iterable[Path]) -> list[Path]:
    """Delete files, and return those that will not go. Such a one holds up no other."""
    stuck: list[Path] = []
    for path in paths:
        try:
            if stuck:  # Only the first is waited for.
                path.unlink(missing_ok=True)
            else:
                remove(path)
        except OSError:
            stuck.append(path)
    return stuck


@contextmanager
def opened(path: Path) -> Iterator[IO[bytes]]:
    """A file that is open for reading. InputError says why it cannot be opened."""
    try:
        file = path.open("rb")
    except FileNotFoundError:
        raise InputError("There is no such file. Check its name and folder.", str(path)) from None
    except OSError as error:
        text = f"It cannot be read ({error.strerror}). Check that it is a file you may open."
        raise InputError(text, str(path)) from None
    with file:
        yield file


def read_bytes(path: Path) -> bytes:
    with opened(path) as file:
        # Asking for the limit at once would allocate it, however small the file.
        data = file.read(_USUAL_FILE)
        if len(data) == _USUAL_FILE:
            data += file.read(LARGEST_FILE + 1 - len(data))
    if len(data) > LARGEST_FILE:
        text = f"It is over {LARGEST_FILE // 1_000_000} MB. Export fewer years or fewer meters."
        raise InputError(text, str(path))
    return data


def _best_reading(data: bytes) -> "CharsetMatch":
    from charset_normalizer import from_bytes  # 40 ms

    # A table has more punctuation than the usual threshold allows. And a file that was saved again
    # may no longer be in the encoding that it declares.
    best = from_bytes(data, cp_isolation=_ENCODINGS, threshold=1, preemptive_behaviour=False).best()
    if best is None:
        raise InputError(NOT_TEXT)
    return best


def encoding_of(data: bytes) -> str:
    """The name of the encoding that some text is in."""
    return _best_reading(data).encoding


def decode(data: bytes) -> str:
    """A whole file's text, without its byte order mark."""
    return str(_best_reading(data)).lstrip("\ufeff")


def ascii_in(head: bytes) -> str:
    """The ASCII characters in a file's first bytes, which tell its format in any encoding.

    Such bytes cannot be decoded, as they may end within a character, or be no text at all.
    """
    return head.decode("ascii", "ignore").replace("\0", "")


def parse_toml(text: str) -> dict[str, Any]:
    """TOML in which no number has passed through a float."""
    try:
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"), parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        hint = " It has a no-break space: retype that." if "\xa0" in text else ""
        raise InputError(f"It is not valid TOML: {error}.{hint}") from None


def temporary_beside(path: Path) -> Path:
    """A new path in the same folder, for a file that will replace `path` once it is whole."""
    return path.parent / f".{secrets.token_hex(8)}.tmp"


def is_temporary(name: str) -> bool:
    return name.startswith(".") and name.endswith(".tmp")


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` whole, or not at all."""
    temporary = temporary_beside(path)
    try:
        with temporary.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        move(temporary, path)
    except OSError as error:
        kind = NotAllowed if isinstance(error, PermissionError) else InputError
        raise kind(_why_not_written(path, error), str(path)) from None
    finally:
        remove_each([temporary])


def check_writable(path: Path) -> None:
    """Refuse, before long work, an output whose folder cannot take a file."""
    probe = temporary_beside(path)
    try:
        probe.touch(exist_ok=False)
        remove(probe)
        if path.is_dir():
            raise IsADirectoryError
    except OSError as error:
        raise InputError(_why_not_written(path, error), str(path)) from None


def write_bytes(path: Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def _why_not_written(path: Path, error: OSError) -> str:
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "Its folder does not exist. Create the folder, or choose another."
    if os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long)
        return "This is a folder. Give a file name."
    if isinstance(error, PermissionError):
        return (
            "It is open in another program, or its folder is read-only. "
            "Close it, or choose another name or folder."
        )
    return f"It cannot be written ({error.strerror}). Choose another name or folder."


@contextmanager
def blaming(path: Path | None) -> Iterator[None]:
    """Name `path` in any InputError that does not yet name a file."""
    try:
        yield
    except InputError as error:
        error.source = error.source or str(path or "")
        raise
