"""The catalogs that a desk keeps, and which of them it prices from and edits.

By itself a desk has one, catalog.sqlite. A desk that follows a share prices from published.sqlite
once it has taken a catalog, and an analyst there edits draft.sqlite.
"""

from datetime import datetime
from pathlib import Path

from rates_db.base.errors import InputError
from rates_db.storage.catalog import publishing
from rates_db.storage.catalog.publishing import Publication
from rates_db.storage.catalog.store import CatalogStore, now, own_store


class Shelf:
    def __init__(self, home: Path, share: Path | None) -> None:
        self.home, self.share = home, share
        self.published = CatalogStore(home / "published.sqlite")
        self._draft = CatalogStore(home / "draft.sqlite")

    def in_use(self) -> CatalogStore:
        if self.share and "number" in self.published.state():
            return self.published
        return own_store(self.home)

    def editable(self, draft: bool) -> CatalogStore:
        if self.share is None:
            return own_store(self.home)
        if not draft:
            raise InputError(
                "This desk follows the shared catalog and cannot edit it. An analyst works on a "
                "draft copy (--draft) and then publishes that."
            )
        if not self._has_begun() or not self._has_changes():
            self.refresh_draft()
        return self._draft

    def _has_begun(self) -> bool:
        return "number" in self._draft.state()

    def _has_changes(self) -> bool:
        standing = self._draft.catalog().contents
        return standing != self._draft.contents("received") or bool(self._draft.withdrawals())

    def refresh_draft(self) -> CatalogStore:
        """Put the catalog in use under the draft. The draft's own changes stay on top."""
        base = self.in_use()
        state = {"number": base.state().get("number", "0"), "base": base.catalog().version}
        if not state.items() <= self._draft.state().items():
            self._draft.receive(base.catalog().contents, base.log(), state)
        return self._draft

    def take(self) -> list[str]:
        """Take the share's newest catalog. Returns why any newer ones were passed over."""
        if self.share is None:
            return []
        passed = publishing.take(self.published, self.share)
        self.published.set_state({"checked_at": now()})
        return passed

    def publish(self, folder: Path, who: str) -> Publication:
        store = self.editable(draft=True)
        publication = publishing.publish(store, folder, who)
        if self.share and folder.resolve() == self.share.resolve():
            for each in (self.published, store):
                each.receive(publication.contents, publication.log, publication.state)
        return publication

    def standing(self) -> tuple[int, datetime | None, datetime | None]:
        """The number in use (or 0), when it was published, and when the share last answered."""
        state = self.published.state() if self.share else {}
        published, checked = (
            datetime.fromisoformat(state[key]).astimezone() if key in state else None
            for key in ("published_at", "checked_at")
        )
        return int(state.get("number", 0)), published, checked
