"""The one way to open a PDF with PDFium, which two threads may never use at once."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

_IN_USE = threading.RLock()


@contextmanager
def open_pdf(content: bytes) -> Iterator[Any]:
    """A PDF document. Other threads wait until it is closed."""
    import pypdfium2  # heavy, and seldom needed

    with _IN_USE, closing(pypdfium2.PdfDocument(content)) as document:
        yield document
