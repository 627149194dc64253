"""A batch's quotes. Workers stage them, and they are issued together at its end."""

import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from desktop.services.desk import Desk
from rates_db.base.errors import InputError
from rates_db.base.files import write_bytes
from rates_db.storage.quotes import deletion, quote_file
from rates_db.storage.quotes.record import Heading, Quote

_AT_ONCE = 50
"""Quotes stored in one transaction, which is short enough that the window never waits on it."""


def stage(quote: Quote, folder: Path) -> None:
    (folder / f"{quote.heading.id}{quote_file.QUOTE}").write_bytes(quote_file.encode(quote))


def _staged(folder: Path) -> Iterator[tuple[Quote, bytes]]:
    for path in folder.glob(f"*{quote_file.QUOTE}"):
        if (quote := quote_file.decode(content := path.read_bytes())) is None:
            raise InputError("A quote was damaged while the batch ran. Check the disk.", str(path))
        yield quote, content


def _pdf_path(heading: Heading, pdfs: Path) -> Path:
    stem = re.sub(r"[^\w-]+", "_", heading.account)[:60]
    return pdfs / f"{stem} {heading.number}.pdf"


def issue_staged(desk: Desk, folder: Path, pdfs: Path) -> int:
    """Store every staged quote and write its PDF, or after a failure none. Returns how many."""
    staged, issued = _staged(folder), list[Heading]()
    try:
        while some := list(islice(staged, _AT_ONCE)):
            issued += [quote.heading for quote, _ in some]
            desk.quotes.add([(quote.heading, content) for quote, content in some])
            for quote, _ in some:
                write_bytes(_pdf_path(quote.heading, pdfs), quote.pdf)
    except BaseException:
        for heading in issued:
            _pdf_path(heading, pdfs).unlink(missing_ok=True)
        deletion.delete_quotes(desk.quotes, issued, with_calls=False)
        raise
    return len(issued)
