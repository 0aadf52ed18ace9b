"""Touches in Kivy, where the mouse makes them too."""

from __future__ import annotations

from functools import partial
from typing import Any

from kivy.base import EventLoop
from kivy.core.window import Window
from kivy.uix.behaviors import ButtonBehavior
from kivy.uix.scrollview import ScrollView

from ..python.host import Listener, Stop, Widget
from .layout import Layout
from .start import sdl_on_x11
from .widgets import survive
from .x11_mouse import X11Mouse

BUTTONS = {"left": 1, "middle": 2, "right": 3}


def _bind_all(handlers: dict[str, Listener]) -> Stop:
    uids = {name: Window.fbind(name, handler) for name, handler in handlers.items()}

    def unbind() -> None:
        for name, uid in uids.items():
            Window.unbind_uid(name, uid)

    return unbind


class Pointers:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        #: With the widget that each went down on.
        self._targets: dict[Any, Widget] = {}
        sdl = sdl_on_x11()
        self._mouse = X11Mouse(sdl) if sdl else None
        #: What a release is reported as.
        self._ending = "up"

    def catch_up(self) -> None:
        """Gives Kivy the moves and releases that SDL has missed outside the window."""
        if not (self._mouse and (seen := self._mouse.look())):
            return
        x, y, released = seen
        is_inside = 0 <= x < Window.width and 0 <= y < Window.height
        if not is_inside and (x, y) != (Window._mouse_x, Window._mouse_y):
            Window._mouse_x, Window._mouse_y = x, y
            Window.dispatch("on_mouse_move", x, y, Window.modifiers)
        for button in released:
            survive(EventLoop.dispatch_input)
            self._mouse.release(button, x, y)
            # SDL hears a release inside the window, so this one was somewhere else.
            self._ending = "cancel" if is_inside else "up"
            survive(Window.mainloop)
            survive(EventLoop.dispatch_input)
            self._ending = "up"

    def keep_in_order(self) -> Stop:
        """Kivy would give a press the place where the mouse is at the frame's end."""
        pressed = False

        def flush(kind: str, *_: object) -> None:
            nonlocal pressed
            was_pressed, pressed = pressed, kind == "down"
            if was_pressed or kind != "move":
                survive(EventLoop.dispatch_input)

        kinds = "down", "move", "up"
        return _bind_all({f"on_mouse_{kind}": partial(flush, kind) for kind in kinds})

    def watch(self, handler: Listener) -> Stop:
        tell = partial(self._tell, handler)
        kinds = "down", "move", "up"
        return _bind_all({f"on_touch_{kind}": partial(tell, kind) for kind in kinds})

    def capture(self, pressed: Widget) -> None:
        """Kivy cannot cancel a touch, so this undoes what its own widgets began."""
        for touch in [t for t, target in self._targets.items() if target is pressed]:
            for holder in [reference() for reference in touch.grab_list]:
                if holder is not None:
                    touch.ungrab(holder)
                if isinstance(holder, ButtonBehavior):
                    holder._do_release()
                elif isinstance(holder, ScrollView) and holder._touch is touch:
                    holder._touch = None
                    touch.ud.pop(holder._get_uid(), None)

    def _tell(self, handler: Listener, kind: str, _: object, touch: Any) -> bool:
        is_mouse = "button" in touch.profile and touch.button is not None
        button = BUTTONS.get(touch.button) if is_mouse else 1
        if not button:  # the wheel
            return False
        # Kivy's pixel rows are 0 to height - 1, upwards.
        x, y = round(touch.x), round(Window.height - 1 - touch.y)
        report = {"kind": kind, "id": touch.uid, "x": x, "y": y, "button": button}
        if kind == "down":
            self._targets[touch] = self._layout.widget_at(Window, x, y) or Window
            report["target"] = self._targets[touch]
            report["type"] = "mouse" if is_mouse else "touch"
        elif kind == "up":
            report["kind"] = self._ending
        taken = handler(report) is True
        if kind == "up":
            self._targets.pop(touch, None)
        return taken
