"""The entry point of `python -m desktop`, and of both frozen programs."""

import multiprocessing

from desktop.cli import main

if __name__ == "__main__":
    multiprocessing.freeze_support()  # A batch's workers are this same program.
    main()
