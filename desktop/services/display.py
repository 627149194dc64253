"""Whether a window can open here, found out before Qt gets the chance to abort.

The set-up scripts import this before they check Python's version or install any library.
"""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Mapping

_ALWAYS = {
    "libGL.so.1": "libgl1",
    "libEGL.so.1": "libegl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libdbus-1.so.3": "libdbus-1-3",
}
_FOR_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


def has_display(environment: Mapping[str, str] = os.environ) -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(environment.get(name) for name in names)


def missing_packages(environment: Mapping[str, str] = os.environ) -> list[str]:
    """The Debian packages of the system libraries that Qt needs and this machine lacks."""
    if sys.platform != "linux":
        return []
    usual = "wayland" if environment.get("WAYLAND_DISPLAY") else "xcb"
    on_x11 = (environment.get("QT_QPA_PLATFORM") or usual).startswith("xcb")
    libraries = _ALWAYS | (_FOR_X11 if on_x11 else {})
    return [package for library, package in libraries.items() if not _loads(library)]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def advice(packages: list[str]) -> str:
    return (
        "The window needs system libraries that are not installed. On Debian or Ubuntu:\n"
        f"  sudo apt-get install {' '.join(packages)}"
    )
