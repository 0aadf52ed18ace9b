"""Keeps SDL from ending the program when its window is hidden on X11.

SDL asks where the window's frame is, which the window manager may have destroyed a
moment ago, and Xlib's answer to any error is to exit.
"""

from __future__ import annotations

import ctypes
from typing import Any

BAD_WINDOW = 3
TRANSLATE_COORDS = 40


class XErrorEvent(ctypes.Structure):
    _fields_ = (
        ("type", ctypes.c_int),
        ("display", ctypes.c_void_p),
        ("resource", ctypes.c_ulong),
        ("serial", ctypes.c_ulong),
        ("error", ctypes.c_ubyte),
        ("request", ctypes.c_ubyte),
    )


Handler = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.POINTER(XErrorEvent))
_installed: list[object] = []  # Xlib's reference does not keep a handler alive


def excuse_lost_frames() -> None:
    """Every other error goes on to the handler that was there."""

    def handle(display: int, event: Any) -> int:
        if (event[0].error, event[0].request) == (BAD_WINDOW, TRANSLATE_COORDS):
            return 0
        return int(previous(display, event))

    set_handler = ctypes.CDLL("libX11.so.6").XSetErrorHandler
    set_handler.restype = Handler
    _installed.append(Handler(handle))
    previous = set_handler(_installed[-1])
