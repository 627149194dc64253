"""Set up a private environment and run RateDesk. Any arguments go to `ratedesk`.

This runs before any library is installed, so it imports nothing that needs one.
"""

import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from build_scripts.environment import ROOT, prepare
from desktop.services.display import has_display

SAMPLE = ROOT / "resources" / "samples" / "diner.json"


def main() -> int:
    python, arguments = prepare(), sys.argv[1:]
    if not arguments and not has_display():
        print(
            "There is no display to open the window on. Here is a sample comparison.\n", flush=True
        )
        arguments = ["compare", str(SAMPLE), "--priced-on", "2024-06-01"]  # As its bills end.
    return subprocess.call([str(python), "-m", "desktop", *arguments])


if __name__ == "__main__":
    sys.exit(main())
