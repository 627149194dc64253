"""The sample callers. None is a real customer."""

from pathlib import Path

import resources

SAMPLES = {
    "diner": "A diner",
    "school": "A school",
    "district": "A school district",
    "hospital": "A hospital",
    "plant": "A plant",
    "home": "A home",
}


def sample_path(name: str) -> Path:
    return resources.FOLDER / "samples" / f"{name}.json"
