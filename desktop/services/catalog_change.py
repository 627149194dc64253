"""A change to the catalog, looked at and then saved. The window and the command line share this."""

from collections.abc import Sequence
from datetime import date

from desktop.exhibits.catalog import review
from desktop.exhibits.model import Exhibit, Table
from desktop.services import stored_quote
from desktop.services.desk import Desk
from rates_db.base.dates import us_date
from rates_db.base.errors import InputError, unknown
from rates_db.base.progress import Progress, no_progress
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.tariff_doubts import missing_gas
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.rates.freshness import Need, needs_of_rate
from rates_db.storage.catalog import edits
from rates_db.storage.catalog.changes import doubts
from rates_db.storage.catalog.history import undone
from rates_db.storage.catalog.store import CatalogStore
from rates_db.storage.catalog.tables import Entry, entries_of
from rates_db.storage.quotes.record import Heading


class Change:
    """Contents to add, or an entry to withdraw. Making one checks it and saves nothing."""

    def __init__(
        self,
        store: CatalogStore,
        what: Contents | Entry,
        past: Sequence[Entry] = (),
        expects_gas: bool = False,
    ) -> None:
        """An import gives the `past` entries, so that it undoes no correction unasked.

        The tariff editor `expects_gas`, so that a rate with no charge for it must be confirmed.
        """
        self.store, self.what = store, what
        self.before = store.catalog()
        self.after = self._apply("", "", dry_run=True)
        typed = what.tariffs if expects_gas and isinstance(what, Contents) else ()
        self.doubts = [doubt for tariff in typed for doubt in missing_gas(tariff)]
        self.doubts += doubts(self.before, self.after)
        self.undoes = list(undone(self.before.contents, self.after.contents, past)) if past else []

    def _apply(self, who: str, why: str, dry_run: bool) -> Catalog:
        if isinstance(self.what, Entry):
            return self.store.withdraw(self.what, who, why, dry_run)
        return self.store.add(self.what, who, why, dry_run)

    @property
    def is_empty(self) -> bool:
        return self.before.version == self.after.version

    def review(self) -> Exhibit:
        """The change and its effect, priced on the day that it starts, or today if later."""
        had = {entry.checksum for entry in entries_of(self.before.contents)}
        new = [entry for entry in entries_of(self.after.contents) if entry.checksum not in had]
        entries = [self.what] if isinstance(self.what, Entry) else new
        dates = [date.fromisoformat(e.row["effective"]) for e in entries if "effective" in e.row]
        day = max([date.today(), *dates])
        return review(self.before, self.after, day, self.undoes, self.doubts)

    def save(self, who: str, why: str, confirmed: bool) -> None:
        if self.doubts and not confirmed:
            lines = "\n".join(self.doubts)
            raise InputError(f"{lines}\nCorrect this, or confirm that it is right.")
        if self.undoes and not confirmed:
            lines = "\n".join(self.undoes)
            raise InputError(
                "This would undo corrections made since these files were exported. Change these "
                f"figures in the files, or confirm that the corrections are to go.\n{lines}"
            )
        self._apply(who, why, dry_run=False)


def unset_in(catalog: Catalog, code: str, as_of: date) -> list[Need]:
    """The factors and charges of a rate that have no price, and so may not apply."""
    edits.find_tariff(catalog, code, as_of)
    needs = needs_of_rate(catalog.as_billed(code, as_of), PriceBook(catalog, as_of, {}), True)
    return [need for need in needs if need.state == "unset"]


def signed_off(
    catalog: Catalog, code: str, as_of: date, who: str, marked: Sequence[str]
) -> Contents:
    """The sign-off of the version in force on a day, with what is `marked` "does not apply"."""
    unset = [need.name for need in unset_in(catalog, code, as_of)]
    for name in marked:
        if name not in unset:
            raise InputError(unknown(name, f"unset price of {code}", unset or ["(it has none)"]))
    return edits.sign_off(catalog.tariff(code, as_of), who, date.today(), marked)


def past_entries(store: CatalogStore, editions: Sequence[Contents]) -> list[Entry]:
    """Every entry that a catalog is known to have held: in its own file, or on the share."""
    return [*store.past_entries(), *(entry for each in editions for entry in entries_of(each))]


def touched_quotes(desk: Desk, catalog: Catalog, progress: Progress = no_progress) -> Exhibit:
    """The quotes still valid whose own totals come out otherwise from a catalog."""
    today, touched, unread = date.today(), list[Heading](), 0
    valid = desk.quotes.valid_on(today)
    for done, heading in enumerate(valid):
        progress(done, len(valid))
        if heading.catalog_version != catalog.version:
            try:
                if stored_quote.status_of(desk.open_quote(heading), catalog, today) == "corrected":
                    touched.append(heading)
            except InputError:
                unread += 1
    rows = [
        [q.number, q.name, q.account, q.phone, us_date(q.valid_until), q.representative]
        for q in touched
    ]
    table = Table(["Number", "Name", "Account", "Phone", "Valid until", "Made by"], rows)
    where = "made at this desk" if desk.share is None else "that this desk knows of"
    return Exhibit(
        "Valid quotes that a correction touches",
        [
            "After you correct a price, this lists the quotes that gave a wrong total, so that "
            f"you can call their customers. Valid quotes {where}: {len(valid):,}.",
            table if rows else "There are none to call.",
            f"Quotes that could not be checked: {unread:,}." if unread else "",
        ],
    )
