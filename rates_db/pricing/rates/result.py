"""What one rate comes to for a caller."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cached_property

from msgspec import Struct

from rates_db.base.messages import Message, Text, message
from rates_db.base.money import cents, total, whole
from rates_db.model.derived_rates import AGREED
from rates_db.model.question import Question
from rates_db.model.tariff import Condition, Group, Tariff
from rates_db.model.terms import Offer
from rates_db.model.utility import Utility
from rates_db.pricing.charges.lines import BillResult, Line, Omission, subtotals
from rates_db.pricing.charges.notes import Assumption
from rates_db.pricing.mechanisms.fixed_bill import FixedResult
from rates_db.pricing.mechanisms.storage_ledger import Ledger
from rates_db.pricing.rates.eligibility import Eligibility, Finding, verdict

BUDGET, AGREEMENT, ADVISED = "budget", "agreement", "advised"
"""The ids of the budget plan; of a fixed bill at the amount that was agreed; and of several
buildings, each on the rate that is best for it."""
COMPANY = "+company"
"""What ends the id of a rate with the company's gas, for a customer who has a supplier."""
_TITLES = {BUDGET: "Budget plan", ADVISED: "Best for each"}
_MOST_LEFT_OVER = 2
"""Dollars, from rounding four groups and their total."""


class MinimumBill(Struct, frozen=True):
    amount: Decimal
    months: int
    """How many of the bills it applies in."""
    added: Decimal
    """What it adds to them altogether."""
    is_usual: bool
    """Whether it applies in over half of the bills."""


class Clause(Struct, frozen=True):
    """A condition as it applies to this customer."""

    text: Message | str
    clause: str
    kind: str

    @classmethod
    def of(cls, condition: Condition) -> "Clause":
        return cls(condition.text, condition.clause, condition.kind)


class RateResult(Struct, frozen=True, kw_only=True, dict=True):
    """One rate's bills, total and caveats. Caveats and lines are made when they are first read."""

    tariff: Tariff
    utility: Utility
    findings: Sequence[Finding]
    total: Decimal | None
    """The cost of all the bills, or None if the rate cannot be priced."""
    bills: tuple[BillResult, ...]
    months: int
    """How many times the customer is billed. With several buildings there are more bills."""
    spread: tuple[Decimal, Decimal] | None = None
    """The total at each end of an estimated year's range."""
    winter_spread: tuple[Decimal, Decimal] | None = None
    """January's bill at each end of the range, for a year that is from a description."""
    one_time: tuple[Line, ...]
    omissions: Sequence[Omission]
    unanswered: Sequence[Question] = ()
    """The questions that are worth asking, since an omitted charge turns on them."""
    turns_on: frozenset[str] = frozenset()
    """The quantities, circumstances and questions that it, its taxes or its base rate name."""
    assumptions: Sequence[Assumption]
    conditions: Sequence[Clause]
    warnings: tuple[Message, ...]
    unconfirmed: Message | None = None
    """Why its prices are not confirmed, if they are not."""
    upcoming: tuple[date, Decimal | None] | None = None
    """When its prices next change, and its total from then."""
    minimum: MinimumBill | None = None
    borderline: Decimal | None = None
    fixed_bill: FixedResult | None = None
    ledger: Ledger | None = None
    id: str | None = None
    """The id of a choice that is not simply its tariff: "D40+1" or "budget"."""
    offer: Offer | None = None

    @property
    def code(self) -> str:
        return self.id or self.tariff.code

    @property
    def is_agreed(self) -> bool:
        """Whether it is a fixed amount that was given, and so has no parts but its tax."""
        return any(charge.id == AGREED for charge in self.tariff.charges)

    @property
    def title(self) -> str:
        if self.offer:
            offer = self.offer.name or f"offer {self._offer_number}"
            return f"{self.tariff.title} + {offer}"
        if self.code.endswith(COMPANY):
            return f"{self.tariff.title} + our gas"
        return _TITLES.get(self.id or "", self.tariff.title)

    @property
    def name(self) -> Text:
        """What it is called aloud."""
        if self.offer:
            key = "title.offer" if self.offer.name else "title.unnamed_offer"
            return message(
                key, rate=self.tariff.title, name=self.offer.name, number=self._offer_number
            )
        if self.code.endswith(COMPANY):
            return message("title.company", rate=self.tariff.title)
        if self.id in _TITLES:
            return message(f"title.{self.id}")
        return self.tariff.short_name or self.title

    @property
    def name_without_offer(self) -> Text:
        """What it is called where the utility's terms must not be taken for a supplier's."""
        return self.tariff.title if self.offer else self.name

    @property
    def heading(self) -> Message:
        """What it is called in a table or a legend."""
        if self.code == AGREEMENT:
            return message("title.agreement")
        if isinstance(self.name, Message):
            return message("title.of_choice", name=self.name)
        return message("title.rate", title=self.title, name=self.name)

    @property
    def _offer_number(self) -> str:
        return self.code.rpartition("+")[2]

    @cached_property
    def subtotals(self) -> dict[Group, Decimal]:
        return subtotals(self.bills) if self.bills else {}

    @cached_property
    def whole_subtotals(self) -> dict[Group, Decimal]:
        """The subtotals in whole dollars that add up to the total in whole dollars.

        The gas takes what rounding leaves over, so the same delivery reads alike in every column.
        With next to no gas, the largest group takes it.
        """
        exact = self.subtotals
        if not exact:
            return {}
        rounded = {group: whole(amount) for group, amount in exact.items()}
        largest = max(exact, key=lambda group: exact[group])
        taker: Group = "supply" if exact["supply"] > _MOST_LEFT_OVER else largest
        rounded[taker] += whole(total(exact.values())) - total(rounded.values())
        return rounded

    @property
    def eligibility(self) -> Eligibility:
        return verdict(self.findings)

    @property
    def mean_bill(self) -> Decimal | None:
        return None if self.total is None else cents(self.total / self.months)

    @property
    def not_suited(self) -> bool:
        return self.minimum is not None and self.minimum.is_usual

    @property
    def is_barred(self) -> bool:
        """Whether the customer is known not to qualify, or it is not suited, or has not begun."""
        has_begun = all(finding.kind != "dates" for finding in self.findings)
        return self.eligibility == "ineligible" or self.not_suited or not has_begun

    @property
    def is_open(self) -> bool:
        return self.total is not None and not self.is_barred

    @cached_property
    def uses_supplier(self) -> bool:
        return any(line.item.billed_by_supplier for bill in self.bills for line in bill.lines)

    @cached_property
    def _groups(self) -> set[Group]:
        return {line.item.group for bill in self.bills for line in bill.lines}

    def has_lines(self, group: Group) -> bool:
        return group in self._groups

    def omits(self, group: Group) -> bool:
        return any(omission.group == group for omission in self.omissions)
