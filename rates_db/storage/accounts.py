"""The billing system's accounts, in one file from which a desk reads only those that it asks for.

The file has a line about itself, then each account packed by itself, then a hash table of where
each one is. So a look-up is a few small reads however many accounts there are, and needs no SQLite,
which cannot be used on a share. Each load is a new file, since Windows cannot replace an open one.

What a search needs comes last, where release 2.0 does not look: where each account starts, in their
order, and the index of their words. Being in the one file, it is replaced and erased with them.
"""

import hashlib
import os
import re
import struct
import time
import zlib
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import datetime
from itertools import islice, pairwise
from pathlib import Path
from typing import IO, NamedTuple, TypeVar

import msgspec

from rates_db.base.errors import InputError, quoted
from rates_db.base.files import is_temporary, replacing
from rates_db.storage.account_index import Index, IndexWriter, Term
from rates_db.storage.account_words import account_words, spellings
from rates_db.storage.leftovers import ABANDONED_SECONDS
from rates_db.storage.share import entries_of

T = TypeVar("T")

FOLDER, SUFFIX = "accounts", ".accounts"
_FORMAT = "RateDesk accounts 1"
_ABOUT_BYTES = 200
_SLOT = struct.Struct("<QQI")
"""An account's hash, where it is in the file, and its length. An empty slot is all zeros."""
_START, _START_AND_END = struct.Struct("<Q"), struct.Struct("<QQ")
_LARGEST = 50_000_000
_DAMAGE = (
    msgspec.DecodeError,
    zlib.error,
    struct.error,
    ZeroDivisionError,
    OverflowError,
    EOFError,
)


class Contact(msgspec.Struct, frozen=True):
    """Where a customer is, and how to reach them."""

    address: str = ""
    mailing_address: str = ""
    phone: str = ""


class _Case(msgspec.Struct, frozen=True):
    customer: Contact = Contact()


class Account(msgspec.Struct, frozen=True, omit_defaults=True):
    number: str
    name: str = ""
    case: str = ""
    """A case file's JSON."""
    notes: str = ""
    error: str = ""
    """Why its rows could not be read."""

    def contact(self) -> Contact:
        """The addresses and phone in its case. An account that could not be read has none."""
        return msgspec.json.decode(self.case or "{}", type=_Case).customer

    def words(self) -> set[str]:
        """The words that a search finds it by."""
        contact = self.contact()
        text = f"{self.name} {contact.address} {contact.mailing_address}"
        return account_words(text, contact.phone)


class _About(msgspec.Struct, frozen=True):
    format: str
    made_at: datetime
    table_at: int
    slots: int
    index_at: int = 0
    """Zero in a load by release 2.0, which has no index."""
    index_entries: int = 0

    @property
    def table_end(self) -> int:
        return self.table_at + self.slots * _SLOT.size


class LookUp(NamedTuple):
    account: Account | None
    made_at: datetime
    """When the billing system wrote the extract."""


class Search(NamedTuple):
    numbered: list[Account]
    """The accounts whose number is what was searched for."""
    others: list[Account]
    """Those that have its words, up to the most that were asked for."""
    has_more: bool
    made_at: datetime


def number_key(number: str) -> str:
    """The key that every way of writing one account's number has.

    People and spreadsheets drop dashes and leading zeros, and a spreadsheet writes 77 as 77.0.
    """
    return _bare(re.sub(r"^(\d+)\.00?$", r"\1", number.strip()))


def _bare(number: str) -> str:
    """A number's letters and digits, without leading zeros."""
    return re.sub(r"[\W_]", "", number).casefold().lstrip("0")


def _hash(number: str) -> int:
    """The hash that an account is filed under. Desks of every release must agree on it."""
    return int.from_bytes(hashlib.blake2b(_bare(number).encode(), digest_size=8).digest())


