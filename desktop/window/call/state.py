"""The call in progress: what has been typed, what it comes to, and the way back."""

from __future__ import annotations

from contextlib import suppress
from datetime import date
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace
from PySide6.QtCore import QObject, QTimer, Signal

from desktop.draft.in_unit import billed_in, btu_factor_of, reopened_in
from desktop.draft.model import Draft
from desktop.draft.operations import blank_draft, use_reason
from desktop.draft.places import full_place, value_at, with_value
from desktop.draft.to_case import analysis_inputs, compare_draft, doubts_of_draft, renamed
from desktop.exhibits.model import Exhibit
from desktop.services.desk import Desk
from desktop.text.billing_unit import bills_in, unit_named
from desktop.text.wording import Wording, wording
from desktop.window.call.history import History
from rates_db.base.errors import InputError, Place, Problem
from rates_db.base.messages import Message
from rates_db.model.case import ANY_UTILITY, Language
from rates_db.storage.quotes.record import Heading

if TYPE_CHECKING:
    from desktop.exhibits.analyses import Analysis
    from rates_db.advice.comparison import Comparison
    from rates_db.advice.record import Advice
    from rates_db.pricing.estimate.fill import YearEstimate

_MOST_LEFT = 20
PAUSE_MILLISECONDS = 250


