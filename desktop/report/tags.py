"""A PDF's structure tree, by which a screen reader finds headings, lists and tables.

reportlab has none of its own. Each piece of text is marked as it is drawn, so the order of drawing
is the order of reading.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

from reportlab.pdfbase import pdfdoc
from reportlab.pdfgen.canvas import Canvas
from reportlab.pdfgen.textobject import PDFTextObject


class Tag:
    """An element of the tree, such as "H1", "P" or "TD". With no parent it is the document's."""

    def __init__(
        self, role: str, parent: "Tag | None" = None, scope: str = "", description: str = ""
    ) -> None:
        self.role, self.parent, self.description = role, parent, description
        self.scope = scope
        """For a table's heading, "Row" or "Column"."""


_DOCUMENT = Tag("Document")


def metadata(title: str) -> bytes:
    """The XMP packet that gives a document's title and declares it PDF/UA-1."""
    return (
        '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>'
        '<x:xmpmeta xmlns:x="adobe:ns:meta/">'
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        '<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" '
        'xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/"><pdfuaid:part>1</pdfuaid:part>'
        f'<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{escape(title)}</rdf:li></rdf:Alt>'
        '</dc:title></rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="r"?>'
    ).encode()


class _SpacedText(PDFTextObject):
    """Text with a space after each line and bullet. A screen reader does not see where they end."""

    def _textOut(self, text: str, TStar: int = 0) -> None:
        super()._textOut(f"{text} " if TStar else text, TStar)  # type: ignore[misc]

    def textLine(self, text: str = "") -> None:
        super().textLine(f"{text} ")

    def textOut(self, text: str) -> None:
        super().textOut(f"{text} ")


class TaggedCanvas(Canvas):
    _doc: Any

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self._children: dict[Tag, list[Tag | tuple[int, int]]] = {_DOCUMENT: []}
        """Each element's own elements, and its marks as a page's index and a number there."""
        self._marks: dict[int, list[Tag]] = {}
        """For each page's index, the element of each mark."""

    def beginText(self, x: float = 0, y: float = 0, direction: Any = None) -> PDFTextObject:
        return _SpacedText(self, x, y, direction)

    def begin(self, tag: Tag | None) -> None:
        """Begin some content. Without a tag it is decoration, as is a heading that is repeated."""
        if tag is None or (tag.scope == "Column" and tag in self._children):
            self.addLiteral("/Artifact BMC")
            return
        page = self.getPageNumber() - 1
        marks = self._marks.setdefault(page, [])
        self._enter(tag).append((page, len(marks)))
        self.addLiteral(f"/{tag.role} <</MCID {len(marks)}>> BDC")
        marks.append(tag)

    def end(self) -> None:
        self.addLiteral("EMC")

    @contextmanager
    def marking(self, tag: Tag | None) -> Iterator[None]:
        self.begin(tag)
        yield
        self.end()

    def _enter(self, tag: Tag) -> list[Tag | tuple[int, int]]:
        if tag not in self._children:
            self._children[tag] = []
            self._enter(tag.parent or _DOCUMENT).append(tag)
        return self._children[tag]

    def save(self) -> None:
        self._write_tree()
        self._doc.Catalog.Metadata = pdfdoc.PDFStream(
            pdfdoc.PDFDictionary({"Type": "/Metadata", "Subtype": "/XML"}),
            metadata(self._doc.info.title),
            filters=[],
        )
        super().save()

    def _write_tree(self) -> None:
        document, root = self._doc, pdfdoc.PDFDictionary({"Type": "/StructTreeRoot"})
        pages = document.Pages.pages
        elements = {tag: _Element() for tag in self._children}
        references = {tag: document.Reference(element) for tag, element in elements.items()}
        written = {tag: _written(each, document) for tag, each in references.items()}
        on_page = [_written(document.Reference(page), document) for page in pages]
        top = _written(document.Reference(root), document)
        for tag, children in self._children.items():
            parent = top if tag is _DOCUMENT else written[tag.parent or _DOCUMENT]
            listed = " ".join(
                written[child]
                if isinstance(child, Tag)
                else f"<</Type /MCR /Pg {on_page[child[0]]} /MCID {child[1]}>>"
                for child in children
            )
            elements[tag].text = f"<</S /{tag.role} /P {parent} /K [{listed}]{_attributes(tag)}>>"
        by_page = (
            f"{page} [{' '.join(written[tag] for tag in tags)}]"
            for page, tags in self._marks.items()
        )
        root["K"] = references[_DOCUMENT]
        root["ParentTree"] = f"<</Nums [{' '.join(by_page)}]>>"
        for number, page in enumerate(pages):
            page.__NoDefault__ = [*page.__NoDefault__, "StructParents", "Tabs"]
            page.StructParents, page.Tabs = number, "/S"
        document.Catalog.StructTreeRoot = root
        document.Catalog.MarkInfo = pdfdoc.PDFDictionary({"Marked": "true"})


class _Element(pdfdoc.PDFObject):
    """An element as its PDF source. A letter has hundreds, and PDFDictionary is slow to write."""

    __RefOnly__ = 1
    text = ""

    def format(self, document: object) -> bytes:
        return self.text.encode("ascii")


def _written(reference: pdfdoc.PDFObjectReference, document: Any) -> str:
    return str(reference.format(document), "ascii")


def _attributes(tag: Tag) -> str:
    if tag.description:
        return f" /Alt <FEFF{tag.description.encode('utf-16-be').hex()}>"
    return f" /A <</O /Table /Scope /{tag.scope}>>" if tag.scope else ""
