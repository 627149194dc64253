"""Bad input: every fault found, each with its place and its remedy."""

from collections.abc import Iterable
from difflib import get_close_matches

from msgspec import Struct

Place = tuple[str | int, ...]
"""A path into the input, such as ("usage", 3, "therms"). Rows count from 0."""

MOST_SHOWN = 20


class Problem(Struct, frozen=True):
    place: Place
    text: str

    def under(self, *outer: str | int) -> "Problem":
        return Problem((*outer, *self.place), self.text)

    def __str__(self) -> str:
        where = ""
        for part in self.place:
            if isinstance(part, int):
                where += f" row {part + 1}, "
            elif not where or where.endswith(" "):
                where += part
            else:
                where += f".{part}"
        return f"{where.rstrip(',: ')}: {self.text}" if where else self.text


class InputError(ValueError):
    """Something the user can mend. `str(error)` is fit to show as it is."""

    def __init__(self, problems: str | Iterable[Problem], source: str = "") -> None:
        self.problems = (Problem((), problems),) if isinstance(problems, str) else tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        lines = [f"{prefix}{problem}" for problem in self.problems[:MOST_SHOWN]]
        if len(self.problems) > MOST_SHOWN:
            lines.append(f"... and {len(self.problems) - MOST_SHOWN:,} more.")
        return "\n".join(lines)


def refuse(problems: Iterable[Problem]) -> None:
    """Raise InputError if there are any problems."""
    found = list(problems)
    if found:
        raise InputError(found)


def quoted(value: object) -> str:
    """A user's value as a message repeats it: short, and without control characters."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[:41])
    return f'"{text[:40]}..."' if len(text) > 40 else f'"{text}"'


def unknown(word: object, what: str, known: Iterable[str], advice: str = "") -> str:
    """Say that `word` is not a known `what`. Suggest the nearest, or give `advice`, or list all."""
    choices = list(known)
    by_lowercase = {choice.lower(): choice for choice in choices}
    near = get_close_matches(str(word)[:80].lower(), by_lowercase, n=1)
    otherwise = advice or f"Use one of: {', '.join(choices)}."
    remedy = f'Did you mean "{by_lowercase[near[0]]}"?' if near else otherwise
    return f"{quoted(word)} is not a known {what}. {remedy}"
