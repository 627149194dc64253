"""Run benchmarks and print a Markdown table. With no names, all but the long ones."""

import argparse
import compileall
import os
import platform
import tempfile
from pathlib import Path

from build_scripts.benchmarks import accounts, desk, engine
from build_scripts.environment import ROOT
from desktop.services.display import has_display

USUAL = (
    engine.rate_year,
    engine.agreement,
    engine.batch,
    engine.impact,
    engine.letters,
    engine.scaling,
    desk.start,
    desk.key,
    desk.name,
    desk.quote,
    accounts.look_up,
)
LONG = (engine.million, engine.long_file, desk.share)


def main() -> None:
    benchmarks = {each.__name__: each for each in (*USUAL, *LONG)}
    parser = argparse.ArgumentParser(prog="benchmark.py", description=__doc__)
    parser.add_argument("names", nargs="*", help=", ".join(benchmarks))
    names = parser.parse_args().names or [each.__name__ for each in USUAL]
    if unknown := set(names) - set(benchmarks):
        parser.error(f"there is no benchmark {unknown.pop()}")
    for package in ("desktop", "rates_db"):  # An installed copy has its bytecode.
        compileall.compile_dir(ROOT / package, quiet=1)
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    print(
        f"Python {platform.python_version()}, {platform.system()} {platform.machine()}, "
        f"{os.cpu_count()} cores, Qt platform {os.environ.get('QT_QPA_PLATFORM', 'native')}\n"
    )
    print("| what | RateDesk | beside | ratio | target | holds |\n" + "| --- " * 6 + "|")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        os.environ["RATEDESK_HOME"] = str(Path(folder) / "home")
        os.environ.pop("RATEDESK_SHARE", None)
        for name in names:
            for *cells, holds in benchmarks[name](Path(folder)):
                verdict = {True: "yes", False: "no", None: ""}[holds]
                print(f"| {' | '.join(map(str, cells))} | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
