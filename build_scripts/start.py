"""Set up a private environment and run RateDesk. Any arguments go to `ratedesk`."""

import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from build_scripts.environment import prepare
from desktop.exhibits.samples import sample_path
from desktop.services.display import has_display


def main(arguments: list[str]) -> int:
    python = prepare()
    if not arguments and not has_display():
        print(
            "There is no display to open the window on. Here is a sample comparison.\n", flush=True
        )
        arguments = ["compare", str(sample_path("diner"))]
    return subprocess.call([str(python), "-m", "desktop", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
