"""Coverage-guided fuzzing of the parsers. Any error but InputError, or a hang, stops it.

pip install atheris
python -m build_scripts.fuzz table|xml|case|pdf|bill [CORPUS] -max_total_time=600
"""

import re
import runpy
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["rates_db"]):
    from rates_db.base.errors import InputError
    from rates_db.base.files import decode
    from rates_db.base.json_text import parse_json
    from rates_db.model.case_file import parse_case
    from rates_db.usage.formats.recognize import open_sources
    from rates_db.usage.model import ALL_METERS, ReadingOptions
    from rates_db.usage.pdf.model import Proposal
    from rates_db.usage.pdf.page import Box, Word
    from rates_db.usage.pdf.proposal import propose, read_bill, usage_of
    from rates_db.usage.reader import read_usage, usage_case

TESTS = Path(__file__).parent.parent / "tests"
_ANSWERS = (
    ReadingOptions(),
    ReadingOptions(unit="ccf", meter=ALL_METERS, dial_fall="replaced"),
    ReadingOptions(
        unit="therms", date_order="dmy", decimal="comma", columns={0: "end", 1: "reading"}
    ),
)


def usage(data: bytes) -> None:
    options = _ANSWERS[len(data) % len(_ANSWERS)]
    parse_case(usage_case(read_usage(open_sources(data), options)))


def case(data: bytes) -> None:
    parse_case(parse_json(decode(data)))


def _make_case_of(bill: Proposal) -> None:
    found = usage_of(bill)
    if found:
        parse_case(usage_case(found))


def pdf(data: bytes) -> None:
    _make_case_of(read_bill(data))


def bill(data: bytes) -> None:
    """Read a page that is typed as it looks, so that its layout changes and not a PDF's syntax."""
    words = [
        Word(word[0], Box(0, 5 * word.start(), 13 * y, 5 * word.end(), 13 * y + 9), 13 * y + 7)
        for y, line in enumerate(data.decode(errors="replace").lower().splitlines())
        for word in re.finditer(r"\S+", line)
    ]
    _make_case_of(propose(words))


def _sample_bills(as_pdf: bool) -> list[bytes]:
    layouts = runpy.run_path(str(TESTS / "rates_db/usage/pdf/layouts.py"))
    texts = [sample.text for sample in layouts["SAMPLES"].values()]
    if as_pdf:
        return [layouts["drawn"](text, pageCompression=0) for text in texts]
    return [text.encode() for text in texts]


PARSERS: dict[str, tuple[Callable[[bytes], None], tuple[str, ...]]] = {
    "table": (usage, ("data/usage-inputs/*.csv", "data/usage-inputs/*.txt")),
    "xml": (usage, ("data/usage-inputs/*.xml",)),
    "case": (case, ("cases/*[!d].json",)),
    "pdf": (pdf, ()),
    "bill": (bill, ()),
}
"""Each parser, and the files that it starts from. Those of a bill are made as it starts."""


def main() -> None:
    parse, patterns = PARSERS[sys.argv[1]]
    if patterns:
        samples = [path.read_bytes() for pattern in patterns for path in TESTS.glob(pattern)]
    else:
        samples = _sample_bills(as_pdf=parse is pdf)

    def try_input(data: bytes) -> None:
        with suppress(InputError):
            parse(data)

    with tempfile.TemporaryDirectory() as seeds:
        for at, sample in enumerate(samples):
            Path(seeds, str(at)).write_bytes(sample)
        atheris.Setup(
            [sys.argv[0], *sys.argv[2:], seeds, "-timeout=10", "-max_len=7000"], try_input
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()
