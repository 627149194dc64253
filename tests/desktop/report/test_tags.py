"""What a screen reader is given."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from desktop.exhibits.model import Bullets, Table
from desktop.report.pages import Furniture, paginate
from desktop.report.typeset import Typesetter
from rates_db.model.case import Customer

WORDS = " ".join(["alpha beta gamma"] * 20)


def sample_pdf(desk, title="Sample"):
    type_ = Typesetter(11, 9)
    parts = [WORDS, Bullets("alpha", [WORDS]), Table(["alpha\nbeta", "gamma"], [["beta", WORDS]])]

    def story():
        leads = [type_.text(text, lead="alpha") for text in (WORDS, f"\n{WORDS}\nbeta")]
        return [*leads, *type_.parts(parts, 1)]

    return paginate(story, Furniture(title, "", desk.letter_wording(Customer()), 9))


@pytest.mark.skipif(not shutil.which("pdfinfo"), reason="Poppler is not installed")
def test_words_do_not_run_together_at_the_ends_of_lines(desk, tmp_path):
    (tmp_path / "a.pdf").write_bytes(sample_pdf(desk))
    command = ["pdfinfo", "-struct-text", tmp_path / "a.pdf"]
    lines = subprocess.check_output(command, encoding="utf-8").splitlines()
    words = "".join(line.strip()[1:-1] for line in lines if line.endswith('"')).split()
    assert set(words) - {"•"} == {"alpha", "beta", "gamma"}
    assert words.count("gamma") == 101


def test_the_metadata_gives_the_title_and_the_standard(desk):
    pdf = sample_pdf(desk, "Peña & <Sons>")
    packet = ElementTree.fromstring(pdf[pdf.index(b"<x:xmpmeta") : pdf.index(b"<?xpacket end")])
    assert packet.findtext(".//{*}title//{*}li") == "Peña & <Sons>"
    assert packet.findtext(".//{http://www.aiim.org/pdfua/ns/id/}part") == "1"
