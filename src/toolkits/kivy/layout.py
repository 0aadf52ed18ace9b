"""Geometry in Kivy, whose y goes up."""

from __future__ import annotations

from typing import Any
from weakref import WeakKeyDictionary

from kivy.animation import Animation
from kivy.core.window import Window
from kivy.uix.layout import Layout as KivyLayout
from kivy.uix.scatter import Scatter
from kivy.uix.widget import Widget as KivyWidget

from ..python.bridge import NotSupportedError
from ..python.host import Widget, bounds, kind_of
from .containers import Sizing, arrangement_of, checked, insert, is_container, sizing_in
from .widgets import is_visual, parent_of

#: What floating changes.
HINTS = ("size_hint", "pos_hint", "size")
Hints = dict[str, Any]


def _hints_of(widget: Widget) -> Hints:
    return {name: getattr(widget, name).copy() for name in HINTS}


def _apply(widget: Widget, values: Hints) -> None:
    for name, value in values.items():
        setattr(widget, name, value)


def _visual(widget: Widget) -> Widget:
    if is_visual(widget):
        return widget
    raise NotSupportedError(
        f"A {kind_of(widget)} is not a Widget, so it has no position in a window. "
        "Pass a widget."
    )


class Layout:
    def __init__(self) -> None:
        #: With the hints that each had.
        self._floating: WeakKeyDictionary[Widget, Hints] = WeakKeyDictionary()
        #: A widget's hints in each sort of layout that it has left, the latest last.
        self._past: WeakKeyDictionary[Widget, dict[Sizing, Hints]] = WeakKeyDictionary()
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
        container = checked(container)
        arrangement, is_row = arrangement_of(container)
        # Kivy waits for the next frame, and the pointer may move twice before that.
        if arrangement == "wrapped" and container._trigger_layout.is_triggered:
            container.do_layout()
        children = self._children_of(container)
        return {"children": children, "horizontal": is_row, "arrangement": arrangement}

    def place_of(self, widget: Widget) -> dict[str, object] | None:
        container = parent_of(widget)
        if container is None or widget in self._floating:
            return None
        index = self._children_of(checked(container)).index(widget)
        place = {"container": container, "index": index}
        if sizing_in(container) == "free":
            place["layout"] = {**_hints_of(widget), "pos": [*widget.pos]}
        return place

    def put_at(
        self, widget: Widget, container: Widget, index: int, layout: Hints | None
    ) -> None:
        """With no layout, a widget that floats stays where it is, if it may."""
        container = checked(container)
        sizing, floated = sizing_in(container), _visual(widget) in self._floating
        center, size = [*widget.center], [*widget.size]
        self.take_out(widget)
        if widget in self._past:
            _apply(widget, self._hints_for(widget, sizing))
        elif floated and sizing != "share":
            widget.size_hint, widget.size = (None, None), size
        insert(container, widget, container.children[::-1][index:])
        if sizing == "free" and layout:
            _apply(widget, layout)
        elif sizing == "free" and floated:
            widget.pos_hint = {}
            if isinstance(container, KivyLayout):  # it decides the size
                container.do_layout()
            widget.center = container.to_widget(*center)

    def take_out(self, widget: Widget) -> None:
        parent = parent_of(_visual(widget))
        if widget not in self._floating and is_container(parent):
            past = self._past.setdefault(widget, {})
            past.pop(sizing_in(parent), None)
            past[sizing_in(parent)] = _hints_of(widget)
        if parent:
            parent.remove_widget(widget)
        _apply(widget, self._floating.pop(widget, {}))

    def lift(self, widget: Widget, _: Widget, *box: float) -> None:
        x, y, width, height = box
        if widget not in self._floating:
            self.take_out(widget)
            Animation.cancel_all(widget, "x", "y", "pos")  # as a PageLayout's
            self._floating[widget] = _hints_of(widget)
            widget.size_hint, widget.pos_hint = (None, None), {}
            Window.add_widget(widget)
        if not isinstance(widget, Scatter):  # whose size is from before its scale
            widget.size = width, height
        widget.pos = x, Window.height - y - height

    def create_gap(self, container: Widget, width: float, height: float) -> Widget:
        container = checked(container)
        arrangement, is_row = arrangement_of(container)
        hint: object = (None, 1) if is_row else (1, None)
        if sizing_in(container) == "stack":
            # Bounds are rounded, and a gap that is a little too large would wrap.
            hint, width, height = (None, None), width - 0.5, height - 0.5
        elif arrangement == "wrapped":
            hint = container.children[0].size_hint if container.children else (1, 1)
        return KivyWidget(size_hint=hint, size=(width, height))

    def _children_of(self, container: Widget) -> list[Widget]:
        return [one for one in container.children[::-1] if one not in self._floating]

    def _hints_for(self, widget: Widget, sizing: Sizing) -> Hints:
        """A size_hint of 1 is a fair share of a row, but all of a FloatLayout."""
        past = self._past[widget]
        if sizing == [*past][-1]:
            return {}
        if sizing == "share":
            return past.get(sizing, {"pos_hint": {}})
        pinned = {"size_hint": (None, None), "pos_hint": {}}
        return pinned if sizing == "free" else past.get(sizing, pinned)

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
