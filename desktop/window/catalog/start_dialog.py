"""Start with my utility: four steps from an empty desk to a rate that matches a real bill."""

from collections.abc import Callable

from msgspec.structs import replace
from PySide6.QtWidgets import QLineEdit, QWidget

from desktop.exhibits.model import Bullets, Exhibit
from desktop.exhibits.typical_bills import beside_real_bill, not_tested
from desktop.services.catalog_change import Change
from desktop.services.catalog_import import contents_of, open_import
from desktop.services.desk import Desk
from desktop.services.own_utility import taxes_of
from desktop.text.inputs import BILLING_UNITS
from desktop.text.wording import wording
from desktop.window.catalog import start_inputs
from desktop.window.catalog.change_dialog import ChangeDialog, confirms_discard
from desktop.window.catalog.start_draft import StartDraft, UnsavedStore
from desktop.window.catalog.tariff_draft import TariffDraft
from desktop.window.catalog.tariff_editor import TariffEditor
from desktop.window.forms.builder import RecordForm
from desktop.window.widgets import basics, prompts
from desktop.window.widgets.exhibit_view import ExhibitView
from rates_db.analysis.proposal import with_laid_over
from rates_db.base.errors import InputError
from rates_db.imports.states import state_called
from rates_db.model.case import ANY_UTILITY
from rates_db.model.contents import laid_over
from rates_db.pricing.charges.prices import PriceBook
from rates_db.pricing.rates.freshness import needs_of_rate
from rates_db.storage.catalog.changes import doubts
from rates_db.storage.catalog.store import CatalogStore

_TITLE = "Start with my utility"
_SIDE_BY_SIDE = 780
"""The least width at which a bill's lines fit beside its form."""
_STEPS = {
    "utility": "Your utility",
    "rate": "Your first rate",
    "bill": "One real bill",
    "finish": "Finish",
}
_SET_BY_THE_EDITOR = {
    "utility": ("name", "unit", "state"),
    "rate": ("name", "code", "who", "customer", "delivery", "tax", "has_budget_plan"),
}
"""The answers that are part of the tariff once it has been through the full form."""