def write_accounts(folder: Path, accounts: Iterable[Account], made_at: datetime) -> None:
    """Put these accounts in the place of a folder's earlier ones, whole or not at all."""
    try:
        folder.mkdir(exist_ok=True)
        earlier = _files(folder)
    except OSError as error:
        raise _unusable(folder, error) from None
    count = int(earlier[-1].stem) + 1 if earlier else 1
    with replacing(folder / f"{count:08}{SUFFIX}") as file:
        hashes, ends = array("Q"), array("Q", [_ABOUT_BYTES])
        index = IndexWriter()
        file.seek(_ABOUT_BYTES)
        for account in accounts:
            index.add(len(hashes), account.words())
            hashes.append(_hash(account.number))
            ends.append(ends[-1] + file.write(zlib.compress(msgspec.json.encode(account), 1)))
        table = _table(hashes, ends)
        file.write(table)
        file.writelines(map(_START.pack, ends))
        index_at = file.tell()
        entries = index.write(file)
        file.seek(0)
        about = _About(_FORMAT, made_at, ends[-1], len(table) // _SLOT.size, index_at, entries)
        file.write(msgspec.json.encode(about).ljust(_ABOUT_BYTES))
    for path in folder.iterdir():
        with suppress(OSError):  # A desk has it open. The next load removes it.
            is_old = time.time() - path.stat().st_mtime > ABANDONED_SECONDS
            if path in earlier or (is_temporary(path.name) and is_old):
                path.unlink()


def _unusable(folder: Path, error: OSError) -> InputError:
    return InputError(f"This folder cannot be used ({error.strerror}).", str(folder))


def count_readable(folder: Path) -> int:
    """How many accounts a look-up can bring. A load that is missing or damaged has none."""
    try:
        loads = _files(folder)
        if not loads:
            return 0
        with loads[-1].open("rb") as file:
            return sum(not account.error for account in _every_account(file))
    except (FileNotFoundError, *_DAMAGE):
        return 0
    except OSError as error:
        raise _unusable(folder, error) from None


def _every_account(file: IO[bytes]) -> Iterator[Account]:
    about = msgspec.json.decode(file.read(_ABOUT_BYTES), type=_About)
    file.seek(about.table_at)
    table = file.read(about.slots * _SLOT.size)
    starts = sorted(start for _, start, length in _SLOT.iter_unpack(table) if length)
    for start, end in pairwise([*starts, about.table_at]):
        yield _account_at(file, start, end - start)


def _table(hashes: "array[int]", ends: "array[int]") -> bytearray:
    """The hash table: each account in the first free slot from its hash's. Half stay free."""
    slots = 2 * len(hashes) + 1
    table, taken = bytearray(slots * _SLOT.size), bytearray(slots)
    for at, each in enumerate(hashes):
        slot = taken.find(0, each % slots)
        if slot < 0:
            slot = taken.find(0)
        taken[slot] = 1
        _SLOT.pack_into(table, slot * _SLOT.size, each, ends[at], ends[at + 1] - ends[at])
    return table


def _files(folder: Path) -> list[Path]:
    """The loads in a folder, oldest first."""
    names = os.listdir(folder)  # noqa: PTH208 (glob would hide a refusal to list it)
    return sorted(folder / name for name in names if re.fullmatch(rf"\d{{8}}\{SUFFIX}", name))


def _from_newest(folder: Path, read: Callable[[IO[bytes], _About], T]) -> T | None:
    """The result of `read` on the newest load, or None if there is none. Raises OSError."""
    for _ in range(2):  # A load may finish between the listing and the opening.
        with suppress(FileNotFoundError):
            loads = _files(folder)
            return _from_file(loads[-1], read) if loads else None
    entries_of(folder.parent, folder.name)  # It raises if the folder is there and did not answer.
    return None


def _from_file(path: Path, read: Callable[[IO[bytes], _About], T]) -> T:
    try:
        with path.open("rb", buffering=_ABOUT_BYTES) as file:
            about = msgspec.json.decode(file.read(_ABOUT_BYTES), type=_About)
            if about.format != _FORMAT:
                raise InputError("These accounts need a newer RateDesk.", str(path))
            return read(file, about)
    except _DAMAGE:
        raise InputError("This file of accounts is damaged. Load them again.", str(path)) from None


def look_up(folder: Path, number: str) -> LookUp | None:
    """An account from the newest load, or None if no extract has been loaded. Raises OSError."""
    return _from_newest(folder, lambda file, about: _look_up(file, about, number))


def _look_up(file: IO[bytes], about: _About, number: str) -> LookUp:
    alike = _alike(file, about, number)
    found = [each for each in alike if each.number == number.strip()] or alike
    if len(found) > 1:
        numbers = " and ".join(quoted(each.number) for each in found)
        raise InputError(f"There are accounts {numbers}. Type the one you mean exactly.")
    return LookUp(found[0] if found else None, about.made_at)


def search(folder: Path, text: str, most: int) -> Search | None:
    """The accounts that a text may mean, or None if no extract has been loaded. Raises OSError."""
    return _from_newest(folder, lambda file, about: _search(file, about, text, most))


def _search(file: IO[bytes], about: _About, text: str, most: int) -> Search:
    alike = _alike(file, about, text)
    numbered = [each for each in alike if each.number == text.strip()] or alike
    if not about.index_at:
        if numbered:
            return Search(numbered, [], False, about.made_at)
        raise InputError(
            "These accounts were loaded by an earlier RateDesk, so only a number finds one. "
            "Ask your administrator to load them again with this release."
        )
    found: list[Account] = []
    for terms in _tries(text):
        found = found or list(islice(_having(file, about, terms), most + 1))
    others = [each for each in found[:most] if each not in numbered]
    return Search(numbered, others, len(found) > most, about.made_at)


def _tries(text: str) -> list[list[Term]]:
    """The terms to try in turn: whole words, then beginnings. 12 is never the beginning of 120."""
    spelled = [words for words in spellings(text) if words]
    whole = [[Term(word, True) for word in words] for words in spelled]
    begun = [[Term(word, word.isdigit()) for word in words] for words in spelled]
    return whole + [terms for terms in begun if terms not in whole]


def _having(file: IO[bytes], about: _About, terms: list[Term]) -> Iterator[Account]:
    """The accounts that have every term, in the extract's order."""
    for position in Index(file, about.index_at, about.index_entries).candidates(terms):
        file.seek(about.table_end + position * _START.size)
        start, end = _START_AND_END.unpack(file.read(_START_AND_END.size))
        if not start < end <= about.table_at:
            raise EOFError
        account = _account_at(file, start, end - start)
        words = account.words()
        if all(term.is_among(words) for term in terms):
            yield account


def _alike(file: IO[bytes], about: _About, number: str) -> list[Account]:
    """The accounts that a typed number matches, in the first place that has any."""
    key = number_key(number)
    for filed_as in (number, key, f"{key}.0", f"{key}.00"):
        alike = [
            each for each in _candidates(file, about, filed_as) if number_key(each.number) == key
        ]
        if alike:
            return alike
    return []


def _candidates(file: IO[bytes], about: _About, number: str) -> Iterator[Account]:
    wanted = _hash(number)
    for step in range(about.slots):
        file.seek(about.table_at + (wanted + step) % about.slots * _SLOT.size)
        found, start, length = _SLOT.unpack(file.read(_SLOT.size))
        if not length:
            return
        if found == wanted:
            yield _account_at(file, start, length)


def _account_at(file: IO[bytes], start: int, length: int) -> Account:
    file.seek(start)
    return msgspec.json.decode(zlib.decompress(file.read(min(length, _LARGEST))), type=Account)
