"""A quote as it was issued."""

from datetime import date, datetime

from msgspec import Struct


class Heading(Struct, frozen=True, kw_only=True):
    """What a quote is listed and found by."""

    number: str
    issued_at: datetime
    valid_until: date
    representative: str
    name: str
    account: str
    phone: str
    address: str
    catalog_version: str
    language: str
    note: str
    """The call note."""


class Quote(Struct, frozen=True):
    heading: Heading
    case: str
    """The case file's JSON."""
    result: str
    """What `ratedesk compare --json` printed for it."""
    pdf: bytes
