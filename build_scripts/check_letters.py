"""Make each kind of letter, and check it with veraPDF."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from build_scripts.environment import run_module

if __name__ == "__main__":
    sys.exit(run_module("build_scripts.accessibility", "dev"))
