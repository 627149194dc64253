"""Quote numbers, like 7H4K-92X0-K31RM: twelve random characters and one that checks them.

Nothing stored goes into a number, so a desk that is copied, or put back to an earlier state, cannot
repeat itself. Those of release 1.0 began with a desk's code and ended with a count.
"""

import hashlib
import re
import secrets
import time

ALPHABET = "0123456789HKLMQRWXY"
"""No letter looks like a digit or rhymes with another. There are 19, a prime, so the check
character catches any one wrong character and any two that are swapped."""
LENGTH = 13
"""Of a number without its hyphens."""


def random_number() -> str:
    # The clock is mixed in for a restored virtual machine, whose random bytes could repeat.
    digest = hashlib.sha256(secrets.token_bytes(32) + str(time.time_ns()).encode()).digest()
    value, body = int.from_bytes(digest), ""
    for _ in range(LENGTH - 1):
        value, digit = divmod(value, len(ALPHABET))
        body += ALPHABET[digit]
    return _grouped(body + _check_character(body))


def _check_character(body: str) -> str:
    weighted = sum(place * ALPHABET.index(char) for place, char in enumerate(body, start=1))
    return ALPHABET[weighted % len(ALPHABET)]


def _grouped(text: str) -> str:
    return f"{text[:4]}-{text[4:8]}-{text[8:]}"


def as_heard(typed: str) -> str | None:
    """A number or a part of one, bare, with O as zero and I as one. None if it can be neither."""
    text = re.sub(r"[\s-]", "", typed.upper()).translate(str.maketrans("OI", "01"))
    return text if text and set(text) <= set(ALPHABET) else None


def parse_number(typed: str) -> str | None:
    """The number as it is printed, however it was typed. None if it fails its check."""
    text = as_heard(typed) or ""
    sound = len(text) >= LENGTH and _check_character(text[:-1]) == text[-1]
    return _grouped(text) if sound else None
