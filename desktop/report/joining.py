"""Letters joined into one tagged PDF, written a letter at a time.

PDFium drops the tags of pages that it imports. This reads only what `tags.py` and reportlab write:
one table of objects, with none packed in streams.
"""

import re
from array import array
from collections.abc import Iterable
from itertools import pairwise
from typing import IO

from desktop.report.tags import metadata

_CATALOG, _PAGES, _TREE, _DOCUMENT, _METADATA = range(1, 6)
"""The numbers of the objects that the letters share."""
_SHARED_OBJECTS = _METADATA
"""How many they are."""
_REFERENCE = re.compile(rb"\b(\d+) 0 R\b")
_BLANK_PAGE = b"<</Type /Page /Parent %d 0 R /MediaBox [0 0 612 792] /Resources <<>>>>" % _PAGES


def join_letters(letters: Iterable[bytes], title: str, file: IO[bytes]) -> None:
    """Join letters. Each starts on a new sheet, so that none is printed on the back of another."""
    whole = _Whole(file)
    for pdf in letters:
        whole.add_letter(pdf)
    whole.finish(title)


def _objects_of(pdf: bytes) -> dict[int, bytes]:
    """Each object's source, by its number."""
    table = int(pdf.rpartition(b"startxref")[2].split()[0])
    starts = sorted(map(int, re.findall(rb"(\d{10}) 00000 n", pdf[table:])))
    objects = {}
    for start, end in pairwise([*starts, table]):
        number, _, source = pdf[start:end].partition(b" 0 obj")
        objects[int(number)] = source.rpartition(b"endobj")[0].strip()
    return objects


def _number_at(key: bytes, source: bytes) -> int:
    """The number of the object that a key refers to."""
    return int(re.findall(rb"/%b (\d+) 0 R" % key, source)[-1])


def _references(numbers: Iterable[int]) -> bytes:
    return b" ".join(b"%d 0 R" % number for number in numbers)


def _renumbered(source: bytes, new_numbers: dict[int, int]) -> bytes:
    """An object's source, with its references changed. Its stream, if any, is left as it is."""
    head, keyword, stream = source.partition(b"\nstream")
    head = _REFERENCE.sub(lambda found: b"%d 0 R" % new_numbers[int(found[1])], head)
    return head + keyword + stream


def _parent_tree(tree: bytes, pages_before: int) -> bytes:
    """A letter's list of the tags on each page, with the pages counted on from earlier letters."""
    found = re.findall(rb"(\d+) (\[[^\[\]]*\])", tree)
    tags = {pages_before + int(page): of_page for page, of_page in found}
    listed = b" ".join(b"%d %b" % each for each in tags.items())
    return b"<</Limits [%d %d] /Nums [%b]>>" % (min(tags), max(tags), listed)


class _Whole:
    """The joined file, as far as it has been written."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        self.starts = array("Q", [0] * _SHARED_OBJECTS)
        """Where each object is in the file. The shared ones are written last."""
        self.pages: list[int] = []
        self.parts: list[int] = []
        """The object number of each letter's top tag."""
        self.parent_trees: list[int] = []
        """The object number of each letter's ParentTree, which leads from text to its tag."""
        self.length = file.write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def _put(self, number: int, source: bytes) -> None:
        self.starts[number - 1] = self.length
        self.length += self.file.write(b"%d 0 obj\n%b\nendobj\n" % (number, source))

    def _add(self, source: bytes) -> int:
        self.starts.append(0)
        self._put(len(self.starts), source)
        return len(self.starts)

    def add_letter(self, pdf: bytes) -> None:
        objects = _objects_of(pdf)
        trailer = pdf.rpartition(b"trailer")[2]

        # Take out the objects of which the joined file has one for all the letters.
        catalog = objects.pop(_number_at(b"Root", trailer))
        del objects[_number_at(b"Info", trailer)]
        del objects[_number_at(b"Metadata", catalog)]
        old_pages = _number_at(b"Pages", catalog)
        old_tree = _number_at(b"StructTreeRoot", catalog)
        pages = [int(number) for number in _REFERENCE.findall(objects.pop(old_pages))]
        tree = objects.pop(old_tree)

        # The letter's document becomes a part of the whole, in its own language.
        part = _number_at(b"K", tree)
        language = re.findall(rb"/Lang \(.*?\)", catalog)[0]
        objects[part] = objects[part].replace(b"/S /Document", b"/S /Part " + language)
        pages_before = len(self.pages)
        for at, page in enumerate(pages, pages_before):
            objects[page] = re.sub(rb"/StructParents \d+", b"/StructParents %d" % at, objects[page])

        new_numbers = {old: new for new, old in enumerate(objects, len(self.starts) + 1)}
        new_numbers |= {old_pages: _PAGES, old_tree: _DOCUMENT}
        for source in objects.values():
            self._add(_renumbered(source, new_numbers))
        parent_tree = _parent_tree(_renumbered(tree, new_numbers), pages_before)
        self.parent_trees.append(self._add(parent_tree))
        self.parts.append(new_numbers[part])
        self.pages += (new_numbers[page] for page in pages)
        if len(pages) % 2:
            self.pages.append(self._add(_BLANK_PAGE))

    def finish(self, title: str) -> None:
        pages, xmp = _references(self.pages), metadata(title)
        shared = {
            _CATALOG: b"<</Type /Catalog /Pages %d 0 R /StructTreeRoot %d 0 R /Metadata %d 0 R "
            b"/Lang (en-US) /MarkInfo <</Marked true>> "
            b"/ViewerPreferences <</DisplayDocTitle true>>>>" % (_PAGES, _TREE, _METADATA),
            _PAGES: b"<</Type /Pages /Count %d /Kids [%b]>>" % (len(self.pages), pages),
            _TREE: b"<</Type /StructTreeRoot /K %d 0 R /ParentTree <</Kids [%b]>>>>"
            % (_DOCUMENT, _references(self.parent_trees)),
            _DOCUMENT: b"<</S /Document /P %d 0 R /K [%b]>>" % (_TREE, _references(self.parts)),
            _METADATA: b"<</Type /Metadata /Subtype /XML /Length %d>>\nstream\n%b\nendstream"
            % (len(xmp), xmp),
        }
        for number, source in shared.items():
            self._put(number, source)
        size = len(self.starts) + 1
        self.file.write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self.file.writelines(b"%010d 00000 n \n" % start for start in self.starts)
        self.file.write(b"trailer\n<</Size %d /Root %d 0 R>>\n" % (size, _CATALOG))
        self.file.write(b"startxref\n%d\n%%%%EOF\n" % self.length)
