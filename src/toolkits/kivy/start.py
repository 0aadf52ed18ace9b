"""Imports Kivy, which opens its window, in a way that suits a guest in a process."""

from __future__ import annotations

import ctypes
import os
import sys
from functools import cache

from ..python import bridge
from .x11 import excuse_lost_frames

DEFAULTS = {
    # The command line is the program's.
    "KIVY_NO_ARGS": "1",
    "KCFG_KIVY_LOG_LEVEL": "warning",
    # The other provider exits if there is no display.
    "KIVY_WINDOW": "sdl2",
    "SDL_NO_SIGNAL_HANDLERS": "1",
    # Else the click that brings the window forward is lost.
    "SDL_MOUSE_FOCUS_CLICKTHROUGH": "1",
}


def sdl_on_x11() -> ctypes.CDLL | None:
    """The SDL that Kivy has loaded, if it draws on an X server."""
    return _sdl() if _video_driver() == b"x11" else None


def _sdl() -> ctypes.CDLL | None:
    """Only on Linux, where SDL has several video drivers."""
    module = sys.modules.get("kivy.core.window._window_sdl2")
    return ctypes.CDLL(module.__file__) if module and sys.platform == "linux" else None


def _video_driver() -> bytes | None:
    if not (sdl := _sdl()):
        return None
    driver = sdl.SDL_GetCurrentVideoDriver
    driver.restype = ctypes.c_char_p
    return driver()  # type: ignore[no-any-return]


def _is_unseen() -> bool:
    """With no display, SDL falls back on a window that nobody can see."""
    chosen = "SDL_VIDEODRIVER" in os.environ
    return not chosen and _video_driver() in (b"offscreen", b"dummy")


def _refuse_loop() -> None:
    raise bridge.NotSupportedError(
        "Kivy's own loop would hold up Node. Set engine.mainApp to the App, or add "
        "the widget to engine.window, and await engine.run()."
    )


@cache
def prepare() -> None:
    for name, value in DEFAULTS.items():
        os.environ.setdefault(name, value)
    stderr = sys.stderr
    try:
        from kivy.base import EventLoop
        from kivy.clock import Clock
        from kivy.config import Config
        from kivy.core.window import Window
        from kivy.weakproxy import WeakProxy
    finally:
        sys.stderr = stderr  # Kivy takes it for its log
    if Window is None or _is_unseen():
        raise bridge.NoDisplayError(
            "Kivy cannot open a window. It needs a display with OpenGL 2: "
            "set DISPLAY, or run the program with xvfb-run."
        )
    if sdl_on_x11():
        excuse_lost_frames()
    # Else a right click stays down, as a pretend finger.
    if Config.getdefault("input", "mouse", None) == "mouse":
        Config.set("input", "mouse", "mouse,multitouch_on_demand")
    EventLoop.mainloop = _refuse_loop
    # Kivy would sleep out each frame, and Node with it.
    Clock._max_fps = 0
    # So that an id of a .kv file gives the widget itself.
    bridge.values.unwrappers[WeakProxy] = lambda proxy: proxy.__ref__()
