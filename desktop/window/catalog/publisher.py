"""Publishing from the window, and what follows when another analyst has published first."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desktop.services.desk import Desk
from desktop.window.widgets import prompts
from desktop.window.widgets.jobs import run_job
from rates_db.base.errors import InputError
from rates_db.model.catalog import Catalog
from rates_db.storage.catalog.changes import describe
from rates_db.storage.catalog.merging import Conflict, Conflicts, Side
from rates_db.storage.catalog.publishing import Overtaken

_MOST_CHANGES = 15
_NOT_PUBLISHED = "Nothing was published"
_ALONE = (
    "This desk uses your changes already, so it needs nothing published. Publish only to copy its "
    "catalog to a shared folder, for other desks that follow that folder."
)
_SIDES: dict[str, Side] = {"Keep mine": "mine", "Keep the published one": "theirs"}


def _listed(before: Catalog, after: Catalog) -> list[str]:
    changes = describe(before, after)
    more = len(changes) - _MOST_CHANGES
    if more > 0:
        changes[_MOST_CHANGES:] = [f"… and {more:,} more."]
    return changes


class Publisher(QObject):
    published = Signal(int)
    """Sent with the new catalog's number."""
    merged = Signal()
    """Another analyst's changes have been brought into the draft."""

    def __init__(self, parent: QWidget, desk: Desk) -> None:
        super().__init__(parent)
        self.window, self.desk = parent, desk

    def publish(self, catalog: Catalog) -> None:
        desk = self.desk
        # Against what the draft was begun on, so that only this analyst's changes are listed.
        changes = _listed(Catalog(desk.shelf.editable(draft=True).received()), catalog)
        text = "\n".join(("Every desk will use this catalog from its next call.", *changes))
        if desk.share is None:
            text = _ALONE
        if prompts.ask(self.window, "Publish", text, "Publish", "Cancel") != "Publish":
            return
        folder = desk.share or prompts.folder_to_use(self.window, "Publish to the shared folder")
        if folder:
            run_job(
                self.window,
                partial(desk.shelf.publish, folder, desk.user),
                lambda publication: self.published.emit(publication.number),
                self._failed,
                "Publishing",
            )

    def _failed(self, error: InputError) -> None:
        show = partial(prompts.show_error, self.window, _NOT_PUBLISHED)
        if isinstance(error, Overtaken) and self.desk.share:
            take = self.desk.shelf.take
            run_job(self.window, lambda _: take(), self._merge, show, "Taking the newer catalog")
        else:
            show(error)

    def _merge(self, _: object) -> None:
        """Bring the newer catalog's changes into the draft, and tell the analyst."""
        with prompts.telling(self.window, _NOT_PUBLISHED):
            draft = self.desk.shelf.editable(draft=True)
            before = draft.catalog()
            try:
                self.desk.shelf.refresh_draft()
            except Conflicts as found:
                keep = self._choose(found.conflicts)
                if keep is None:
                    return
                self.desk.shelf.refresh_draft(keep)
            self.merged.emit()
            text = (
                "Another analyst published first, so nothing was published yet. Your draft now has "
                "their changes as well as yours. Check it, and publish again."
            )
            text = "\n".join((text, *_listed(before, draft.catalog())))
            prompts.ask(self.window, _NOT_PUBLISHED, text, "OK")

    def _choose(self, conflicts: Sequence[Conflict]) -> list[Side] | None:
        """Whose figure to keep in each conflict, or None if the analyst will decide later."""
        keep = []
        for number, conflict in enumerate(conflicts, start=1):
            title = f"You both changed this ({number} of {len(conflicts)})"
            text = (
                f"Another analyst published first, and changed a figure that you did.\n\n{conflict}"
            )
            answer = prompts.ask(self.window, title, text, *_SIDES, "Decide later")
            if answer not in _SIDES:
                return None
            keep.append(_SIDES[answer])
        return keep
