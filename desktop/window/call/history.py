"""One customer's call, with all that must go wherever it goes."""

from msgspec import Struct, field
from msgspec.structs import replace

from desktop.draft.model import Draft
from desktop.draft.places import ACCOUNT, with_value

MOST_UNDO = 500


class History(Struct, eq=False):
    """A call's draft and its steps. They never pass to another call."""

    draft: Draft
    undo: list[Draft] = field(default_factory=list)
    redo: list[Draft] = field(default_factory=list)
    account: str = ""
    """The account that the call is for. It stays when the step that gave it is undone."""
    is_unproven: bool = False
    """Whether the account came after the name, and no look-up has yet compared the two."""
    awaits_look_up: bool = False
    """Whether a look-up has yet to come back, or its question to be answered."""
    in_other_language: bool = False
    shows_all: bool = False
    """Whether every rate was asked for, under a reason that has an answer of its own."""
    picked: str | None = None
    """The column that the representative has picked."""
    heard: set[str] = field(default_factory=set)
    """The items that have been read out, in English. One whose figure changes is unread again."""

    def __post_init__(self) -> None:
        self.keep_account()

    def keep_account(self) -> None:
        """Make the draft's account, if it has one, the call's for good."""
        self.account = self.draft.customer.account.strip() or self.account

    def take_account_back(self) -> None:
        """Remove a number that has proved another customer's, from every step."""
        self.account, self.is_unproven, self.redo = "", False, []
        self.draft = with_value(self.draft, ACCOUNT, "")
        self.undo = [with_value(step, ACCOUNT, "") for step in self.undo]

    def remember(self) -> None:
        """Begin a step that can be undone. A call that was undone to nothing is nobody's."""
        if self.draft.is_blank:
            self.account = ""
        self.undo = [*self.undo[-MOST_UNDO:], self.draft]
        self.redo.clear()

    def step_back(self) -> None:
        self.redo.append(self.draft)
        self._step_to(self.undo.pop())

    def step_forward(self) -> None:
        self.undo.append(self.draft)
        self._step_to(self.redo.pop())

    def _step_to(self, draft: Draft) -> None:
        """Take a step's draft. It may bring back a number that was typed but never entered."""
        self.draft = draft
        if not self.account:
            self.is_unproven = bool(draft.customer.account and draft.customer.name)
        self.keep_account()

    def note_quote(self, number: str) -> None:
        """Keep the number of the call's quote, even if steps are then undone or redone."""
        self.keep_account()
        self.draft = replace(self.draft, quote=number)
        for steps in (self.undo, self.redo):
            for at in reversed(range(len(steps))):
                if steps[at].is_blank:
                    break
                steps[at] = replace(steps[at], quote=number)
