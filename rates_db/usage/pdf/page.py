"""A bill's text as lines of cells, and what stands beside or above a piece of it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from msgspec import Struct

_TOUCHING, _APART = 0.12, 0.8
"""The gaps, in heights of the type, that part two words and two cells."""
_SAME_LINE = 2.5
_ROW_GAP, _HEADING_GAP = 22, 5
_MOST_ROWS = 40
_WORDS = re.compile(r"[a-z]{2}")


class Box(Struct, frozen=True):
    """A place on an upright page, in points from its top left corner."""

    page: int
    left: float
    top: float
    right: float
    bottom: float

    @property
    def middle(self) -> float:
        return (self.left + self.right) / 2

    def shares_column(self, other: "Box") -> bool:
        return self.left < other.right + 2 and other.left < self.right + 2


class Word(Struct, frozen=True):
    text: str
    box: Box
    baseline: float


def around(boxes: Sequence[Box]) -> Box:
    """The smallest box that holds some boxes."""
    return Box(
        boxes[0].page,
        min(box.left for box in boxes),
        min(box.top for box in boxes),
        max(box.right for box in boxes),
        max(box.bottom for box in boxes),
    )


@dataclass(eq=False)
class Line:
    """The text on one baseline, in lower case, with a tab between its cells."""

    text: str
    boxes: list[Box]
    """The box of each letter's word."""
    previous: "Line | None" = field(default=None, repr=False)
    following: "Line | None" = field(default=None, repr=False)

    def find(self, pattern: re.Pattern[str]) -> Iterator[tuple["Piece", re.Match[str]]]:
        for match in pattern.finditer(self.text):
            yield Piece(self, *match.span()), match

    @cached_property
    def cells(self) -> list["Piece"]:
        return [Piece(self, *match.span()) for match in re.finditer(r"[^\t]+", self.text)]

    def upward(self) -> Iterator["Line"]:
        """The lines above it on its page, nearest first."""
        line = self.previous
        while line:
            yield line
            line = line.previous

    def downward(self) -> Iterator["Line"]:
        line = self.following
        while line:
            yield line
            line = line.following


@dataclass(frozen=True)
class Piece:
    """A stretch of a line."""

    line: Line
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.line.text[self.start : self.end]

    @cached_property
    def box(self) -> Box:
        return around(self.line.boxes[self.start : self.end])

    @property
    def before(self) -> str:
        """What precedes it in its cell."""
        return self.line.text[: self.start].rpartition("\t")[2]

    @property
    def after(self) -> str:
        """The rest of its line."""
        return self.line.text[self.end :]

    @cached_property
    def beside(self) -> str:
        """The nearest words to its left."""
        cells = self.line.text[: self.start].split("\t")
        return next((cell.strip() for cell in reversed(cells) if _WORDS.search(cell)), "")

    def column(self, lines: Iterator[Line]) -> Iterator["Piece"]:
        """The cells in line with it on these lines, as far as the first wide gap."""
        last = self.box
        for _, line in zip(range(_MOST_ROWS), lines, strict=False):
            cells = [cell for cell in line.cells if cell.box.shares_column(self.box)]
            if not cells:
                continue
            cell = min(cells, key=lambda each: abs(each.box.middle - self.box.middle))
            if max(last.top - cell.box.bottom, cell.box.top - last.bottom) > _ROW_GAP:
                return
            last = cell.box
            yield cell

    @cached_property
    def above(self) -> str:
        """The words right above it, which may take several lines."""
        return _stacked(list(self.column(self.line.upward())))

    @cached_property
    def heading(self) -> str:
        """The words at the head of its column, past any figures above it."""
        cells = list(self.column(self.line.upward()))
        first = next((at for at, cell in enumerate(cells) if _is_words(cell.text)), len(cells))
        return _stacked(cells[first:])


def _is_words(text: str) -> bool:
    return bool(re.match(r"[^\d]*[a-z]{2}", text)) and not re.search(r"\d\.\d|\d/\d", text)


def _stacked(cells: Sequence[Piece]) -> str:
    """The words of up to three cells that stand one on another, read from the top."""
    taken: list[Piece] = []
    for cell in cells[:3]:
        is_apart = taken and taken[-1].box.top - cell.box.bottom > _HEADING_GAP
        if is_apart or not _is_words(cell.text):
            break
        if taken and _width(cell) > 3 * _width(taken[-1]) + 20:
            break  # A title, and not more of the heading.
        taken.append(cell)
    return " ".join(cell.text for cell in reversed(taken))


def _width(piece: Piece) -> float:
    return piece.box.right - piece.box.left


def lines_of(words: Sequence[Word]) -> list[Line]:
    """The lines that words make, by where they stand and not by the order they were drawn in."""
    lines: list[Line] = []
    in_order = sorted(words, key=lambda word: (word.box.page, word.baseline))
    for _, on_page in groupby(in_order, key=lambda word: word.box.page):
        rows: list[list[Word]] = []
        for word in on_page:
            if not rows or word.baseline - rows[-1][0].baseline > _SAME_LINE:
                rows.append([])
            rows[-1].append(word)
        previous = None
        for row in rows:
            line = _joined(sorted(row, key=lambda word: word.box.left))
            line.previous = previous
            if previous:
                previous.following = line
            lines.append(line)
            previous = line
    return lines


def _without_dots(words: Sequence[Word]) -> Sequence[Word]:
    """A line's words, without any row of spaced dots that leads the eye to an amount."""
    runs = [list(run) for _, run in groupby(words, key=lambda word: word.text == ".")]
    return [word for run in runs if len(run) < 3 or run[0].text != "." for word in run] or words


def _joined(words: Sequence[Word]) -> Line:
    text, boxes, last = "", list[Box](), None
    for word in _without_dots(words):
        if last and word.text == last.text and word.box.left - last.box.left < 1:
            continue  # Drawn twice, to look bold.
        added = _between(last, word) + word.text if last else word.text
        text += added
        boxes += [word.box] * len(added)
        last = word
    return Line(text, boxes)


def _between(first: Word, second: Word) -> str:
    """What parts two words: a tab between cells, a space, or nothing."""
    height = min(word.box.bottom - word.box.top for word in (first, second))
    gap = second.box.left - first.box.right
    if first.text == "$":
        return " "
    if gap > _APART * height or gap < -height / 2:
        return "\t"
    return " " if gap > _TOUCHING * height else ""
