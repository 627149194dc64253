"""A look-up brings what a renewal call or a supplier call would have to ask."""

from datetime import date
from decimal import Decimal

from desktop.draft.from_case import laid_over
from rates_db.base.dates import add_months
from tests.desktop.window.call.customers import enter
from tests.helpers import HOME, run

THIS_MONTH = date.today().replace(day=1)
BEGAN = f"{add_months(THIS_MONTH, -5):%Y-%m}"
HEADER = (
    "account,name,utility,class,current_rate,supply,supplier_price,fixed_amount,term_start,"
    "month,therms"
)
CALLERS = (
    f"71,Sample Alder,nipsco,residential,251,,,$85.00,{BEGAN}",
    "72,Sample Birch,nipsco,residential,211,Choice,59.9¢,,",
)


def look_up(window, qtbot, tmp_path, account):
    rows = [
        f"{caller},{add_months(THIS_MONTH, at - 12):%Y-%m},{therms}"
        for caller in CALLERS
        for at, therms in enumerate(HOME)
    ]
    (tmp_path / "in.csv").write_text("\n".join([HEADER, *rows]), encoding="utf-8")
    run("accounts", "load", tmp_path / "in.csv")
    window.call.set_reason("leave_or_renew")
    enter(window, account)
    qtbot.waitUntil(lambda: window.call.draft.has_usage)
    return window.call.draft


def test_a_renewal_call_has_the_amount_and_the_term(window, qtbot, tmp_path):
    draft = look_up(window, qtbot, tmp_path, "71")
    terms = laid_over(draft.building.terms, draft.terms)
    assert (Decimal(terms.fixed_amount), terms.term_start) == (85, BEGAN)


def test_a_supplier_call_has_the_price(window, qtbot, tmp_path):
    draft = look_up(window, qtbot, tmp_path, "72")
    assert (draft.terms.supply, draft.factors) == ("supplier", {"supplier_price": "0.599"})