class Call(QObject):
    switched = Signal()
    """Another call has taken the place of the one in hand."""
    reshaped = Signal()
    """The draft changed in a way that the fields showing it do not know of."""
    priced = Signal()
    """The draft has been priced again, as it is at each key."""
    entered = Signal()
    """A field was typed in, and others may show what that changed."""
    faulted = Signal()
    """A key has changed what is wrong with the draft."""
    named = Signal()
    """Only the caller's name or such has changed, so nothing was priced again."""
    settled = Signal()
    """Typing has paused, so rows may come and go without the window jumping at each digit."""

    def __init__(self, desk: Desk, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.desk = desk
        self.history = History(self.blank())
        self._earlier: list[History] = []
        """The calls that were left and not held. Undo goes back to each whole, and Redo returns."""
        self._later: list[History] = []
        self.comparison: Comparison | None = None
        self.problems: list[Problem] = []
        self.analysis_problems: list[Problem] = []
        """Faults in an analysis's inputs. They do not hold up the comparison."""
        self.compares_all = self.prints_all = desk.policy.all_rates
        """Whether Compare rates, and paper, have every rate even when the utility is known."""
        self._explanation: Exhibit | None = None
        self.newest_first = False
        """Whether the grid has the newest bill at its top."""
        self.doubts: list[Problem] = []
        """Figures that are priced, but doubtful. They follow at a pause in the typing."""
        self._typing_in: Place | None = None
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self._settle)

    @property
    def draft(self) -> Draft:
        return self.history.draft

    @draft.setter
    def draft(self, draft: Draft) -> None:
        self.history.draft = draft

    @property
    def account(self) -> str:
        """The account that the call is for. Empty until one has been entered."""
        return "" if self.draft.is_blank else self.history.account

    @property
    def is_untouched(self) -> bool:
        """Whether the call is as it began, its utility too."""
        return self.draft.is_blank and self.draft.customer == self.blank().customer

    def blank(self) -> Draft:
        """An empty draft, for the desk's own utility and in its unit."""
        utility = self.desk.utility
        known = utility in self.desk.catalog.utilities
        blank = blank_draft(utility if known else ANY_UTILITY, date.today())
        return billed_in(blank, self._unit_of(blank))

    def _unit_of(self, draft: Draft) -> str:
        return bills_in(draft.customer.utility, self.desk.catalog)

    @property
    def bills_in(self) -> str:
        """The name of the unit on the caller's bills."""
        return self._unit_of(self.draft)

    def wording(self, language: Language = "en") -> Wording:
        """The screen's wording, in the unit on the caller's bills."""
        say = wording(language, self.desk.catalog)
        if self.comparison:
            return say.for_caller(self.comparison)
        return say.in_unit(unit_named(self.bills_in, btu_factor_of(self.draft)))

    @property
    def building(self) -> Comparison | None:
        """The comparison of the building that is showing."""
        whole = self.comparison
        return whole.buildings[self.draft.showing] if whole and whole.buildings else whole

    def exhibit(self, analysis: Analysis) -> Exhibit:
        """An analysis of the call as it stands. Raises InputError with what it lacks."""
        say = wording(self.says_in if analysis.name == "explain" else "en", self.desk.catalog)
        return analysis.exhibit(say, self._to_analyze(), self.draft.showing)

    def page(self, analysis: Analysis) -> Exhibit:
        """An analysis as it is printed for the customer."""
        comparison = self._to_analyze()
        say = self.desk.letter_wording(comparison.case.customer)
        return analysis.page(say, comparison, self.draft.showing)

    def _to_analyze(self) -> Comparison:
        if self.comparison is None:
            raise InputError(
                "Mend the marked fields first." if self.problems else "Enter usage first."
            )
        if self.analysis_problems:
            problem = self.analysis_problems[0]
            name = str(problem.place[1]).replace("_", " ").capitalize()
            raise InputError(f"{name}: {problem.text}")
        return self.comparison

    def offered_year(self) -> YearEstimate | None:
        """The year that the building's bills would come to, if it were estimated as heating."""
        building = replace(self.draft.building, shape="heating")
        alone = replace(self.draft, buildings=(building,), showing=0)
        with suppress(InputError):
            return compare_draft(alone, self.desk.compare).estimate
        return None

    @property
    def is_typing(self) -> bool:
        return self._pause.isActive()

    def value(self, place: Place) -> Any:
        return value_at(self.draft, place)

    def fault(self, place: Place) -> str:
        """What is wrong at a place, or anywhere under it."""
        wanted = full_place(self.draft, place)
        problems = (*self.problems, *self.analysis_problems)
        return next((p.text for p in problems if p.place[: len(wanted)] == wanted), "")

    def doubt(self, place: Place) -> str:
        """What is doubtful at a place."""
        wanted = full_place(self.draft, place)
        return next((each.text for each in self.doubts if each.place == wanted), "")

    def set(self, place: Place, value: object) -> None:
        """Change one field, which already shows the value."""
        self.typed(place, with_value(self.draft, place, value))

    def typed(self, place: Place, draft: Draft) -> None:
        """Take the draft that a key in one field has made. A run of such keys is undone as one."""
        place = full_place(draft, place)
        if place != self._typing_in:
            self._remember()
        unit, before = self._unit_of(draft), self.bills_in
        self.draft, self._typing_in = billed_in(draft, unit, before), place
        if unit != before:
            self.refresh()
            return
        self._pause.start()
        faults = (self.problems, self.analysis_problems)
        key = str(place[1]) if place[0] == "customer" else ""
        with_new_name = renamed(self.comparison, draft, key) if self.comparison else None
        if with_new_name is not None:
            self.comparison = with_new_name
            self.named.emit()
        else:
            self._price()
            self.priced.emit()
            if "rows" not in place:
                self.entered.emit()
        if faults != (self.problems, self.analysis_problems):
            self.faulted.emit()

    def change(self, draft: Draft) -> None:
        """Take another draft of this call, as one step that can be undone."""
        self._remember()
        self.draft = billed_in(draft, self._unit_of(draft), self.bills_in)
        self.history.keep_account()
        self.refresh()

    def follow_catalog(self, usual_before: str) -> None:
        """Price on a new catalog. If its own utility is another, so is this call's."""
        utility = self.draft.customer.utility
        if utility == usual_before or utility not in (ANY_UTILITY, *self.desk.catalog.utilities):
            self.draft = with_value(
                self.draft, ("customer", "utility"), self.blank().customer.utility
            )
        if self.draft.is_blank:
            self.draft = billed_in(self.draft, self.bills_in, self.draft.building.unit)
        self.refresh()

    def start_anew(self, draft: Draft | None = None) -> None:
        """Begin another call, empty or from a draft. Undo leads back to the one before."""
        first = reopened_in(draft, self._unit_of(draft)) if draft else self.blank()
        self.go_on_with(History(first))

    def go_on_with(self, history: History) -> None:
        """Make another call the one in hand. Undo leads back to the one before."""
        left = [each for each in (*self._earlier, self.history) if each is not history]
        self._earlier = [each for each in left if not each.draft.is_blank][-_MOST_LEFT:]
        self._later = []
        self._switch(history)

    def take_over(self, history: History) -> None:
        """Go on with another call. The one before is on hold, so Undo does not lead back to it."""
        self._earlier, self._later = [], []
        self._switch(history)

    def can_undo_to(self, history: History) -> bool:
        return history in self._earlier

    def _switch(self, history: History) -> None:
        self.history.keep_account()
        self.history = history
        self.switched.emit()
        self.refresh()

    def note_quote(self, number: str) -> None:
        self.history.note_quote(number)
        self.priced.emit()

    def forget_customer(self, heading: Heading) -> None:
        """Drop a deleted customer's call, and every way back to it."""

        def is_theirs(draft: Draft) -> bool:
            customer = draft.customer
            return heading.is_for(customer.account, customer.name, customer.address)

        def names_them(history: History) -> bool:
            return any(map(is_theirs, (history.draft, *history.undo, *history.redo)))

        self._earlier = [each for each in self._earlier if not names_them(each)]
        self._later = [each for each in self._later if not names_them(each)]
        if is_theirs(self.draft):
            self._switch(History(self.blank()))
        elif names_them(self.history):
            self.history.undo, self.history.redo = [], []

    @property
    def shows_all(self) -> bool:
        """Whether every rate is side by side. Only for Compare rates does that outlast the call."""
        return self.compares_all if self.draft.reason == "compare" else self.history.shows_all

    def show_all(self, wanted: bool) -> None:
        if self.draft.reason == "compare":
            self.compares_all = wanted
        else:
            self.history.shows_all = wanted
        self.refresh()

    @property
    def explains(self) -> bool:
        """Whether the answer is a bill's explanation, and not a board."""
        return self.draft.reason == "high_bill" and not self.shows_all

    def explanation(self) -> Exhibit:
        """Why the bill is high. Raises InputError with what it lacks."""
        from desktop.exhibits.analyses import ANALYSES  # Not needed to start.

        if self._explanation is None:
            self._explanation = self.exhibit(ANALYSES["explain"])
        return self._explanation

    def turn_grid(self) -> None:
        self.newest_first = not self.newest_first
        self.refresh()

    @property
    def says_in(self) -> Language:
        """The language of what is to be said: the caller's, unless that has been switched."""
        is_spanish = self.draft.paper.language == "es"
        if self.history.in_other_language:
            is_spanish = not is_spanish
        return "es" if is_spanish else "en"

    def switch_language(self) -> None:
        self.history.in_other_language = not self.history.in_other_language
        self.refresh()

    @property
    def advice(self) -> Advice | None:
        """The advice that is showing: beside every rate, or beside the caller's own choices."""
        if self.comparison is None:
            return None
        return self.comparison.advice_with_every_rate if self.shows_all else self.comparison.advice

    def set_reason(self, reason: str) -> None:
        """Turn to another reason for the call. What has been typed stays."""
        if reason == self.draft.reason:
            return
        if not self.draft.is_blank:
            self._remember()
        self.draft = use_reason(self.draft, reason, date.today())
        self.history.picked, self.history.shows_all = None, False
        self.refresh()

    @property
    def picked(self) -> str | None:
        """The code of the column that the representative has picked, while it is on the board."""
        if self.advice and self.advice.board.column(self.history.picked):
            return self.history.picked
        return None

    def read_out(self, code: str | None) -> tuple[Message, ...]:
        """What the caller must hear before going ahead with a choice."""
        return self.comparison.read_out(code) if self.comparison else ()

    def has_read_out(self, code: str | None) -> bool:
        """Whether a choice has something to be read out, and all of it is ticked."""
        items = {self.wording()(item) for item in self.read_out(code)}
        return bool(items) and items <= self.history.heard

    def show_building(self, at: int) -> None:
        self.draft = replace(self.draft, showing=at)
        self.refresh()

    def undo(self) -> None:
        if self.history.undo:
            self.history.step_back()
            self.refresh()
        elif self._earlier:
            self._later.append(self.history)
            self._switch(self._earlier.pop())

    def redo(self) -> None:
        if self.history.redo:
            self.history.step_forward()
            self.refresh()
        elif self._later:
            self._earlier.append(self.history)
            self._switch(self._later.pop())

    def _remember(self) -> None:
        self.history.remember()
        self._later = []

    def refresh(self) -> None:
        """Show the whole draft anew, as after another view or a new catalog has changed it."""
        locked = self.desk.policy.locked.get("utility")
        if locked:
            self.draft = with_value(self.draft, ("customer", "utility"), locked)
        self._typing_in = None
        self._pause.stop()
        self._price()
        self.reshaped.emit()
        self.priced.emit()
        self._settle()

    def _settle(self) -> None:
        self.doubts = doubts_of_draft(self.draft, self.comparison) if self.comparison else []
        self.settled.emit()

    def _price(self) -> None:
        self.comparison, self.problems, self.analysis_problems = None, [], []
        self._explanation, asked = None, None
        try:
            asked = analysis_inputs(self.draft)
        except InputError as error:
            self.analysis_problems = list(error.problems)
        try:
            self.comparison = compare_draft(self.draft, self.desk.compare, asked, self.bills_in)
        except InputError as error:
            # That there is no usage is no fault until some has been typed.
            begun = self.draft.has_usage
            self.problems = [p for p in error.problems if begun or p.place[2:] != ("usage",)]
