"""The data that ships with RateDesk: tariffs, degree days, sample callers and wording."""

from pathlib import Path

FOLDER = Path(__file__).parent
