"""The call in progress: what has been typed, what it comes to, and the way back."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import date
from typing import Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer, Signal

from desktop.draft.model import SITE, Data, blank_draft, has_usage, pruned
from desktop.draft.to_case import Translation
from desktop.exhibits.analyses import Analysis
from desktop.exhibits.model import Exhibit
from desktop.services.desk import Desk
from rates_db.base import records
from rates_db.base.errors import InputError, Place, Problem
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.case_file import parse_case
from rates_db.pricing.estimate.fill import YearEstimate
from rates_db.pricing.result import Comparison

MOST_UNDO = 500
PAUSE_MILLISECONDS = 250


class Call(QObject):
    reshaped = Signal()
    """The draft changed in a way that the fields showing it do not know of."""
    priced = Signal()
    settled = Signal()
    """Typing has paused, so rows may come and go without the window jumping at each digit."""

    def __init__(self, desk: Desk, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.desk = desk
        self.draft = self.blank()
        self.comparison: Comparison | None = None
        self.problems: list[Problem] = []
        self.analysis_problems: list[Problem] = []
        """Faults in an analysis's inputs. They do not hold up the comparison."""
        self._undo: list[str] = []
        self._redo: list[str] = []
        self._typing_in: Place | None = None
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self.settled)

    def blank(self) -> Data:
        utility = self.desk.settings.utility
        return blank_draft(
            utility if utility in self.desk.catalog.utilities else "any", date.today()
        )

    @property
    def site(self) -> Data:
        site: Data = self.draft["sites"][self.draft["at"]]
        return site

    @property
    def building(self) -> Comparison | None:
        """The comparison of the building that is showing."""
        whole = self.comparison
        return whole.buildings[self.draft["at"]] if whole and whole.buildings else whole

    def exhibit(self, analysis: Analysis) -> Exhibit:
        """An analysis of the call as it stands. Raises InputError with what it lacks."""
        if self.comparison is None:
            raise InputError(
                "Mend the marked fields first." if self.problems else "Enter usage first."
            )
        if self.analysis_problems:
            problem = self.analysis_problems[0]
            name = str(problem.place[1]).replace("_", " ").capitalize()
            raise InputError(f"{name}: {problem.text}")
        return analysis.exhibit(self.comparison, self.desk.catalog, self.draft["at"])

    def offered_year(self) -> YearEstimate | None:
        """The year that the building's bills would come to, if it were estimated as heating."""
        draft = self.draft | {"sites": [self.site | {"shape": "heating"}]}
        with suppress(InputError):
            return self.desk.compare(parse_case(Translation(draft).data)).estimate
        return None

    def _resolved(self, place: Place) -> Place:
        if place[0] == SITE:
            return ("sites", self.draft["at"], *place[1:])
        if place[0] == "terms" and "terms" in self.site:
            return ("sites", self.draft["at"], *place)
        return place

    def value(self, place: Place) -> Any:
        found: Any = self.draft
        try:
            for part in self._resolved(place):
                found = found[part]
        except (KeyError, IndexError):
            return None
        return found

    def fault(self, place: Place) -> str:
        """What is wrong at a place, or anywhere under it."""
        wanted = {place, self._resolved(place)}
        problems = (*self.problems, *self.analysis_problems)
        return next((p.text for p in problems if any(p.place[: len(w)] == w for w in wanted)), "")

    def set(self, place: Place, value: object, also: Mapping[Place, object] | None = None) -> None:
        """Change one field. Keys typed into it one after another are undone together."""
        if self._resolved(place) != self._typing_in:
            self._remember()
        self._typing_in = self._resolved(place)
        for where, what in {place: value, **(also or {})}.items():
            *path, last = self._resolved(where)
            holder: Any = self.draft
            for part in path:
                holder = holder[part] if isinstance(part, int) else holder.setdefault(part, {})
            holder[last] = what
        self.reprice()

    @contextmanager
    def changing(self) -> Iterator[Data]:
        """Change the draft in any way, as one step that can be undone."""
        self._remember()
        yield self.draft
        self.refresh()

    def begin(self, draft: Data) -> None:
        self._remember()
        self.draft = draft
        self.refresh()

    def show_building(self, at: int) -> None:
        self.draft["at"] = at
        self.refresh()

    def undo(self) -> None:
        self._step(self._undo, self._redo)

    def redo(self) -> None:
        self._step(self._redo, self._undo)

    def _step(self, source: list[str], target: list[str]) -> None:
        if source:
            target.append(json.dumps(self.draft))
            self.draft = json.loads(source.pop())
            self.refresh()

    def _remember(self) -> None:
        self._undo = [*self._undo[-MOST_UNDO:], json.dumps(self.draft)]
        self._redo.clear()

    def refresh(self) -> None:
        """Show the whole draft anew, as after another view or a new catalog has changed it."""
        if locked := self.desk.policy.locked.get("utility"):
            self.draft["customer"]["utility"] = locked
        self._typing_in = None
        self._price()
        self.reshaped.emit()
        self.priced.emit()
        self.settled.emit()

    def reprice(self) -> None:
        self._price()
        self.priced.emit()
        self._pause.start()

    def _price(self) -> None:
        translation = Translation(self.draft)
        self.comparison, self.problems = None, translation.problems
        if self.problems:
            return
        try:
            self.comparison = self.desk.compare(
                replace(parse_case(translation.data), analysis=self._analysis_inputs())
            )
        except InputError as error:
            problems = [translation.in_draft(problem) for problem in error.problems]
            untouched = not any(map(has_usage, self.draft["sites"]))
            self.problems = [p for p in problems if not (untouched and p.place[2:] == ("usage",))]

    def _analysis_inputs(self) -> AnalysisInputs:
        self.analysis_problems = []
        try:
            return records.read(AnalysisInputs, pruned(self.draft.get("analysis", {})))
        except InputError as error:
            self.analysis_problems = [problem.under("analysis") for problem in error.problems]
            return AnalysisInputs()
