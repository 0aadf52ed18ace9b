"""The mouse in all of wx's windows."""

from __future__ import annotations

import wx

from ..python.host import Listener, Stop, Widget
from .layout import Layout
from .widgets import is_alive

BUTTONS = {wx.MOUSE_BTN_LEFT: 1, wx.MOUSE_BTN_MIDDLE: 2, wx.MOUSE_BTN_RIGHT: 3}
LOOK_MS = 16


def _held_in(state: wx.MouseState) -> list[int]:
    states = state.LeftIsDown(), state.MiddleIsDown(), state.RightIsDown()
    return [number for number, is_held in enumerate(states, 1) if is_held]


class Pointers:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._handler: Listener | None = None
        #: Where the buttons went down.
        self._window: wx.Window | None = None
        self._last_press: tuple[int | None, int] | None = None
        self._taken = False
        self._held: list[int] = []
        self._timer = wx.PyTimer(self._look)

    def watch(self, handler: Listener) -> Stop:
        def stop() -> None:
            self._handler = None
            self._let_go()

        self._handler = handler
        return stop

    def capture(self, pressed: Widget) -> None:
        # A control that is disabled forgets that it was pressed.
        if is_alive(pressed) and isinstance(pressed, wx.Control):
            if pressed.IsThisEnabled():
                had_focus = pressed.HasFocus()
                pressed.Disable()
                pressed.Enable()
                if had_focus:
                    pressed.SetFocus()
        if self._window and not self._window.HasCapture():
            holder = wx.Window.GetCapture()
            if holder:
                holder.ReleaseMouse()
            self._window.CaptureMouse()

    def forget(self, window: wx.Window) -> None:
        """wx does not allow a window to end while it has the mouse."""
        if window is self._window:
            self._let_go()

    def inspect(self, event: wx.Event) -> bool:
        """True if the event is to go no further."""
        if not self._handler:
            return False
        if isinstance(event, wx.MouseCaptureLostEvent):
            if not self._window or event.GetEventObject() is not self._window:
                return False
            self._let_go()
            self._handler({"kind": "cancel", "id": 0, "x": 0, "y": 0})
            return True
        return isinstance(event, wx.MouseEvent) and self._on_mouse(event)

    def _on_mouse(self, event: wx.MouseEvent) -> bool:
        source, button = event.GetEventObject(), BUTTONS.get(event.GetButton())
        is_move = event.Dragging() or event.Moving()
        if not isinstance(source, wx.Window) or not (button or is_move):
            return False
        # A quick second or third press may come as a double click, or twice.
        is_down = event.ButtonDown() or event.ButtonDClick()
        if is_down and self._last_press == (button, event.GetTimestamp()):
            return self._taken
        self._last_press = (button, event.GetTimestamp()) if is_down else None
        if is_down and (_held_in(event) == [button] or not self._window):
            self._let_go()
            self._window = source.GetTopLevelParent()
            self._timer.Start(LOOK_MS)
        point = source.ClientToScreen(event.GetPosition())
        kind = "down" if is_down else "up" if button else "move"
        self._taken = self._tell(kind, point, button, _held_in(event))
        return self._taken or not source  # which a job may have destroyed

    def _look(self) -> None:
        """GTK can hold the last move back until the next event, however late."""
        state = wx.GetMouseState()
        if wx.EventLoopBase.GetActive().Pending():
            return
        if _held_in(state):
            self._tell("move", state.GetPosition(), None, _held_in(state))
        elif self._window and self._window.HasCapture():
            # It also drops a release that was on its way to a widget that has moved.
            for button in self._held[:1]:
                self._tell("up", state.GetPosition(), button, self._held[1:])

    def _tell(
        self, kind: str, point: wx.Point, button: int | None, held: list[int]
    ) -> bool:
        window, handler = self._window, self._handler
        if not (window and handler):
            return False
        self._held = held
        x, y = window.ScreenToClient(point)
        report: dict[str, object] = {"kind": kind, "id": 0, "x": x, "y": y}
        report["button" if button else "buttons"] = button or held
        if kind == "down":
            report["target"] = self._layout.widget_at(window, x, y) or window
        elif not held:
            self._let_go()
        return handler(report) is True

    def _let_go(self) -> None:
        if self._window and self._window.HasCapture():
            self._window.ReleaseMouse()
        self._window = None
        self._timer.Stop()
