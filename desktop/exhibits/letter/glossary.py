"""The terms of the trade that some pages use, explained."""

import re
from collections.abc import Iterable, Iterator

from desktop.exhibits.model import Bullets, Chart, Part, Table, shown
from desktop.text.wording import Wording


def words_in(parts: Iterable[Part]) -> Iterator[str]:
    for part in parts:
        if isinstance(part, Table):
            yield from (part.title, *part.headings)
            yield from (shown(cell) for row in part.rows for cell in row)
        elif isinstance(part, Chart):
            yield from (part.title, part.x_title, *(series.name for series in part.series))
        elif isinstance(part, Bullets):
            yield from (part.title, *part.items) if part.items else ()
        else:
            yield part


class Glossary:
    """Explains each term once in a letter, after the first pages that use it."""

    def __init__(self, say: Wording) -> None:
        self.title = say.get("letter.words")
        self.unexplained = {
            entry["pattern"]: entry["text"]
            for key, entry in say.entries.items()
            if key.startswith("glossary.")
        }

    def for_(self, parts: Iterable[Part]) -> Bullets:
        text = " ".join(words_in(parts)).lower()
        used = [pattern for pattern in self.unexplained if re.search(pattern, text)]
        return Bullets(self.title, [self.unexplained.pop(pattern) for pattern in used])
