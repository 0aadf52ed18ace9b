"""Small facts about wx's widgets."""

from __future__ import annotations

import wx

from ..python.bridge import InvalidStateError
from ..python.host import Widget, kind_of


def is_alive(widget: Widget) -> bool:
    if wx.siplib.isdeleted(widget):
        return False
    if not isinstance(widget, wx.Window):
        return True
    top = widget.GetTopLevelParent()
    doomed = top and wx.GetApp().IsScheduledForDestruction(top)
    return not (doomed or widget.IsBeingDeleted())


def alive(widget: Widget) -> Widget:
    """Throws if it can no longer be used. One that is only about to go still can."""
    if wx.siplib.isdeleted(widget):
        raise InvalidStateError(
            f"This {kind_of(widget)} has been destroyed. "
            "Make it the owner of the job that uses it."
        )
    return widget


def family_of(window: wx.Window) -> list[wx.Window]:
    """The window and all that is in it, the innermost first."""
    family = [window]
    for member in family:
        family += member.GetChildren()
    return family[::-1]


def lay_out(widget: wx.Window) -> None:
    """wx does not do it by itself when a widget's best size changes."""
    parent = widget.GetParent()
    if parent and not widget.IsTopLevel():
        lay_out(parent)
        if parent.GetSizer():
            parent.Layout()
