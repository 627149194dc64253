"""Set up a private environment and run the tests. Any arguments go to pytest.

With none, the whole suite runs on every core.
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from build_scripts.environment import check_python, run_module
from desktop.services.display import advice, missing_packages

if __name__ == "__main__":
    check_python(sys.version_info[:2])
    packages = missing_packages({"QT_QPA_PLATFORM": "offscreen"})
    if packages:
        sys.exit(advice(packages))
    if not sys.argv[1:]:
        sys.argv += ["-n", "auto", "--dist", "worksteal"]
    sys.exit(run_module("pytest", "dev"))
