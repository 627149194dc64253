"""Reading and writing whole files, with failures worded for the user."""

import codecs
import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rates_db.errors import InputError

LARGEST_FILE = 50_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise InputError("There is no such file. Check its name and folder.", str(path)) from None
    except OSError as error:
        text = f"It cannot be read ({error.strerror}). Check that it is a file you may open."
        raise InputError(text, str(path)) from None
    if len(data) > LARGEST_FILE:
        text = f"It is over {LARGEST_FILE // 1_000_000} MB. Export fewer years or fewer meters."
        raise InputError(text, str(path))
    return data


def decode(data: bytes) -> str:
    """Text as Windows programs save it: UTF-8 or UTF-16, marked or not, else Windows-1252."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:400]
    if head.count(0) * 3 > len(head):
        little_endian = head[1::2].count(0) > head[::2].count(0)
        return data.decode("utf-16-le" if little_endian else "utf-16-be", errors="replace")
    try:
        return data.decode("utf-8").lstrip("\ufeff")
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def write_bytes(path: Path, data: bytes) -> None:
    """Replace `path` whole or not at all."""
    draft = path.parent / f".{secrets.token_hex(8)}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise InputError(_why_not_written(path, error), str(path)) from None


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
def blaming(path: Path) -> Iterator[None]:
    """Name `path` in any InputError that does not yet name a file."""
    try:
        yield
    except InputError as error:
        error.source = error.source or str(path)
        raise
