"""What is on a PDF's pages, and in its structure tree."""

import ctypes
from contextlib import closing
from typing import NamedTuple

import pypdfium2
from pypdfium2 import raw

from desktop.exhibits.letter.model import QuoteOptions
from tests.callers import caller


class Run(NamedTuple):
    """Some text on one line. Its edges are in points from the page's left and top."""

    text: str
    size: float
    left: float
    top: float
    right: float
    foot: float
    mark: int
    """Its number in the structure tree, or -1."""


def letter_for(desk, kind, language="en", **options):
    return desk.preview(desk.compare(caller(kind, language=language)), QuoteOptions(**options))


def _wide_text(function, *arguments):
    buffer = ctypes.create_string_buffer(function(*arguments, None, 0))
    function(*arguments, ctypes.cast(buffer, ctypes.POINTER(ctypes.c_ushort)), len(buffer))
    return buffer.raw.decode("utf-16-le").rstrip("\0")


def _runs(page):
    text_page = page.get_textpage()
    for each in page.get_objects([raw.FPDF_PAGEOBJ_TEXT], max_depth=1):
        size, (left, foot, right, top) = ctypes.c_float(), each.get_bounds()
        raw.FPDFTextObj_GetFontSize(each, size)
        text, scaled = _wide_text(raw.FPDFTextObj_GetText, each, text_page), each.get_matrix()
        points = size.value * max(abs(scaled.a), abs(scaled.b))
        mark = raw.FPDFPageObj_GetMarkedContentID(each)
        if text.strip():
            yield Run(text.strip(), points, left, 792 - top, right, 792 - foot, mark)


def runs_of(pdf):
    """Each page's runs of text, but for its footer."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        return [list(_runs(page)) for page in document]


class Element(NamedTuple):
    role: str
    text: str
    """Its own text, or a picture's description."""
    children: list


def _element(handle, runs):
    children, marks = [], set()
    for at in range(raw.FPDF_StructElement_CountChildren(handle)):
        if child := raw.FPDF_StructElement_GetChildAtIndex(handle, at):
            children.append(_element(child, runs))
        elif (mark := raw.FPDF_StructElement_GetChildMarkedContentID(handle, at)) >= 0:
            marks.add(mark)
    own = " ".join(" ".join(run.text for run in runs if run.mark in marks).split())
    text = _wide_text(raw.FPDF_StructElement_GetAltText, handle) or own
    return Element(_wide_text(raw.FPDF_StructElement_GetType, handle), text, children)


def structure_of(pdf):
    """The document's elements in reading order, as a screen reader finds them."""
    elements = []
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        for page in document:
            if not [*page.get_objects()]:
                continue
            tree = raw.FPDF_StructTree_GetForPage(page)
            elements += _element(
                raw.FPDF_StructTree_GetChildAtIndex(tree, 0), [*_runs(page)]
            ).children
            raw.FPDF_StructTree_Close(tree)
    return elements


def tables_of(pdf):
    """Each table's rows, as the text of their cells."""
    tables = (each for each in structure_of(pdf) if each.role == "Table")
    return [[[cell.text for cell in row.children] for row in table.children] for table in tables]
