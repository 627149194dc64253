"""Set up a private environment and run the tests. Any arguments go to pytest."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from build_scripts.environment import run_module
from desktop.services.display import advice, missing_packages

if __name__ == "__main__":
    if packages := missing_packages({"QT_QPA_PLATFORM": "offscreen"}):
        sys.exit(advice(packages))
    sys.exit(run_module("pytest", "dev"))
