"""One month's bill on the tariff that is being edited. It changes with each key."""

from datetime import date

from msgspec.structs import replace
from PySide6.QtWidgets import QLineEdit, QWidget

from desktop.exhibits.typical_bills import one_bill, usual_use
from desktop.services.rate_case import read_levels
from desktop.text.inputs import BILLING_UNITS
from desktop.window.catalog.forms.charges import MONTHS
from desktop.window.catalog.tariff_draft import TariffDraft
from desktop.window.widgets import basics
from desktop.window.widgets.exhibit_view import ExhibitView
from rates_db.analysis.proposal import steady_year, with_laid_over
from rates_db.base.dates import EARLIEST
from rates_db.base.errors import InputError
from rates_db.model.bills import USUAL_BTU_FACTOR
from rates_db.model.case import ANSWER_PLACES
from rates_db.model.catalog import Catalog
from rates_db.model.contents import Contents
from rates_db.model.tariff import Tariff
from rates_db.model.units import to_therms

_USUAL = ((None, "A usual customer"),)
_BLANKS = {"code": "new.tariff", "name": "A new tariff", "sheet": "the sheet"}


def _billed_on(tariff: Tariff, catalog: Catalog, day: date) -> tuple[Tariff, Catalog]:
    """The rate whose bill shows a tariff, and a catalog with it. A tax needs a rate to be on."""
    if tariff.role != "tax":
        return tariff, catalog
    rates = catalog.rates(day)
    rate = replace(min(rates, key=lambda each: each.taxes != tariff.code), taxes=tariff.code)
    return rate, with_laid_over(catalog, Contents(tariffs=(rate,)))


class TypicalBill(QWidget):
    def __init__(self, draft: TariffDraft) -> None:
        super().__init__()
        self.draft, self._asked = draft, list[str]()
        self.therms = basics.named(QLineEdit(), "Gas used in the typical bill")
        self.unit = basics.label("therms in")
        self.therms.setFixedWidth(70)
        self.month = basics.named(basics.DropDown(MONTHS, 1, 3), "Its month")
        self.who = basics.named(basics.DropDown(_USUAL, letters=10), "Its customer")
        self.title, self.view = basics.label(style="heading"), ExhibitView("The typical bill")
        self.therms.textEdited.connect(self.refresh)
        self.month.currentIndexChanged.connect(self.refresh)
        self.who.currentIndexChanged.connect(self.refresh)
        inputs = basics.row(self.therms, self.unit, self.month, None)
        card = basics.panel(basics.column(self.view, margin=2), "card")
        self.setLayout(basics.column(self.title, inputs, self.who, card, spacing=3))

    def refresh(self) -> None:
        day = self.draft.book.day
        try:
            tariff, catalog = self.draft.checked(_BLANKS)
            if catalog.tariff(tariff.code, day) != tariff:  # A later version has replaced it.
                day = tariff.effective or date(EARLIEST.year + 1, 1, 1)
            rate, catalog = _billed_on(tariff, catalog, day)
            self._offer_customers(rate, catalog)
            unit = catalog.utilities[rate.utility].bills_in if rate.utility else "therms"
            self.unit.setText(f"{dict(BILLING_UNITS)[unit]} in")
            usual = usual_use(rate, unit)
            self.therms.setPlaceholderText(f"{usual:,}")
            used = next(iter(read_levels(self.therms.text().replace(",", ""))), usual)
            therms = to_therms(used, unit, USUAL_BTU_FACTOR)
            answers = {name: name == self.who.value() for name in self._asked}
            priced = steady_year(catalog, rate.code, day, therms, answers)
        except InputError as error:
            self.view.show_message(f"There is no bill until this is mended. {error.problems[0]}")
            self.title.setText("A typical bill")
        else:
            self.view.show_exhibit(one_bill(priced, self.month.value()))
            self.title.setText("A typical bill" + ("" if rate is tariff else f", on {rate.title}"))

    def _offer_customers(self, rate: Tariff, catalog: Catalog) -> None:
        """Offer a customer for each yes-or-no question that the rate turns on."""
        used = (q for q in catalog.questions.values() if q.name in catalog.names_used(rate.code))
        asked = {
            q.name: q.label for q in used if q.type == "yes_no" and q.name not in ANSWER_PLACES
        }
        self._asked = list(asked)
        self.who.offer([*_USUAL, *asked.items()], self.who.value())
