import io
import random
import threading
from contextlib import suppress

import pytest
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from rates_db.base.errors import InputError
from rates_db.base.pdfium import open_pdf
from rates_db.usage.pdf.document import picture_of
from rates_db.usage.pdf.proposal import propose, read_bill, usage_of
from tests.helpers import REAL_FILES, run, run_json
from tests.rates_db.usage.pdf.layouts import SAMPLES, drawn, figures_of, truth_of, words_of

PLAIN = SAMPLES["labels above, with a past-due balance"]
ELECTRIC = """
Sample Gas and Electric      If you smell gas, leave at once and call us.
Billing period 01/02/2024 - 02/01/2024
Electricity used       640 kWh
Current charges        $96.00
"""


def saved(tmp_path, content):
    (tmp_path / "bill.pdf").write_bytes(content)
    return tmp_path / "bill.pdf"


def scan():
    out = io.BytesIO()
    canvas = Canvas(out)
    canvas.drawImage(ImageReader(Image.new("RGB", (9, 9))), 0, 0, 600, 800)
    canvas.save()
    return out.getvalue()


@pytest.mark.parametrize("name", SAMPLES)
def test_a_layout_gives_its_figures_and_no_others(name):
    bill = read_bill(drawn(SAMPLES[name].text, shuffled=True))
    assert figures_of(bill) == truth_of(SAMPLES[name])


@pytest.mark.parametrize(
    "how",
    [
        {"turn": 90, "font": "Times-Roman"},
        {"turn": 180},
        {"turn": 270, "font": "Courier"},
        {"by_letter": True, "shuffled": True},
    ],
)
def test_it_is_read_and_marked_however_it_is_drawn(how):
    content = drawn(PLAIN.text, **how)
    bill = read_bill(content)
    assert figures_of(bill) == truth_of(PLAIN)
    box = bill.charges.boxes[0]
    page = picture_of(content, box.page, bill.turns[box.page])
    image = Image.frombytes(
        "RGB", (page.width, page.height), page.pixels, "raw", "RGB", page.stride
    )
    marked = image.crop([edge * page.scale for edge in (box.left, box.top, box.right, box.bottom)])
    assert marked.convert("L").getextrema()[0] < 100


def test_a_real_bill():
    path = REAL_FILES / "national-grid-bill.pdf"
    if not path.exists():
        pytest.skip("The real bill is absent.")
    got = run_json("usage", path)
    assert (got["therms"], got["records"], got["pdf"]["gas_price"]) == ("363", 13, "0.3813")
    newest = [got["bills"][-1][key] for key in ("start", "end", "therms", "billed")]
    assert newest == ["2024-06-18", "2024-07-20", "5", "19.25"]


def test_past_months_keep_their_read_dates():
    bill = propose(words_of(SAMPLES["a read date and a count of days"].text))
    before = usage_of(bill).chosen.bills[-3]
    assert (str(before.start), str(before.end), before.therms) == ("2024-10-16", "2024-11-15", 104)


def test_the_command_says_what_it_took_and_left_blank(tmp_path):
    path = saved(tmp_path, drawn(SAMPLES["gas with water and sewer"].text))
    said = " ".join(run("usage", path).split())
    assert "76 CCF" in said and "$84.60" in said and "not confirmed" in said
    assert "not sure: gas price, past months." in said
    assert run_json("usage", path, "--btu-factor", "1.05")["therms"] == "79.8"
    assert "--btu-factor" in run("usage", path, "--unit", "mcf", code=2)


def test_unknown_usage_is_not_zero(tmp_path):
    path = saved(tmp_path, drawn(SAMPLES["two services, each with its own bill"].text))
    got = run_json("usage", path)
    assert (got["therms"], got["bills"], got["pdf"]["start"]) == (None, [], "2024-01-02")


