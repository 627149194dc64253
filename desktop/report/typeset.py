"""An exhibit's parts as flowables."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from reportlab.platypus import CondPageBreak, Flowable, KeepTogether

from desktop.exhibits.model import Bullets, Chart, Exhibit, ExhibitPart, Notice, Table
from desktop.report.drawing import ChartFlowable
from desktop.report.pages import HEIGHT, WIDTH
from desktop.report.ruled import INK
from desktop.report.tables import MeasuredTable, TableSetter, arranged
from desktop.report.tags import Tag
from desktop.report.text import TaggedParagraph, paragraph, style

_LINE_EMS = 34.5
"""The longest line, in ems of its type: under 90 characters."""
_KEPT_TOGETHER = 0.4 * HEIGHT
"""A table up to this high is not split over pages."""
_BULLET_EMS = 1.11
"""Room for a bullet, its space and the gap that reportlab leaves after them."""
_GUTTER = 18
COLUMN = (WIDTH - _GUTTER) / 2


class Typesetter:
    """Makes flowables for a column. `size` is that of its text, and `small` that of its tables."""

    def __init__(self, size: float, small: float, width: float = WIDTH, air: float = 1) -> None:
        self.size, self.small, self.width = size, small, width
        self.air = air
        """The room above and below each row of a table."""

    def text(
        self, text: str, size: float = 0, lead: str = "", role: str = "P", **look: Any
    ) -> TaggedParagraph:
        size = size or self.size
        usual = {"spaceBefore": size * 0.4, "rightIndent": self._spare(size)}
        return paragraph(text, style(size, **usual | look), Tag(role), lead)

    def _spare(self, size: float) -> float:
        return max(0, self.width - size * _LINE_EMS)

    def heading(self, text: str, level: int, scale: float = 1.1) -> TaggedParagraph:
        size = self.size * scale
        look: dict[str, Any] = {
            "bold": True,
            "textColor": INK,
            "spaceBefore": size * 0.7,
            "spaceAfter": 1,
        }
        made = self.text(text, size, role=f"H{level}", **look)
        made.keepWithNext = True
        return made

    def bullets(self, bullets: Bullets, level: int) -> list[Flowable]:
        indent, whole = self.size * _BULLET_EMS, Tag("L")
        spare = max(0, self._spare(self.size) - indent)
        look = style(self.size, leftIndent=indent, rightIndent=spare, spaceBefore=self.size * 0.15)
        items = [
            paragraph(item, look, Tag("LBody", Tag("LI", whole)), bullet="•")
            for item in bullets.items
        ]
        return [self.heading(bullets.title, level), *items] if items else []

    def table(
        self, measured: MeasuredTable, level: int, size: float = 0, air: float = 0
    ) -> list[Flowable]:
        title = [self.heading(measured.table.title, level)] if measured.table.title else []
        grids = TableSetter(measured, size or self.small, air or self.air).flowables(self.width)
        for grid in grids:
            grid.spaceBefore = 1 if title else self.size * 0.6
        return [*title, *grids]

    def notice(self, text: str) -> Flowable:
        every, pad = ((0, 0), (-1, -1)), self.size * 0.5
        return arranged(
            [[paragraph(text, style(self.size, bold=True))]],
            [self.width],
            ("BOX", *every, 1, INK),
            *((f"{side}PADDING", *every, pad) for side in ("LEFT", "RIGHT", "TOP", "BOTTOM")),
            spaceBefore=pad,
            spaceAfter=pad,
        )

    def chart(self, chart: Chart, height: float = 0) -> Flowable:
        return ChartFlowable(chart, self.small, self.width, height or self.small * 19)

    def part(self, part: ExhibitPart | MeasuredTable, level: int) -> list[Flowable]:
        if isinstance(part, Notice):
            return [self.notice(part)]
        if isinstance(part, str):
            return [self.text(part)] if part else []
        if isinstance(part, Chart):
            return [self.chart(part)]
        if isinstance(part, Bullets):
            return self.bullets(part, level)
        if isinstance(part, Table):
            part = MeasuredTable(part)
        return self.table(part, level)

    def parts(self, parts: Iterable[ExhibitPart | MeasuredTable], level: int) -> list[Flowable]:
        return [flowable for part in parts for flowable in self.part(part, level)]

    def flowing(self, parts: Iterable[ExhibitPart], level: int) -> Iterator[Flowable]:
        """Parts that may run over pages."""
        for part in parts:
            made = self.part(part, level)
            if not isinstance(part, Table):
                yield from made
            elif height_of(made, self.width) <= _KEPT_TOGETHER:
                yield KeepTogether(made)
            else:
                made[0].keepWithNext = False  # Or the title would take all its rows to a new page.
                yield from (CondPageBreak(self.small * 12), *made)

    def exhibit(self, exhibit: Exhibit, level: int) -> list[Flowable]:
        title = self.heading(exhibit.title, level, 1.3)
        return [title, *self.flowing(exhibit.parts, level + 1)]


def height_of(flowables: Sequence[Flowable], width: float = WIDTH) -> float:
    """The height that flowables take in a frame, where the larger of two gaps parts them."""
    height = after = 0.0
    for flowable in flowables:
        height += max(after, flowable.getSpaceBefore()) + flowable.wrap(width, 1e6)[1]
        after = flowable.getSpaceAfter()
    return height


def two_columns(flowables: Sequence[Flowable]) -> Flowable:
    """Flowables made for a COLUMN, in two of nearly one height."""
    heights = [height_of([flowable], COLUMN) for flowable in flowables]
    breaks = [
        at + 1 for at, each in enumerate(flowables) if not getattr(each, "keepWithNext", False)
    ]
    at = min(breaks, key=lambda at: max(sum(heights[:at]), sum(heights[at:])))
    return arranged(
        [[list(flowables[:at]), "", list(flowables[at:])]],
        [COLUMN, _GUTTER, COLUMN],
        spaceBefore=flowables[0].getSpaceBefore(),
    )
