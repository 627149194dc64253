"""One desk's catalog, settings and quotes. The window and the command line both work through it."""

import getpass
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from desktop.call_note import call_note
from desktop.exhibits.model import Exhibit
from desktop.json_output import comparison_json
from desktop.report.options import Issue, QuoteOptions
from desktop.wording import wording
from rates_db.case_file import case_data, to_json
from rates_db.catalog.store import open_catalog
from rates_db.database import home_folder
from rates_db.dates import DAY
from rates_db.errors import InputError
from rates_db.pricing.result import Comparison
from rates_db.quotes.record import Heading, Quote
from rates_db.quotes.store import QuoteStore
from rates_db.settings import Settings, load_settings, save_settings


class Desk:
    def __init__(self, home: Path | None = None) -> None:
        self.home = home or home_folder()
        self.catalog = open_catalog(self.home)
        self.settings = load_settings(self.home)
        self.quotes = QuoteStore(self.home)

    def change_settings(self, settings: Settings) -> None:
        save_settings(self.home, settings)
        self.settings = settings

    def preview(self, comparison: Comparison, options: QuoteOptions) -> bytes:
        return self._pdf(comparison, self._issue(None, datetime.now()), options)

    def issue(
        self, comparison: Comparison, options: QuoteOptions, deliver: Callable[[Quote], None]
    ) -> Quote:
        """Number and store a quote. If it cannot be delivered, it is not stored."""
        now = datetime.now().astimezone().replace(microsecond=0)
        customer = comparison.case.customer

        def make(number: str) -> Quote:
            issue = self._issue(number, now)
            heading = Heading(
                number=number,
                issued_at=now,
                valid_until=issue.valid_until,
                representative=issue.representative,
                name=customer.name,
                account=customer.account,
                phone=customer.phone,
                address=customer.address,
                catalog_version=comparison.catalog_version,
                language=options.language,
                note=call_note(comparison, number),
            )
            case, result = to_json(case_data(comparison.case)), to_json(comparison_json(comparison))
            return Quote(heading, case, result, self._pdf(comparison, issue, options))

        # Stored first: a crash in between must not leave a customer holding an unknown number.
        quote = self.quotes.issue(now, make)
        try:
            deliver(quote)
        except InputError:
            self.quotes.delete([quote.heading.number])
            raise
        return quote

    def delete_quotes(self, numbers: list[str]) -> int:
        return self.quotes.delete(numbers)

    def exhibit_pdf(self, exhibit: Exhibit, customer: str = "") -> bytes:
        """An analysis by itself. It is not a quote, and has no number."""
        from desktop.report.pages import exhibit_pdf  # reportlab is slow to import

        say = wording()
        catalog = say.get("quote.catalog", version=self.catalog.version)
        footer = "  ·  ".join(
            (say.get("quote.not_a_bill"), say.day(datetime.now().date()), catalog)
        )
        return exhibit_pdf(Exhibit(exhibit.title, [customer, *exhibit.parts]), footer, say)

    def _issue(self, number: str | None, now: datetime) -> Issue:
        valid_until = now.date() + self.settings.valid_days * DAY
        return Issue(number, now.date(), valid_until, self.settings.representative or login_name())

    def _pdf(self, comparison: Comparison, issue: Issue, options: QuoteOptions) -> bytes:
        from desktop.report.quote import quote_pdf  # reportlab is slow to import

        return quote_pdf(comparison, issue, self.settings, options)


def login_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""
