"""Rate options: on the first screen only those that matter to this caller, and all in a dialog."""

from collections.abc import Callable, Iterator
from datetime import date

from PySide6.QtWidgets import QFormLayout, QWidget

from desktop.exhibits.catalog import factor_standing
from desktop.text.wording import wording
from desktop.window.call.state import Call
from desktop.window.inputs.fields import (
    NO_YES,
    OPTION_LABEL_WIDTH,
    YES_NO,
    ChoiceField,
    Field,
    TextField,
    TextKind,
)
from desktop.window.inputs.meters import MeterRows
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.basics import form_layout
from desktop.window.widgets.choices import rate_choices
from rates_db.pricing.charges.prices import price_book
from rates_db.pricing.claims import SUPPLIER_PRICE
from rates_db.pricing.rates.freshness import GAS_PRICE
from rates_db.pricing.rates.result import RateResult

Matters = Callable[[RateResult], object]
"""Whether an option bears on a rate that the caller might take."""

_FIXED_BARS = ("utility", "class", "yearly_therms", "weather")
"""The kinds of finding that no rate option can overturn."""


def _tests(name: str) -> Matters:
    return lambda rate: any(test.test == name for test in rate.tariff.tests)


def _charges(**wanted: str) -> Matters:
    return lambda rate: any(
        all(getattr(c, k) == v for k, v in wanted.items()) for c in rate.tariff.charges
    )


def _always(rate: RateResult) -> bool:
    return True


def _never(rate: RateResult) -> bool:
    return False


def _is_fixed(rate: RateResult) -> object:
    return rate.tariff.fixed_bill


def _usual(call: Call, name: str) -> str:
    """A factor's value in the catalog, to show in its empty field."""
    catalog, day = call.desk.catalog, call.comparison.priced_on if call.comparison else date.today()
    value, basis, _ = factor_standing(catalog.factors[name], price_book(catalog, day, {}))
    return f"{value}, {basis.lower()}" if value else basis


def _options(call: Call) -> Iterator[tuple[Field, Matters]]:
    catalog, storage = call.desk.catalog, _charges(per="sbs_capacity")

    def text(part: str, key: str, name: str, kind: TextKind = "number", hint: str = "") -> Field:
        return TextField(call, (part, key), name, kind, hint)

    yield (
        ChoiceField(call, ("customer", "alternate_fuel"), "Backup fuel", YES_NO),
        _tests("alternate_fuel"),
    )
    sources = (("company", "The company"), ("supplier", "A supplier"))
    yield ChoiceField(call, ("terms", "supply"), "Gas from", sources), _charges(when="supplier_gas")
    if call.desk.policy.price_overrides:
        yield (
            text("factors", GAS_PRICE, "Gas, $ a therm", "prices", _usual(call, GAS_PRICE)),
            _always,
        )
        yield (
            text("factors", SUPPLIER_PRICE, "Supplier, $ a therm", "prices", "the gas price"),
            lambda r: r.uses_supplier,
        )
    bases = [(None, "The usual"), *rate_choices(catalog, "base")]
    yield ChoiceField(call, ("terms", "base_rate"), "Base rate", bases), _is_fixed
    yield text("terms", "mdcq", "MDCQ, therms", hint="the highest peak day"), storage
    yield text("terms", "sbs_capacity", "Storage, therms", hint="the MDCQ"), storage
    yield (
        ChoiceField(call, ("customer", "past_due"), "Past-due bills", NO_YES),
        _tests("not_past_due"),
    )
    yield (
        text("customer", "left_transport_on", "Left transport on", "date", "never"),
        _tests("wait"),
    )
    exempt = ((None, "Only if a school"), (True, "Yes"), (False, "No"))
    yield ChoiceField(call, ("customer", "tax_exempt"), "Tax exempt", exempt), _always
    weather = (("actual", "As it was"), ("normal", "A normal year"))
    yield ChoiceField(call, ("terms", "weather"), "Weather", weather), _always
    places = [
        (None, "The utility's state"),
        *((p, wording().get("place", name=p)) for p in catalog.places),
    ]
    yield ChoiceField(call, ("terms", "weather_place"), "Weather for", places), _never
    yield ChoiceField(call, ("terms", "amr"), "Automated reading", NO_YES), _tests("alternate_fuel")
    yield text("terms", "switches", "Supply switches", hint="1 with a supplier"), _never
    yield (
        text("terms", "storage_balance", "Opening storage", hint="the least allowed"),
        lambda r: r.ledger,
    )
    yield text("terms", "excess_facilities", "Excess facilities, $"), _never
    yield text("terms", "fbs_quantity", "Firm backup, therms", hint="ended in 2023"), _never
    yield text("terms", "program_year", "Fixed bill year", hint="1"), _never
    yield (
        text("terms", "normal_therms", "Normal therms", "numbers", "12 numbers, oldest first"),
        _never,
    )
    yield TextField(call, ("priced_on",), "Prices as of", "date", "today"), _never
    yield text("customer", "phone", "Phone", "text"), _never
    yield (
        text("customer", "mailing_address", "Mailing address", "text", "the service address"),
        _never,
    )


