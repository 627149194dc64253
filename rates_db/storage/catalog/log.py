"""The catalog's log of who changed what, when and why."""

from datetime import UTC, datetime

from rates_db.base import records
from rates_db.base.records import LongText, Record


class LogEntry(Record, frozen=True):
    at: str
    who: str = ""
    what: LongText = LongText("")
    why: LongText = LongText("")


def log_entry(who: str, what: str, why: str = "") -> LogEntry:
    """A log entry made now. It is checked as a desk that receives it will check it."""
    return records.read(LogEntry, {"at": now(), "who": who, "what": what, "why": why})


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")
