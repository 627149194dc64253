"""One summary bill for several customers, each priced by itself."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from rates_db.advice.statements import located
from rates_db.base.dates import DAY
from rates_db.base.errors import InputError, Problem, quoted
from rates_db.base.messages import Message, distinct
from rates_db.base.money import ONE, ZERO, apportion, exactly, total
from rates_db.base.records import read_month
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.case import Case, Customer
from rates_db.model.catalog import Catalog
from rates_db.model.tariff import Tariff
from rates_db.pricing.bill_check import check_bills
from rates_db.pricing.charges.lines import BillResult, Omission
from rates_db.pricing.charges.notes import Assumption, Notes
from rates_db.pricing.charges.plan import Plan
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.premise import premise_of
from rates_db.pricing.rates.eligibility import findings_of


class Amounts(Struct, frozen=True):
    therms: Decimal
    net: Decimal
    late_charge: Decimal
    shared_charge: Decimal
    payment: Decimal

    @property
    def gross(self) -> Decimal:
        return self.net + self.late_charge

    @property
    def due(self) -> Decimal:
        return self.net + self.shared_charge - self.payment

    @property
    def due_late(self) -> Decimal:
        return self.due + self.late_charge


class Member(Struct, frozen=True):
    customer: Customer
    bill: BillResult
    amounts: Amounts


class SummaryBill(Struct, frozen=True):
    tariff: Tariff
    bill_date: date
    due_date: date
    members: tuple[Member, ...]
    total: Amounts
    by_designated_shares: bool
    omissions: tuple[Omission, ...]
    assumptions: tuple[Assumption, ...]
    warnings: tuple[Message, ...]


@exactly
def summary_bill(cases: Sequence[Case], catalog: Catalog, asked: AnalysisInputs) -> SummaryBill:
    """Each case's bill for the month asked, by default the newest month that any of them has."""
    bill_date = asked.bill_date or cases[0].priced_on
    tariff = next((rate for rate in catalog.rates(bill_date) if rate.summary_billing), None)
    if tariff is None or tariff.late_charge is None:
        raise InputError("No rate in the catalog offers summary billing with a due date.")
    checks = [check_bills(case, catalog, tariff.code) for case in cases]
    by_month = [{bill.priced.month: bill.priced for bill in check.bills} for check in checks]
    newest = max((month for bills in by_month for month in bills), default=bill_date)
    month = read_month(asked.bill_month) if asked.bill_month else newest
    warnings = []
    for case, bills in zip(cases, by_month, strict=True):
        if month not in bills:
            text = (
                f"{quoted(case.customer.name)} has no bill for {month:%B %Y}. Choose another month."
            )
            raise InputError([Problem(("analysis", "bill_month"), text)])
        book = PriceBook(catalog, case.priced_on, case.factors)
        for finding in findings_of(Plan(tariff, book, premise_of(case, catalog), Notes())):
            warnings.append(located((case.customer.name,), finding.reason))
    priced = [bills[month] for bills in by_month]
    amounts = _amounts(priced, asked)
    return SummaryBill(
        tariff,
        bill_date,
        bill_date + tariff.late_charge.due_days * DAY,
        tuple(map(Member, (case.customer for case in cases), priced, amounts)),
        Amounts(*(total(getattr(a, name) for a in amounts) for name in Amounts.__struct_fields__)),
        bool(asked.shares),
        distinct(omission for check in checks for omission in check.omissions),
        distinct(assumption for check in checks for assumption in check.assumptions),
        distinct((*warnings, *(warning for check in checks for warning in check.warnings))),
    )


def _amounts(bills: Sequence[BillResult], asked: AnalysisInputs) -> list[Amounts]:
    """Each bill's amounts, with its part of the shared charge and of the payment."""
    if asked.shares and len(asked.shares) != len(bills):
        text = f"There are {len(asked.shares)} shares for {len(bills)} bills. Give one for each."
        raise InputError([Problem(("analysis", "shares"), text)])
    therms = [bill.therms for bill in bills]
    weights = asked.shares or (therms if any(therms) else [ONE] * len(bills))
    shared, payment = asked.shared_charge or ZERO, asked.payment or ZERO
    owed = total(bill.total for bill in bills) + shared
    if payment > max(owed, ZERO):
        text = f"A partial payment cannot be more than the ${owed:,.2f} that is owed. Check it."
        raise InputError([Problem(("analysis", "payment"), text)])
    amounts = []
    for bill, own, paid in zip(
        bills, apportion(shared, weights), apportion(payment, weights), strict=True
    ):
        if bill.late_charge is None:
            raise InputError("The late charge is not set, so there is no gross amount. Set it.")
        amounts.append(Amounts(bill.therms, bill.total, bill.late_charge, own, paid))
    return amounts
