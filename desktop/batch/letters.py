"""A batch's quotes. Workers stage them, and they are issued together at its end."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from desktop.services.desk import Desk
from rates_db.base.errors import InputError
from rates_db.base.files import remove_each, replacing, write_bytes
from rates_db.storage.quotes import quote_file
from rates_db.storage.quotes.record import Heading, Quote

_AT_ONCE = 50
"""Quotes stored in one transaction, which is short enough that the window never waits on it."""


def stage(quote: Quote, folder: Path) -> None:
    (folder / f"{quote.heading.id}{quote_file.QUOTE}").write_bytes(quote_file.encode(quote))


def is_one_file(pdfs: Path) -> bool:
    return pdfs.suffix.lower() == ".pdf" and not pdfs.is_dir()


def _staged(folder: Path) -> Iterator[tuple[Quote, bytes]]:
    """The staged quotes, in the order of their accounts."""

    def account(path: Path) -> tuple[int, str]:
        heading = quote_file.read_heading(path)
        return (len(heading.account), heading.account) if heading else (0, "")

    for path in sorted(folder.glob(f"*{quote_file.QUOTE}"), key=account):
        content = path.read_bytes()
        quote = quote_file.decode(content)
        if quote is None:
            raise InputError("A quote was damaged while the batch ran. Check the disk.", str(path))
        yield quote, content


def _pdf_path(heading: Heading, pdfs: Path) -> Path:
    stem = re.sub(r"[^\w-]+", "_", heading.account)[:60]
    return pdfs / f"{stem} {heading.number}.pdf"


def _write_as_one(letters: Iterable[bytes], out: Path) -> None:
    from desktop.report.joining import join_letters  # reportlab is slow to import

    with replacing(out) as file:
        join_letters(letters, "Letters to customers", file)


def issue_staged(desk: Desk, folder: Path, pdfs: Path) -> int:
    """Store every staged quote and write its PDF, or after a failure none. Returns how many."""
    staged, issued, as_one = _staged(folder), list[Heading](), is_one_file(pdfs)
    try:
        while some := list(islice(staged, _AT_ONCE)):
            issued += [quote.heading for quote, _ in some]
            desk.quotes.add([(quote.heading, content) for quote, content in some])
            if not as_one:
                for quote, _ in some:
                    write_bytes(_pdf_path(quote.heading, pdfs), quote.pdf)
        if as_one and issued:
            _write_as_one((quote.pdf for quote, _ in _staged(folder)), pdfs)
    except BaseException:
        remove_each(_pdf_path(heading, pdfs) for heading in issued if not as_one)
        desk.take_back(issued)
        raise
    return len(issued)
