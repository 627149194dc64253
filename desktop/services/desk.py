"""One desk's catalog, settings and quotes. The window and the command line both work through it."""

from __future__ import annotations

import getpass
import socket
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, datetime
from pathlib import Path
from queue import SimpleQueue
from typing import TYPE_CHECKING

from msgspec.structs import replace

from desktop.exhibits.letter.model import IssueFacts, Letter, QuoteOptions
from desktop.exhibits.model import Exhibit
from desktop.services.logo import keep_logo, logo_to_print
from desktop.text.call_note import quote_summary
from desktop.text.wording import Wording, wording
from rates_db.base.dates import DAY
from rates_db.base.errors import InputError, Place, Problem, refuse, unknown
from rates_db.base.version import __version__
from rates_db.model.case import ANY_UTILITY, Case, Customer
from rates_db.model.catalog import Catalog
from rates_db.storage import accounts, desks
from rates_db.storage.catalog.changes import describe
from rates_db.storage.catalog.shelf import Shelf
from rates_db.storage.database import home_folder
from rates_db.storage.policy import load_policy, policy_path
from rates_db.storage.quotes import deletion, exchange, quote_file, recovery
from rates_db.storage.quotes.deletion_notes import DeletionNote, Issue, keep_note
from rates_db.storage.quotes.outcome_note import AcceptedChoice, Outcome, OutcomeNote
from rates_db.storage.quotes.outcomes import record_outcome
from rates_db.storage.quotes.record import Heading, Quote
from rates_db.storage.quotes.store import QuoteStore
from rates_db.storage.settings import Settings, chosen_settings, save_settings, settings_file
from rates_db.storage.share import within

if TYPE_CHECKING:
    from rates_db.advice.comparison import Comparison

SHARE_SECONDS = 5
MOST_BUILDINGS = 1000
"""On one quote. It keeps a quote well within the size that a desk of any release can read."""
HIGH_BILL = "High bill"
"""What is listed in place of a rate for a quote that is about a high bill."""
LONGEST_NOTE, LONGEST_OUTCOME_NOTE = 30_000, 2000


