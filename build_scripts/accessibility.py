"""The release check of the letters: each kind is made, and must pass veraPDF's PDF/UA-1 rules.

Run `python build_scripts/check_letters.py` with `verapdf` on the PATH. The PDFs stay in
build/accessibility.
"""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from msgspec.structs import replace
from PIL import Image

from build_scripts.extracts import write_extract
from desktop.batch.accounts import Source
from desktop.batch.comparing import Comparing
from desktop.batch.run import BatchRequest, run_batch
from desktop.exhibits.analyses import ANALYSES
from desktop.exhibits.letter.model import QuoteOptions
from desktop.exhibits.model import Exhibit
from desktop.exhibits.samples import sample_path
from desktop.services.desk import Desk
from rates_db import InputError, load_case
from rates_db.advice.comparison import Comparison
from rates_db.base.progress import no_progress
from rates_db.model.analysis_inputs import AnalysisInputs
from rates_db.model.case import Case, Reason
from rates_db.usage.model import ReadingOptions

_FOLDER = Path(__file__).parents[1] / "build" / "accessibility"
Named = tuple[str, bytes]


def _sample(name: str, language: str = "en") -> Case:
    case = load_case(sample_path(name))
    asked = AnalysisInputs(fuel_price=Decimal(2), usage_percent=Decimal(5))
    return replace(case, customer=replace(case.customer, language=language), analysis=asked)


def _analyses(desk: Desk, priced: Comparison) -> dict[str, Exhibit]:
    """The page of each analysis that this caller can have, by its name."""
    say, pages = desk.letter_wording(priced.case.customer), {}
    for name, analysis in ANALYSES.items():
        try:
            if analysis.applies(priced):
                pages[name] = analysis.page(say, priced, None)
        except InputError:
            continue
    return pages


def _letters_of(desk: Desk, sample: str) -> Iterator[Named]:
    priced, spanish = desk.compare(_sample(sample)), desk.compare(_sample(sample, "es"))
    pages, lead = _analyses(desk, priced), priced.advice.choice
    kinds = {
        "plain": (priced, QuoteOptions()),
        "Spanish": (spanish, QuoteOptions()),
        "large print": (priced, QuoteOptions(large_print=True)),
        "five rates": (priced, QuoteOptions(all_rates=True)),
        "added pages": (priced, QuoteOptions(every_line=True, exhibits=tuple(pages.values()))),
    }
    if lead:
        kinds["accepted"] = (priced, QuoteOptions(accepted=lead.id))
    for kind, (comparison, options) in kinds.items():
        yield f"{sample}, {kind}", desk.make_quote(comparison, options).pdf
    for name, page in pages.items():
        if not (_FOLDER / f"analysis {name}.pdf").exists():
            yield f"analysis {name}", desk.exhibit_pdf(page, priced.case.customer)


def _letters(desk: Desk) -> Iterator[Named]:
    for path in sorted(sample_path("home").parent.glob("*.json")):
        yield from _letters_of(desk, path.stem)
    home = _sample("home")
    for reason in get_args(Reason):
        priced = desk.compare(replace(home, reason=reason))
        yield f"reason {reason}", desk.make_quote(priced, QuoteOptions()).pdf
    yield "preview", desk.preview(desk.compare(home), QuoteOptions())
    logo = desk.home / "sample logo.png"
    Image.new("RGBA", (300, 80), "navy").save(logo)
    desk.change_settings(replace(desk.settings, logo=str(logo), company="Sample Gas"))
    yield "logo", desk.make_quote(desk.compare(home), QuoteOptions()).pdf


def _write_batch(desk: Desk) -> None:
    extract = desk.home / "extract.csv"
    write_extract(extract, 8)
    source = Source(extract, ReadingOptions(), {}, date.today(), 1)
    request = BatchRequest(source, desk.home / "out.csv", Comparing("all"), _FOLDER / "batch.pdf")
    run_batch(request, desk, no_progress)


def faults_in(report: str, files: list[Path]) -> list[str]:
    """A line for each rule that a file breaks, and for each file that veraPDF did not pass."""
    faults, passed = [], set()
    for job in json.loads(report)["report"]["jobs"]:
        name = Path(job["itemDetails"]["name"]).name
        for result in job.get("validationResult", []):
            if result["compliant"]:
                passed.add(name)
            for rule in result["details"]["ruleSummaries"]:
                faults.append(f"{name}: {rule['clause']}: {rule['description']}")
    return faults + [f"{file.name} did not pass." for file in files if file.name not in passed]


def main() -> None:
    verapdf = shutil.which("verapdf")
    if not verapdf:
        sys.exit("Install veraPDF, and put verapdf on the PATH.")
    shutil.rmtree(_FOLDER, ignore_errors=True)
    _FOLDER.mkdir(parents=True)
    os.environ.pop("RATEDESK_SHARE", None)
    with TemporaryDirectory(ignore_cleanup_errors=True) as home:
        desk = Desk(Path(home))
        if desk.share:
            sys.exit("This computer has a share. Run the check where its quotes cannot reach one.")
        for name, pdf in _letters(desk):
            (_FOLDER / f"{name}.pdf").write_bytes(pdf)
        _write_batch(desk)
    files = sorted({*_FOLDER.glob("*.pdf"), _FOLDER / "batch.pdf"})
    command = [verapdf, "--flavour", "ua1", "--format", "json", str(_FOLDER)]
    report = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=False).stdout
    faults = faults_in(report, files)
    if faults:
        sys.exit("\n".join(faults))
    print(f"All {len(files)} PDFs pass PDF/UA-1.")


if __name__ == "__main__":
    main()