def test_an_unconfirmed_bill_is_not_priced(tmp_path):
    assert "must be confirmed" in run("compare", saved(tmp_path, drawn(PLAIN.text)), code=2)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (scan, "a scan"),
        (lambda: drawn(ELECTRIC), "an electric bill"),
        (lambda: drawn("Minutes of the garden club, at which " * 3), "not read as a gas bill"),
        (lambda: drawn(PLAIN.text, encrypt="secret"), "locked with a password"),
        (lambda: drawn(PLAIN.text)[:700], "damaged"),
        (lambda: drawn("gas\f" * 12), "over 12 pages"),
        (lambda: drawn(PLAIN.text) + bytes(20_000_000), "over 20 MB"),
        (lambda: drawn(("gas " * 110 + "\n") * 50), "too much text"),
    ],
)
def test_a_refusal_names_the_cause(tmp_path, make, cause):
    assert cause in " ".join(run("usage", saved(tmp_path, make()), code=2).split())


def test_a_bill_waits_while_another_pdf_is_open():
    content, read = drawn(PLAIN.text), []
    reader = threading.Thread(target=lambda: read.append(read_bill(content)))
    with open_pdf(content):
        reader.start()
        reader.join(0.3)
        assert not read
    reader.join()
    assert figures_of(read[0]) == truth_of(PLAIN)


def test_a_bill_that_loses_words_gives_the_true_charges_or_none():
    chance, answered = random.Random(1), 0
    words = words_of(PLAIN.text)
    for _ in range(30):
        bill = propose([word for word in words if chance.random() > 0.04])
        assert figures_of(bill)[2] in (PLAIN.charges, None)
        answered += bill.charges is not None
    assert answered > 15


def test_damaged_bytes_are_read_or_refused():
    chance, content, read = random.Random(1), drawn(PLAIN.text, pageCompression=0), 0
    for _ in range(20):
        damaged = bytearray(content)
        for _ in range(8):
            damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        with suppress(InputError):
            usage_of(read_bill(bytes(damaged)))
            read += 1
    assert read


@pytest.mark.parametrize(
    ("present", "previous", "expected"),
    [("Estimated", "Actual", True), ("Actual", "Estimated", False)],
)
def test_only_an_estimated_closing_reading_marks_the_bill(present, previous, expected):
    text = f"{PLAIN.text}\nCurrent reading   4558 {present}\nPrevious reading  4410 {previous}"
    assert usage_of(propose(words_of(text))).chosen.bills[-1].estimated_read == expected


@pytest.mark.parametrize(
    ("lines", "price", "seller"),
    [
        ("Gas cost adjustment 100 CCF x $0.6125   61.25", "0.6125", "utility"),
        ("Gas cost adjustment 100 CCF x $0.1225   12.25", None, None),
        ("Gas cost adjustment 100 CCF x $0.3125   31.25\nBase gas cost   20.00", None, None),
        ("Rider GCR 100 CCF x $0.31   31.00\nGas supply 100 CCF x $0.20   20.00", None, None),
        ("Cost of gas 100 CCF x $0.50   50.00", "0.50", None),
        ("Base rate 100 CCF x $0.56   56.00\nGas cost adj 100 CCF x $0.28   28.00", None, None),
        ("Supply - Sample Energy\nPurchased gas 100 CCF x $0.50   50.00", "0.50", None),
        ("Gas supply 100 CCF x $0.50   50.00\nTotal supplier charges   53.00", "0.50", "supplier"),
        (
            "Standard offer (SCO)\nGas cost 100 CCF x $0.50   50.00\nSupplier total   53.00",
            "0.50",
            None,
        ),
    ],
)
def test_a_gas_price_and_its_seller_are_given_only_when_plain(lines, price, seller):
    head = "Sample Gas Company\nBilling period 01/02/2024 - 02/01/2024\nGas used   100 CCF\n"
    bill = propose(words_of(head + lines))
    assert (bill.gas_price and str(bill.gas_price.value), bill.seller) == (price, seller)


def test_the_amount_due_does_not_settle_totals_that_differ_by_more_than_taxes():
    text = SAMPLES["a subtotal before taxes, and a rider for the gas"].text
    assert (
        propose(words_of(text.replace("Tax/Fee Charge Total", "Thermostat purchased"))).charges
        is None
    )