class OptionsPanel(QWidget):
    def __init__(self, call: Call) -> None:
        super().__init__()
        self.call, self.form = call, form_layout()
        self.options = list(_options(call))
        for field, _ in self.options:
            field.label.setMinimumWidth(OPTION_LABEL_WIDTH)
            field.add_to(self.form)
        self.meters = MeterRows(call)
        self.more = basics.button("All options and prices…", self.open_all, "link")
        heading = basics.row(basics.label("Rate options", "heading"), None, self.more)
        self.setLayout(basics.column(heading, self.form, self.meters, spacing=3))
        call.settled.connect(self._show_what_matters)
        call.reshaped.connect(self._hide_all)
        self._hide_all()

    def _hide_all(self) -> None:
        for field, matters in self.options:
            if field.place == ("factors", GAS_PRICE) and isinstance(field, TextField):
                field.edit.setPlaceholderText(_usual(self.call, GAS_PRICE))
            field.set_visible(self.form, matters is _always or field.in_use)

    def _show_what_matters(self) -> None:
        """Show the options that bear on this caller. With no result, none is hidden."""
        comparison = self.call.comparison
        open_ = [
            rate
            for rate in (comparison.rates if comparison else ())
            if rate.borderline
            or not (
                rate.not_suited
                or any(f.status == "ineligible" and f.kind in _FIXED_BARS for f in rate.findings)
            )
        ]
        for field, matters in self.options:
            wanted = field.in_use or matters is _always or any(map(matters, open_))
            if comparison or wanted:
                field.set_visible(self.form, wanted)

    def focus_first(self) -> None:
        next(f.control for f, _ in self.options if not f.control.isHidden()).setFocus()

    def open_all(self) -> None:
        dialog = AllOptions(self, self.call)
        dialog.finished.connect(self.call.refresh)
        dialog.open()


class AllOptions(prompts.Dialog):
    def __init__(self, parent: QWidget, call: Call) -> None:
        super().__init__(parent, "All options and prices", 1000, 660)
        options, prices = form_layout(), form_layout()
        self.fields = [field for field, _ in _options(call) if field.place[0] != "factors"]
        for field in self.fields:
            field.add_to(options)
        self._add_prices(call, prices)
        note = (
            "These hold for this call alone. A price per therm may be twelve, January to December."
        )
        if not call.desk.policy.price_overrides:
            note = "Your administrator has turned off price overrides."
        sides = (
            basics.column(basics.label("Options", "heading"), options, None, margin=10),
            basics.column(
                basics.label("Prices", "heading"),
                basics.label(note, "quiet", True),
                prices,
                None,
                margin=10,
            ),
        )
        body = basics.row(*(basics.scrolling(basics.panel(side)) for side in sides))
        body.setStretch(0, 2)
        body.setStretch(1, 3)
        self.setLayout(
            basics.column(body, basics.row(None, basics.button("Done", self.accept)), margin=10)
        )

    def _add_prices(self, call: Call, form: QFormLayout) -> None:
        catalog = call.desk.catalog
        for factor in catalog.factors.values():
            owner = catalog.utilities.get(factor.name.partition(".")[0])
            unit = "%" if factor.unit == "share" else factor.unit
            name = f"{owner.short_name + ': ' if owner else ''}{factor.label}, {unit}"
            kind: TextKind = "percent" if factor.unit == "share" else "prices"
            field = TextField(call, ("factors", factor.name), name, kind, _usual(call, factor.name))
            field.control.setEnabled(call.desk.policy.price_overrides or field.in_use)
            field.add_to(form)
            self.fields.append(field)
