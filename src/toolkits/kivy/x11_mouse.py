"""The mouse as the X server has it, for the times when SDL has stopped hearing of it.

SDL 2 gives up its grab whenever it reads that the pointer has entered the window or
that the focus has changed, even in the middle of a press. It then misses a release
outside the window, and ignores the next press, since that button is still down to it.
"""

from __future__ import annotations

import ctypes
from ctypes import byref, c_int, c_uint, c_ulong, c_void_p
from typing import NamedTuple

BUTTON_RELEASE = 5
MOTION_NOTIFY = 6
#: The size of Xlib's union of all events.
EVENT_BYTES = 24 * ctypes.sizeof(ctypes.c_long)


class SysWMInfo(ctypes.Structure):
    _fields_ = (
        ("version", ctypes.c_ubyte * 3),
        ("subsystem", c_int),
        ("display", c_void_p),
        ("window", c_ulong),
        ("rest", ctypes.c_ubyte * 64),
    )


class XButtonEvent(ctypes.Structure):
    """A motion event begins in the same way."""

    _fields_ = (
        ("type", c_int),
        ("serial", c_ulong),
        ("send_event", c_int),
        ("display", c_void_p),
        ("window", c_ulong),
        ("root_subwindow_time", c_ulong * 3),
        ("x", c_int),
        ("y", c_int),
        ("root_position", c_int * 2),
        ("state", c_uint),
        ("button", c_uint),
        ("rest", ctypes.c_ubyte * EVENT_BYTES),
    )


class Sighting(NamedTuple):
    x: int
    y: int
    #: The buttons that are up, but down to SDL.
    released: list[int]


class X11Mouse:
    def __init__(self, sdl: ctypes.CDLL) -> None:
        self._sdl, self._xlib = sdl, ctypes.CDLL("libX11.so.6")
        sdl.SDL_GL_GetCurrentWindow.restype = c_void_p

    def look(self) -> Sighting | None:
        """Nothing unless a button is down to SDL, and SDL has read all its events."""
        held = self._sdl.SDL_GetMouseState(None, None)
        if not (held and (found := self.find_window())):
            return None
        display, window = found
        x, y, mask = c_int(), c_int(), c_uint()
        answers = c_ulong(), c_ulong(), c_int(), c_int(), x, y, mask
        self._xlib.XQueryPointer(display, window, *map(byref, answers))
        # Every event from before the answer has arrived with it.
        if self._xlib.XQLength(display):
            return None
        missed = held & ~(mask.value >> 8)
        return Sighting(x.value, y.value, [n for n in (1, 2, 3) if missed >> n - 1 & 1])

    def release(self, button: int, x: int, y: int) -> None:
        """Gives SDL the release that it has missed, and then the mouse's position.

        Without that, SDL would not know that the mouse has left, and would place a
        press that comes straight back at the window's edge.
        """
        if not (found := self.find_window()):
            return
        display, window = found
        event = XButtonEvent(display=display, window=window, x=x, y=y, button=button)
        for kind in MOTION_NOTIFY, BUTTON_RELEASE:  # each goes to the queue's front
            event.type = kind
            self._xlib.XPutBackEvent(display, byref(event))

    def find_window(self) -> tuple[c_void_p, c_ulong] | None:
        """Asked anew each time, since any handler may have closed the window."""
        info = SysWMInfo()
        self._sdl.SDL_GetVersion(byref(info))
        window = c_void_p(self._sdl.SDL_GL_GetCurrentWindow())
        if not self._sdl.SDL_GetWindowWMInfo(window, byref(info)):
            return None
        return c_void_p(info.display), c_ulong(info.window)
