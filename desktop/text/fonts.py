"""The typeface of the window and the paper."""

from pathlib import Path

import font_source_sans_pro

_FOLDER = Path(font_source_sans_pro.__file__).parent / "files"

FAMILY = "Source Sans Pro"
REGULAR = _FOLDER / "SourceSansPro-Regular.ttf"
BOLD = _FOLDER / "SourceSansPro-Bold.ttf"
