"""Timing two things in turns, and the row that a benchmark reports."""

import time
from collections.abc import Callable
from statistics import median
from typing import NamedTuple


class Measurement(NamedTuple):
    what: str
    ours: str
    beside: str
    ratio: str
    target: str
    holds: bool | None
    """None where there is no target."""


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def in_turns(rounds: int, *measures: Callable[[], float]) -> list[float]:
    """The median of each. They take turns, so that a busy moment falls on all alike."""
    results = [[measure() for measure in measures] for _ in range(rounds + 1)][1:]
    return [median(column) for column in zip(*results, strict=True)]


def shown(duration: float) -> str:
    return f"{duration:.2f} s" if duration >= 1 else f"{duration * 1000:.3g} ms"


def faster(what: str, ours: float, beside: float, target: float) -> Measurement:
    ratio = beside / ours
    return Measurement(
        what,
        shown(ours),
        shown(beside),
        f"{ratio:.1f}× faster",
        f"{target}× faster",
        ratio >= target,
    )


def at_most(what: str, ours: float, beside: float, target: float) -> Measurement:
    ratio = ours / beside
    return Measurement(
        what, shown(ours), shown(beside), f"{ratio:.1f}×", f"at most {target}×", ratio <= target
    )
