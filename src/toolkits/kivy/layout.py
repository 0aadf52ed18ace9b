"""Geometry in Kivy, whose y goes up. A container is a layout of one row or column."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

from kivy.core.window import Window
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.gridlayout import GridLayout
from kivy.uix.widget import Widget as KivyWidget

from ..python.bridge import NotSupportedError
from ..python.host import Widget, bounds, kind_of
from .widgets import is_visual, parent_of

#: What floating changes.
HINTS = ("size_hint", "pos_hint", "size")


def _is_row(container: Widget) -> bool:
    if isinstance(container, BoxLayout):
        return bool(container.orientation == "horizontal")
    if isinstance(container, GridLayout) and 1 in (container.cols, container.rows):
        return bool(container.cols != 1)
    raise NotSupportedError(
        f"Widgets cannot be put in order in this {kind_of(container)}. "
        "Use a BoxLayout, or a GridLayout with one row or one column."
    )


def _visual(widget: Widget) -> Widget:
    if is_visual(widget):
        return widget
    raise NotSupportedError(f"A {kind_of(widget)} has no place in a window.")


class Layout:
    def __init__(self) -> None:
        #: With the hints that each had.
        self._floating: WeakKeyDictionary[Widget, list[Any]] = WeakKeyDictionary()
        self.parent_of = parent_of

    def bounds_of(self, widget: Widget) -> dict[str, float] | None:
        if widget is Window:
            return bounds(0, 0, *Window.size)
        if not _visual(widget).get_root_window():
            return None
        # Every corner, since a Scatter may have scaled or turned it.
        xs, ys = zip(
            *(
                widget.to_window(x, y)
                for x in (widget.x, widget.right)
                for y in (widget.y, widget.top)
            )
        )
        width, height = max(xs) - min(xs), max(ys) - min(ys)
        return bounds(min(xs), Window.height - max(ys), width, height)

    def widget_at(self, window: Widget, x: float, y: float) -> Widget:
        if 0 <= x < Window.width and 0 <= y < Window.height:
            return self._innermost(Window, x, Window.height - y)
        return None

    def contents_of(self, container: Widget) -> dict[str, object]:
        is_row = _is_row(container)
        return {"children": container.children[::-1], "horizontal": is_row}

    def place_of(self, widget: Widget) -> dict[str, object] | None:
        container = parent_of(widget)
        if container is None or widget in self._floating:
            return None
        _is_row(container)
        return {"container": container, "index": container.children[::-1].index(widget)}

    def put_at(self, widget: Widget, container: Widget, index: int, _: object) -> None:
        _is_row(container)
        self.take_out(widget)
        container.add_widget(widget, max(0, len(container.children) - index))

    def take_out(self, widget: Widget) -> None:
        if _visual(widget).parent:
            widget.parent.remove_widget(widget)
        for name, value in zip(HINTS, self._floating.pop(widget, ())):
            setattr(widget, name, value)

    def lift(self, widget: Widget, _: Widget, *box: float) -> None:
        x, y, width, height = box
        if widget not in self._floating:
            self.take_out(widget)
            self._floating[widget] = [getattr(widget, name).copy() for name in HINTS]
            widget.size_hint, widget.pos_hint = (None, None), {}
            Window.add_widget(widget)
        widget.size, widget.pos = (width, height), (x, Window.height - y - height)

    def create_gap(self, container: Widget, width: float, height: float) -> Widget:
        hint = (None, 1) if _is_row(container) else (1, None)
        return KivyWidget(size_hint=hint, size=(width, height))

    def _innermost(self, widget: Widget, x: float, y: float) -> Widget:
        """The point is in the coordinates of the widget's parent."""
        if widget is not Window:
            x, y = widget.to_local(x, y)
        for child in widget.children:
            if child in self._floating:
                continue
            if child.collide_point(x, y):
                return self._innermost(child, x, y)
            # An open dialog takes every touch.
            if getattr(child, "_is_open", False):
                return child
        return widget