class Desk:
    """One data folder's catalog, settings and quotes. Opening it never touches the share."""

    def __init__(self, home: Path | None = None) -> None:
        self.home = home or home_folder()
        self.policy = load_policy(self.home)
        self.share = self.policy.share()
        self.shelf = Shelf(self.home, self.share, self.policy.catalog_editing)
        self.catalog = self.shelf.in_use().catalog()
        self.settings = self.policy.settings(chosen_settings(self.home))
        self.quotes = QuoteStore(self.home)
        self._news: SimpleQueue[str] = SimpleQueue()

    def tell(self, news: str) -> None:
        """Leave a sentence for the user, from any thread."""
        self._news.put(news)

    def take_news(self) -> list[str]:
        """What has been left for the user since this was last called, each thing once."""
        return list(dict.fromkeys(self._news.get() for _ in range(self._news.qsize())))

    @property
    def accounts_folder(self) -> Path:
        named = self.policy.accounts
        return Path(named) if named else (self.share or self.home) / accounts.FOLDER

    @property
    def utility(self) -> str:
        """The utility of a caller who names none: the one in Settings, or else the catalog's."""
        return self.utility_in(self.catalog)

    def utility_in(self, catalog: Catalog) -> str:
        chosen, ours = self.settings.utility, catalog.ours
        return ours.code if ours and chosen not in catalog.utilities else chosen

    def check_utility(self, catalog: Catalog) -> None:
        """Refuse a utility that a catalog lacks, and name the policy or settings that give it."""
        locked = self.policy.locked.get("utility")
        utility, known = locked or self.utility_in(catalog), [ANY_UTILITY, *catalog.utilities]
        if utility in known:
            return
        place: Place = ("utility",)
        path = policy_path(self.home)
        if locked:
            place = ("locked", "utility")
        elif "utility" in chosen_settings(self.home):
            path = settings_file(self.home).path
        else:
            place = ("preset", "utility")
        raise InputError([Problem(place, unknown(utility, "utility", known))], str(path))

    @property
    def user(self) -> str:
        return self.settings.representative or _login_name()

    def change_settings(self, settings: Settings) -> None:
        save_settings(self.home, settings, self.policy.settings({}))
        self.settings = self.policy.settings(chosen_settings(self.home))
        with suppress(InputError):  # A letter says so, if there is no copy to use.
            keep_logo(self.home, self.settings.logo)

    def renew_catalog(self) -> list[str]:
        """Price from the newest catalog on this desk from now on. Returns what changed."""
        before, newest = self.catalog, self.shelf.in_use().catalog()
        if before.version == newest.version:
            return []
        self.catalog = newest
        return [*filter(None, [self.shelf.news()]), *describe(before, self.catalog)]

    def report_to(self, share: Path) -> None:
        """Tell the share which release and catalog this desk has, if that is news to it."""
        state, computer = self.shelf.published.state(), socket.gethostname()
        report = desks.DeskReport(
            computer=computer,
            representative=self.user,
            release=__version__,
            catalog=int(state.get("number", 0)),
            published_at=state.get("published_at", ""),
            at=datetime.now().astimezone(),
        )
        desks.send_report(share, f"{computer} {self.home.resolve()}", report)

    def compare(self, case: Case) -> Comparison:
        from rates_db.advice.comparison import compare  # Not needed to start.

        refuse(self.policy.case_faults(case, self.catalog))
        return compare(case, self.catalog)

    def preview(self, comparison: Comparison, options: QuoteOptions, building: int = 0) -> bytes:
        issue = self._issue(None, date.today(), comparison, options)
        return self._letter(comparison, issue, options, building)[1]

    def make_quote(self, comparison: Comparison, options: QuoteOptions, building: int = 0) -> Quote:
        """A numbered quote, not yet stored. No database is locked while it is drawn.

        For a high bill, its letter explains the bill of the `building` with that index.
        """
        from desktop.services.stored_case import case_text  # slow to import
        from desktop.services.stored_quote import result_text
        from desktop.services.told import told

        if len(comparison.buildings) > MOST_BUILDINGS:
            raise InputError(f"A quote holds up to {MOST_BUILDINGS:,} buildings. Split the case.")
        now, number = datetime.now().astimezone(), self.quotes.new_number()
        customer = comparison.case.customer
        issue = self._issue(number, now.date(), comparison, options)
        note = quote_summary(comparison, told(comparison, building), number, options.replaces)
        main, rate, amount = comparison.advice.advised, "", ""
        if comparison.case.reason == "high_bill":
            rate = HIGH_BILL
        elif main:
            rate, amount = main.title, "" if main.total is None else f"{main.total:.2f}"
        heading = Heading(
            number=number,
            issued_at=now,
            valid_until=issue.valid_until,
            representative=self.user,
            name=customer.name,
            account=customer.account,
            phone=customer.phone,
            address=customer.address,
            catalog_version=comparison.catalog_version,
            language=customer.language,
            note=note if len(note) <= LONGEST_NOTE else f"{note[:LONGEST_NOTE]}… (see the PDF)",
            rate=rate,
            amount=amount,
            overridden=", ".join(self.catalog.factors[f].label for f in comparison.case.factors),
            replaces=options.replaces,
        )
        letter, pdf = self._letter(comparison, issue, options, building)
        quote = Quote(heading, case_text(comparison), result_text(comparison, letter, options), pdf)
        quote_file.check_size(quote)
        return quote

    def issue(
        self,
        comparison: Comparison,
        options: QuoteOptions,
        deliver: Callable[[Quote], None],
        building: int = 0,
    ) -> Quote:
        """Number and store a quote. If it cannot be delivered, it is not kept."""
        quote = self.make_quote(comparison, options, building)
        # Stored first: a crash in between must not leave a customer holding an unknown number.
        self.quotes.add([(quote.heading, quote_file.encode(quote))])
        try:
            deliver(quote)
        except InputError:
            self.take_back([quote.heading])
            raise
        return quote

    def take_back(self, headings: Sequence[Heading]) -> None:
        """Delete quotes that were just issued and could not be delivered."""
        self._note_deletion(headings, "undelivered")
        deletion.delete_quotes(self.quotes, headings, with_calls=False)

    def quote(self, number: str) -> Quote:
        return self.open_quote(self.quotes.find(number))

    def open_quote(self, heading: Heading) -> Quote:
        """A quote made here, or at another desk and read from the share."""
        quote = quote_file.decode(self.quotes.content(heading.id) or b"")
        if quote:
            return quote
        share = self.share
        if share is None:
            raise InputError(
                f"This desk has no sound copy of quote {heading.number}, and follows no share."
            )
        return within(SHARE_SECONDS, share, lambda: exchange.fetch(self.quotes, share, heading))

    def record_outcome(
        self,
        heading: Heading,
        outcome: Outcome,
        note: str,
        read_out: bool,
        choice: AcceptedChoice | None = None,
        call_back_on: date | None = None,
        referred_to: str = "",
    ) -> None:
        """Add an outcome to those that a quote has."""
        recorded = OutcomeNote(
            quote_id=heading.id,
            at=datetime.now().astimezone(),
            by=self.user,
            outcome=outcome,
            note=_outcome_text(note, "A note"),
            read_out=read_out,
            choice=choice,
            call_back_on=call_back_on,
            referred_to=_outcome_text(referred_to, "A referral"),
        )
        record_outcome(self.quotes, recorded)

    def delete_quotes(
        self, headings: Sequence[Heading], by_age: bool = False, reason: str = ""
    ) -> int:
        """Delete quotes for good. A purge `by_age` leaves their customers' unfinished calls."""
        if not self.policy.deletion:
            raise InputError("Your administrator has turned off deleting quotes.")
        recovery.require_whole(self.quotes)  # Or a restore could bring back the customer's others.
        self._note_deletion(headings, "age" if by_age else reason)
        return deletion.delete_quotes(self.quotes, headings, with_calls=not by_age)

    def _note_deletion(self, headings: Sequence[Heading], reason: str) -> None:
        """Note who is deleting quotes. A full disk does not keep a customer from being deleted."""
        if not headings:
            return
        numbers = [heading.number for heading in headings]
        issued = {
            each.number: Issue(each.representative, each.issued_at.date()) for each in headings
        }
        note = DeletionNote(numbers, datetime.now().astimezone(), self.user, reason, issued)
        try:
            keep_note(self.quotes, note)
        except (InputError, OSError) as error:
            self.tell(f"Who made this deletion could not be recorded. {error}")

    def letter_wording(self, customer: Customer) -> Wording:
        return wording(customer.language, self.catalog, letter=True)

    def exhibit_pdf(self, page: Exhibit, customer: Customer) -> bytes:
        """An analysis by itself, worded as for a letter. It is not a quote, and has no number."""
        from desktop.exhibits.letter.compose import by_itself
        from desktop.report.letter import exhibit_pdf  # reportlab is slow to import

        say = self.letter_wording(customer)
        footer = say.get("letter.page_footer", day=date.today(), version=self.catalog.version)
        return exhibit_pdf(by_itself(say, page, customer), footer, say)

    def _issue(
        self, number: str | None, today: date, comparison: Comparison, options: QuoteOptions
    ) -> IssueFacts:
        """A quote's facts. It is good until the day before a rate in play next changes."""
        changes = [rate.upcoming[0] for rate in comparison.in_play if rate.upcoming]
        ends = [today + self.settings.valid_days * DAY, *(day - DAY for day in changes)]
        last_day = max(today, min(ends))
        return IssueFacts(number, today, last_day, self.settings.representative, options.replaces)

    def _logo(self) -> str:
        try:
            return logo_to_print(self.home, self.settings.logo)
        except InputError as error:
            self.tell(f"Letters have no logo until it can be read. {error}")
            return ""

    def _letter(
        self, comparison: Comparison, issue: IssueFacts, options: QuoteOptions, building: int
    ) -> tuple[Letter, bytes]:
        """A letter's words, and its PDF."""
        from desktop.exhibits.letter.compose import compose
        from desktop.exhibits.letter.explanation import explaining, explanation_page
        from desktop.report.letter import check_printable, letter_pdf  # slow to import

        check_printable(comparison.case.customer, self.settings)
        say = self.letter_wording(comparison.case.customer).for_caller(comparison)
        letter = compose(say, comparison, issue, replace(self.settings, logo=self._logo()), options)
        page = explanation_page(say, comparison, building)
        if page:
            at = comparison.buildings[building] if comparison.buildings else comparison
            letter = explaining(say, letter, page, at, self.settings.phone)
        return letter, letter_pdf(letter, say, options.large_print)


def _outcome_text(typed: str, what: str) -> str:
    """Typed text as an outcome stores it."""
    if len(typed) > LONGEST_OUTCOME_NOTE:
        raise InputError(f"{what} holds up to {LONGEST_OUTCOME_NOTE:,} characters. Shorten it.")
    return typed.strip().encode(errors="replace").decode()


def _login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return "unknown"
