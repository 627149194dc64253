"""The catalogs that a desk keeps, and which of them it prices from and edits.

By itself a desk has one, catalog.sqlite. A desk that follows a share prices from published.sqlite
once it has taken a catalog, and an analyst there edits draft.sqlite.
"""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

import resources
from rates_db.base.errors import InputError
from rates_db.base.progress import Progress, no_progress
from rates_db.base.version import __version__
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.storage.catalog import publishing
from rates_db.storage.catalog.corrections import REASON, with_corrections
from rates_db.storage.catalog.files import read_folder
from rates_db.storage.catalog.log import log_entry, now
from rates_db.storage.catalog.merging import Side, merge
from rates_db.storage.catalog.publishing import Publication
from rates_db.storage.catalog.store import FILE_NAME, CatalogStore, own_store


def _make_ready(store: CatalogStore) -> None:
    """Check a published catalog or a draft, and correct one that an earlier release stored."""
    store.require_whole()
    if store.needs_upgrade():
        entry = log_entry("RateDesk", f"Upgraded for release {__version__}", REASON)
        corrected = with_corrections(store.received())
        store.rebase(corrected, [entry], {}, lambda _, standing: with_corrections(standing))


class Shelf:
    def __init__(self, home: Path, share: Path | None, may_edit: bool = True) -> None:
        self.home, self.share, self.may_edit = home, share, may_edit
        self.published = CatalogStore(home / "published.sqlite")
        self._draft = CatalogStore(home / "draft.sqlite")

    @property
    def paths(self) -> list[Path]:
        """Every catalog file that the desk may have."""
        return [self.home / FILE_NAME, self.published.path, self._draft.path]

    def in_use(self) -> CatalogStore:
        """The catalog file that the desk prices from."""
        if self.share:
            _make_ready(self.published)
            if "number" in self.published.state():
                return self.published
        return own_store(self.home)

    def editable(self, draft: bool) -> CatalogStore:
        """The catalog file that the desk may edit: its own or, with a share, the draft."""
        if not self.may_edit:
            raise InputError("Your administrator has turned off editing the catalog at this desk.")
        if self.share is None:
            return own_store(self.home)
        if not draft:
            raise InputError(
                "This desk follows the shared catalog and cannot edit it. An analyst works on a "
                "draft copy (--draft) and then publishes that."
            )
        _make_ready(self._draft)
        if not self._draft.log() or not self._has_changes():
            self.refresh_draft()
        return self._draft

    def _has_changes(self) -> bool:
        """Whether the draft differs both from what it was begun on and from the catalog in use."""
        unchanged = (Catalog(self._draft.received()).version, self.in_use().catalog().version)
        return self._draft.catalog().version not in unchanged

    def is_draft_behind(self) -> bool:
        """Whether the catalog in use was published after the draft was begun."""
        published_at = self.published.state().get("published_at")
        return published_at is not None and published_at not in {e.at for e in self._draft.log()}

    def refresh_draft(self, keep: Sequence[Side] = ()) -> CatalogStore:
        """Put the catalog in use under the draft, and the draft's own changes on top of it.

        Raises Conflicts where both changed one figure, unless `keep` says whose to keep.
        """
        draft, base = self._draft, self.in_use()
        _make_ready(draft)
        theirs, held = base.catalog(), base.state()
        log = {entry.at for entry in draft.log()}
        is_built_on = held.get("published_at") in log
        is_same = bool(log) and Catalog(draft.received()).version == theirs.version
        if is_same and (is_built_on or base is not self.published):
            return draft

        def join(received: Contents, mine: Contents) -> Contents:
            if is_built_on:
                # The share has gone back. What it lost stays in the draft, to be published again.
                return mine
            return merge(received, mine, theirs.contents, keep) if log else theirs.contents

        state = {key: held[key] for key in ("number", "published_at") if key in held}
        states = (held, draft.state())
        highest = max(int(each.get(key, 0)) for each in states for key in ("number", "highest"))
        draft.rebase(theirs.contents, base.log(), state | {"highest": str(highest)}, join)
        return draft

    def take(self) -> list[str]:
        """Take the share's newest sound catalog. Returns why the desk may not be on its newest."""
        if self.share is None:
            return []
        self.published.require_whole()
        state = self.published.state()
        held = publishing.held_publication(state)
        publication, passed = publishing.newer(self.share, held)
        if publication:
            news = ""
            if held.number and held.at not in {entry.at for entry in publication.log}:
                news = (
                    f"The share's newest catalog, number {publication.number}, is not built on the "
                    f"catalog {held.number} that this desk had. The share may have been emptied, "
                    "restored or replaced. This desk now prices from the share's catalog. Any "
                    "change that the share lost is still in the draft of the analyst who made it"
                )
            self._receive(publication, state, news)
        self.published.note({"checked_at": now()})
        return passed

    def _receive(self, publication: Publication, held: dict[str, str], news: str = "") -> None:
        highest = max(publication.number, *(int(held.get(k, 0)) for k in ("number", "highest")))
        log = list(publication.log)
        if news:
            log.append(log_entry("RateDesk", news))
        self.published.receive(
            publication.contents,
            log,
            publication.state | {"highest": str(highest), "news": news},
            unless_moved={"published_at": held.get("published_at", "")},
        )
        self.published.back_up()

    def news(self) -> str:
        """A note on anything unusual in how the desk came by the catalog in use, or empty."""
        return self.published.state().get("news", "") if self.share else ""

    def publish(self, folder: Path, who: str, progress: Progress = no_progress) -> Publication:
        publication = publishing.publish(self.editable(draft=True), folder, who, progress)
        if self.share and folder.resolve() == self.share.resolve():
            self._receive(publication, self.published.state())
            self.refresh_draft()
        return publication

    def editions(self, progress: Progress = no_progress) -> list[Contents]:
        """The shipped catalog, and then each that is on the share, oldest first."""
        published = publishing.published_contents(self.share, progress) if self.share else ()
        return [read_folder(resources.FOLDER), *published]

    def standing(self) -> tuple[int, datetime | None, datetime | None]:
        """The number in use (or 0), when it was published, and when the share last answered."""
        state = self.published.state() if self.share else {}
        published, checked = (
            datetime.fromisoformat(state[key]).astimezone() if key in state else None
            for key in ("published_at", "checked_at")
        )
        return int(state.get("number", 0)), published, checked
