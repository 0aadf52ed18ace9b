"""Geometry in wx. A container is a window whose sizer is a wx.BoxSizer."""

from __future__ import annotations

from typing import Any

import wx

from ..python.bridge import NotSupportedError
from ..python.host import Widget, bounds, kind_of
from .widgets import alive, lay_out

#: On a widget that floats: the parent that it had, which it goes back to if hidden.
FLOATING = "_floats_from"
#: A sizer refuses an alignment along its own direction.
ALONG = {
    wx.HORIZONTAL: wx.ALIGN_RIGHT | wx.ALIGN_CENTER_HORIZONTAL,
    wx.VERTICAL: wx.ALIGN_BOTTOM | wx.ALIGN_CENTER_VERTICAL,
}


def _window(widget: Widget) -> wx.Window:
    if isinstance(alive(widget), wx.Window):
        return widget
    raise NotSupportedError(
        f"A {kind_of(widget)} is not a wx.Window, so it has no position in a window. "
        "Pass a widget."
    )


def _sizer(container: Widget) -> wx.BoxSizer:
    sizer = _window(container).GetSizer()
    if isinstance(sizer, wx.BoxSizer):
        return sizer
    raise NotSupportedError(
        f"This {kind_of(container)} cannot be a container for drag and drop. "
        "Give it a wx.BoxSizer."
    )


def _slots(sizer: wx.BoxSizer) -> list[int]:
    """Which of its items are widgets, and not spacers or other sizers."""
    return [slot for slot, item in enumerate(sizer.GetChildren()) if item.IsWindow()]


def _corner(widget: wx.Window) -> wx.Point:
    """Where it is in its window, which a window manager can move between two looks."""
    window = widget.GetTopLevelParent()
    # wx logs each look until the window manager has shown the window.
    with wx.LogNull():
        while True:
            origin = window.ClientToScreen(wx.Point())
            corner = widget.GetScreenPosition()
            if window.ClientToScreen(wx.Point()) == origin:
                return corner - origin


def _refresh(container: wx.Window) -> None:
    container.InvalidateBestSize()
    lay_out(container)
    if isinstance(container, wx.ScrolledWindow):
        container.FitInside()
    container.Layout()


class Layout:
    def parent_of(self, widget: Widget) -> wx.Window | None:
        return None if _window(widget).IsTopLevel() else widget.GetParent()

    def bounds_of(self, widget: Widget) -> dict[str, float] | None:
        if not widget or not _window(widget).IsShownOnScreen():
            return None
        if widget.IsTopLevel():
            return bounds(0, 0, *widget.GetClientSize())
        return bounds(*_corner(widget), *widget.GetSize())

    def widget_at(self, window: Widget, x: float, y: float) -> wx.Window | None:
        box = self.bounds_of(window)
        if not box or hasattr(window, FLOATING):
            return None
        if not (0 <= x - box["x"] < box["width"] and 0 <= y - box["y"] < box["height"]):
            return None
        children = [child for child in window.GetChildren() if not child.IsTopLevel()]
        found = (self.widget_at(child, x, y) for child in reversed(children))
        return next(filter(None, found), window)

    def contents_of(self, container: Widget) -> dict[str, object]:
        sizer = _sizer(container)
        return {
            "children": [sizer.GetItem(slot).GetWindow() for slot in _slots(sizer)],
            "horizontal": sizer.GetOrientation() == wx.HORIZONTAL,
        }

    def place_of(self, widget: Widget) -> dict[str, object] | None:
        sizer, container = _window(widget).GetContainingSizer(), widget.GetParent()
        if not sizer and (hasattr(widget, FLOATING) or not widget.IsShown()):
            return None
        if widget.IsTopLevel():
            return None
        if not isinstance(sizer, wx.BoxSizer) or sizer is not container.GetSizer():
            raise NotSupportedError(
                f"This {kind_of(widget)} cannot be moved. Put it in a wx.BoxSizer "
                "that is the sizer of its parent, not one nested in another."
            )
        slots = _slots(sizer)
        index = [sizer.GetItem(slot).GetWindow() for slot in slots].index(widget)
        item = sizer.GetItem(widget)
        style = [item.GetProportion(), item.GetFlag(), item.GetBorder()]
        layout = {"style": style, "was": [container, index, slots[index]]}
        return {"container": container, "index": index, "layout": layout}

    def put_at(self, widget: Widget, container: Widget, index: int, how: Any) -> None:
        sizer = _sizer(container)
        old = _window(widget).GetContainingSizer()
        item = old.GetItem(widget) if old else None
        own = item and [item.GetProportion(), item.GetFlag(), item.GetBorder()]
        proportion, flags, border = how["style"] if how else own or (0, wx.EXPAND, 0)
        self._detach(widget)
        widget.__dict__.pop(FLOATING, None)
        widget.Reparent(container)

        slots = _slots(sizer)
        index = min(index, len(slots))
        slot = slots[index - 1] + 1 if index else slots[0] if slots else 0
        # Which side of a spacer it was on means something only in the very same place.
        if how and how["was"][:2] == [container, index]:
            last = slots[index] if index < len(slots) else sizer.GetItemCount()
            slot = min(max(how["was"][2], slot if index else 0), last)
        flags &= ~ALONG[sizer.GetOrientation()]
        minimum = widget.GetMinSize()
        sizer.Insert(slot, widget, proportion, flags, border)
        widget.SetMinSize(minimum)
        widget.Show()
        _refresh(container)

    def take_out(self, widget: Widget) -> None:
        self._detach(_window(widget))
        widget.Hide()
        # A frame stretches its panel only while that is its one child.
        home = widget.__dict__.pop(FLOATING, None)
        if home:
            widget.Reparent(home)

    def lift(self, widget: Widget, window: Widget, *box: float) -> None:
        if not hasattr(_window(widget), FLOATING):
            self._detach(widget)
            setattr(widget, FLOATING, widget.GetParent())
            widget.Reparent(window)
            widget.Show()
            widget.Raise()
        widget.SetSize(*(round(edge) for edge in box), wx.SIZE_ALLOW_MINUS_ONE)

    def create_gap(self, container: Widget, width: float, height: float) -> wx.Window:
        is_row = _sizer(container).GetOrientation() == wx.HORIZONTAL
        gap = wx.Window(container)
        gap.Hide()
        gap.SetMinSize((round(width), 1) if is_row else (1, round(height)))
        return gap

    def _detach(self, widget: wx.Window) -> None:
        sizer = widget.GetContainingSizer()
        if sizer:
            sizer.Detach(widget)
            _refresh(widget.GetParent())
