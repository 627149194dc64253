"""Quote numbers: unique across desks that never speak to each other, and easy to say.

A number is a desk's code (7 characters), a count (5) and a check character, like 7H4K-92X0-K31RM.
The count never falls behind the clock, so a desk restored from a backup does not repeat itself.
"""

import hashlib
import re
from datetime import UTC, datetime, timedelta

ALPHABET = "0123456789HKLMQRWXY"
"""No letter looks like a digit or rhymes with another. There are 19, a prime, so the check
character catches any one wrong character and any two that are swapped."""

_DESK_LENGTH, _COUNT_LENGTH = 7, 5
_CLOCK_START = datetime(2026, 1, 1, tzinfo=UTC)
_TICK = timedelta(minutes=5)


def _encode(value: int, length: int) -> str:
    text = ""
    while value or len(text) < length:
        value, digit = divmod(value, len(ALPHABET))
        text = ALPHABET[digit] + text
    return text


def desk_code(*identity: str) -> str:
    digest = hashlib.sha256("\0".join(identity).encode(errors="replace")).digest()
    return _encode(int.from_bytes(digest) % len(ALPHABET) ** _DESK_LENGTH, _DESK_LENGTH)


def next_count(last: int, now: datetime) -> int:
    return max(last + 1, (now - _CLOCK_START) // _TICK)


def _check_character(body: str) -> str:
    weighted = sum(place * ALPHABET.index(char) for place, char in enumerate(body, start=1))
    return ALPHABET[weighted % len(ALPHABET)]


def quote_number(desk: str, count: int) -> str:
    body = desk + _encode(count, _COUNT_LENGTH)
    return _grouped(body + _check_character(body))


def _grouped(text: str) -> str:
    return f"{text[:4]}-{text[4:8]}-{text[8:]}"


def parse_number(typed: str) -> str | None:
    """The number as it is printed, however it was typed. None if it fails its check."""
    text = re.sub(r"[\s-]", "", typed.upper()).translate(str.maketrans("OI", "01"))
    sound = len(text) > _DESK_LENGTH + _COUNT_LENGTH and set(text) <= set(ALPHABET)
    return _grouped(text) if sound and _check_character(text[:-1]) == text[-1] else None