class StartDialog(prompts.Dialog):
    def __init__(self, parent: QWidget, desk: Desk, store: CatalogStore, name: str = "") -> None:
        super().__init__(parent, _TITLE, 920, 600)
        self.desk, self.store, self.draft = desk, store, StartDraft(store.catalog())
        self.step, self.is_edited = "utility", False
        is_first = self.draft.before.ours is None and "utility" not in desk.policy.locked
        last = {"who": desk.settings.representative or name, "retire": is_first}
        self.forms = {
            "utility": RecordForm({"phone": desk.settings.phone}, start_inputs.UTILITY),
            "rate": RecordForm({}, start_inputs.RATE),
            "bill": RecordForm({}, start_inputs.BILL),
            "finish": RecordForm(last, start_inputs.finish_inputs(desk)),
        }
        for form in self.forms.values():
            form.changed.connect(self._take)
        self.heading = basics.label(style="heading")
        self.fault = basics.label(style="fault", wrap=True)
        self.view = ExhibitView("What it comes to")
        self.weather = basics.button("&Import degree days…", self.import_weather)
        self.full_form = basics.button("Blocks and &riders…", self.edit_in_full)
        self.back = basics.button("&Back", lambda: self._turn(-1))
        self.next = basics.button("Next", self.go_on, "primary")
        card = basics.panel(basics.column(self.view, margin=2), "card")
        asked = basics.column(*self.forms.values(), self.fault, None)
        is_narrow = self.width() < _SIDE_BY_SIDE
        body = basics.column(asked, card) if is_narrow else basics.row(asked, card, spacing=10)
        body.setStretch(0, 0 if is_narrow else 1)
        body.setStretch(1, 1)
        cancel = basics.button("Cancel", self.reject)
        foot = basics.row(self.weather, self.full_form, None, self.back, self.next, cancel)
        page = basics.column(self.heading, body, foot, margin=10)
        page.setStretch(1, 1)
        self.setLayout(page)
        self._turn(0)

    def _turn(self, by: int) -> None:
        """Go forward or back by some steps."""
        at = list(_STEPS).index(self.step) + by
        self.step = list(_STEPS)[at]
        for step, form in self.forms.items():
            form.setVisible(step == self.step)
        self.heading.setText(f"Step {at + 1} of {len(_STEPS)}: {_STEPS[self.step]}")
        self.back.setEnabled(at > 0)
        self.full_form.setVisible(self.step in ("rate", "bill"))
        self.next.setText("Finish" if self.step == "finish" else "Next")
        self.next.setAccessibleName(self.next.text())
        self._refresh()
        self.forms[self.step].setFocus()

    def _take(self) -> None:
        self.is_edited = True
        self._refresh()

    def _refresh(self) -> None:
        self.draft.typed = {step: form.value() for step, form in self.forms.items()}
        self.fault.hide()
        self.weather.setVisible(self.step == "utility" and self._lacks_weather())
        shown = {
            "utility": self._about_utility,
            "rate": self._about_rate,
            "bill": self._about_bill,
            "finish": self._about_finish,
        }
        try:
            self.view.show_exhibit(shown[self.step](), titled=self.step == "bill")
        except InputError as error:
            self.view.show_message(str(error))

    def _lacks_weather(self) -> bool:
        state = self.forms["utility"]["state"]
        places = (*self.draft.before.places, *self.draft.weather.degree_days)
        return bool(state) and state_called(state).place not in places

    def _about_weather(self) -> str:
        state = self.forms["utility"]["state"]
        if not state:
            return ""
        if not self._lacks_weather():
            return f"The degree days of {state} are on file."
        return (
            f"No degree days are on file for {state}. Without them, twelve bills can be quoted, "
            "but a year of heating cannot be estimated from fewer. Import NOAA's statewide file, "
            "climdiv-hddcst, now or later."
        )

    def _about_utility(self) -> Exhibit:
        needed = "Have one rate's sheet and one recent bill on that rate at hand."
        return Exhibit("", [f"{needed} Nothing is saved until you finish.", self._about_weather()])

    def _about_rate(self) -> Exhibit:
        utility = self.draft.utility()
        unit = dict(BILLING_UNITS)[utility.unit].removesuffix("s")
        taxes = taxes_of(utility.home_state, self.draft.before)
        tax = f"No tax is on file for {utility.state}. Type your sales tax, or 0 for none."
        if taxes:
            tax = f"Leave the sales tax empty to use the {taxes.name} that are on file."
        shape = "For prices in blocks, seasons, riders or other taxes, choose Blocks and riders."
        if self.draft.edited.tariffs:
            tax, shape = "", "This rate is now changed under Blocks and riders."
        return Exhibit("", [f"Delivery and gas are prices for one {unit}.", tax, shape])

    def _about_bill(self) -> Exhibit:
        used = self.forms["bill"].controls["used"]
        assert isinstance(used, QLineEdit)
        used.setPlaceholderText(f"In {dict(BILLING_UNITS)[self.draft.utility().unit]}")
        typed = self.draft.typed["bill"]
        check = self.draft.check() if typed.keys() >= {"start", "end", "used", "billed"} else None
        if check:
            return beside_real_bill(check)
        text = "Type a bill of a customer who buys your gas and pays tax. Our lines will show here."
        return Exhibit("A match confirms the rate", [text, "With no bill at hand, choose Next."])

    def _about_gas(self) -> str:
        first, *later = self.draft.gas_price_days()
        known = f"Your gas price is known from {wording().day(first)}. Earlier bills have none"
        if later:
            known += f", and the bill's price is carried over until {wording().day(later[0])}"
        return f"{known}. Enter other months under Prices, in the Tariff catalog."

    def _about_finish(self) -> Exhibit:
        tariff, check = self.draft.rate()[0], self.draft.check()
        retires = bool(self.forms["finish"]["retire"])
        after = with_laid_over(self.draft.before, self.draft.finished(self.desk.user, retires))
        needs = needs_of_rate(tariff, PriceBook(after, self.draft.today, {}))
        lacking = [need.label for need in needs if not need.is_occasional]
        signing = "The bill matched, so finishing signs the rate off in your name."
        if not self.draft.is_matched():
            signing = (
                'No bill has matched, so quotes will say "Prices not confirmed" until you sign '
                "the rate off in the Tariff catalog."
            )
        retiring = "Retired utilities leave every list. Our utility, in the catalog, restores them."
        return Exhibit(
            "",
            [
                signing,
                not_tested(check) if check else "",
                self._about_gas(),
                Bullets("Check these", doubts(self.draft.before, after)),
                Bullets("Not confirmed until these have a price", lacking),
                retiring if retires else "",
                self._about_weather() if self._lacks_weather() else "",
                "No desk uses this until you publish the draft." if self.desk.share else "",
            ],
        )

    def go_on(self) -> None:
        """Go to the next step or save. What is wrong is said under the form, which is kept."""
        steps: dict[str, Callable[[], object]] = {
            "utility": self.draft.utility,
            "rate": self.draft.rate,
            "bill": self.draft.check,
            "finish": self._save,
        }
        try:
            steps[self.step]()
        except InputError as error:
            self._show_fault(error)
        else:
            if self.step != "finish":
                self._turn(1)

    def _show_fault(self, error: InputError) -> None:
        self.fault.setText("\n".join(map(str, error.problems[:2])))
        self.fault.show()
        basics.announce(self, self.fault.text())

    def import_weather(self) -> None:
        path = prompts.file_to_open(self, "NOAA's degree days", "NOAA (climdiv*);;All files (*)")
        if path is None:
            return
        with prompts.telling(self, "Nothing was imported"):
            file = open_import(path, self.draft.before)
            if file.kind != "noaa":
                raise InputError("It is not NOAA's statewide file. Download climdiv-hddcst.")
            found = contents_of(file, self.draft.before, state=self.forms["utility"]["state"])
            with_laid_over(self.draft.before, found)
            self.draft.weather = laid_over(found, self.draft.weather)
            self._take()
            self.next.setFocus()

    def edit_in_full(self) -> None:
        """Open the rate in the tariff editor, which saves nothing until this dialog does."""
        try:
            tariff, catalog = self.draft.rate()
        except InputError as error:
            self._show_fault(error)
            return
        store, draft = UnsavedStore(catalog), TariffDraft.correcting(catalog, tariff)
        draft.description = f"{tariff.title}, {tariff.name}"
        dialog = ChangeDialog(self, "Tariff editor", store, self.desk.user, (1330, 690))
        TariffEditor(dialog, draft)
        dialog.reason.setText(_TITLE)
        dialog.save_button.setText("Use this rate")
        dialog.accepted.connect(lambda: self._keep_edits(store))
        dialog.open()

    def _keep_edits(self, store: UnsavedStore) -> None:
        self.draft.edited = replace(
            laid_over(store.added, self.draft.edited), tariffs=store.added.tariffs
        )
        for step, keys in _SET_BY_THE_EDITOR.items():
            for key in keys:
                self.forms[step].controls[key].setEnabled(False)
        self._take()

    def _save(self) -> None:
        last, utility = self.forms["finish"], self.draft.utility()
        who = last["who"] or self.desk.user
        change = Change(self.store, self.draft.finished(who, bool(last["retire"])))
        if change.doubts and not self.draft.is_matched():
            text, right = "\n".join(change.doubts), "They are right"
            if prompts.ask(self, "Check these", text, right, "Go back") != right:
                return
        change.save(who, _TITLE, confirmed=True)
        # With no utility in its settings, a desk follows the catalog's own.
        settings = replace(
            self.desk.settings,
            company=utility.name,
            phone=utility.phone,
            representative=last["who"],
            utility=ANY_UTILITY,
        )
        with prompts.telling(self, "The rate was saved, but the desk's settings were not"):
            self.desk.change_settings(settings)
        self.accept()

    def reject(self) -> None:
        if not self.is_edited or confirms_discard(self):
            super().reject()
