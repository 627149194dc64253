"""A quote as it was issued."""

from datetime import UTC, date, datetime

from msgspec import Struct

from rates_db.storage.quotes.customer import is_same_account, names_agree


class Heading(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What a quote is listed and found by."""

    number: str
    issued_at: datetime
    valid_until: date
    representative: str
    name: str
    account: str
    phone: str
    address: str
    catalog_version: str
    language: str
    note: str
    """The summary of the call."""
    rate: str = ""
    """The rate that is put forward, or else the one that the customer is on."""
    amount: str = ""
    overridden: str = ""
    """The factors whose prices were entered for this call alone."""
    replaces: str = ""
    """The number of the quote that this one revises."""

    @property
    def id(self) -> str:
        """The number and the moment of issue. Release 1.0 could give two quotes one number."""
        return f"{self.number}_{self.issued_at.astimezone(UTC):%Y%m%d%H%M%S%f}"

    def is_for(self, account: str, name: str, address: str) -> bool:
        """Whether this is a customer's: by the account, or else by the name and the address.

        Two customers may have the numbers 42 and 0042, so for such a pair the names must agree.
        """
        if self.account and account:
            if self.account == account.strip():
                return True
            return is_same_account(self.account, account) and names_agree(self.name, name)
        return bool(self.name) and (self.name, self.address) == (name.strip(), address.strip())


def number_in(name: str) -> str:
    """The number in a quote's id, or in a name that is a number already."""
    return name.partition("_")[0]


class Quote(Struct, frozen=True):
    heading: Heading
    case: str
    """The case file's JSON."""
    result: str
    """The comparison's JSON, as `ratedesk compare --json` has it."""
    pdf: bytes
