"""How each of Kivy's layouts arranges its children, and takes one more."""

from __future__ import annotations

from typing import Literal

from kivy.core.window import Window
from kivy.uix.anchorlayout import AnchorLayout
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.gridlayout import GridLayout
from kivy.uix.image import Image
from kivy.uix.label import Label
from kivy.uix.layout import Layout
from kivy.uix.pagelayout import PageLayout
from kivy.uix.scatterlayout import ScatterLayout
from kivy.uix.screenmanager import ScreenManager
from kivy.uix.stacklayout import StackLayout
from kivy.uix.textinput import TextInput
from kivy.uix.widget import Widget as KivyWidget

from ..python.bridge import NotSupportedError
from ..python.host import Widget, kind_of

#: What a child's hints mean: its share of a line or a cell, or a part of the whole.
Sizing = Literal["share", "stack", "free"]


def is_container(widget: Widget) -> bool:
    """One with its own add_widget(), as a ScrollView has, takes only some widgets."""
    if widget is Window or isinstance(widget, (Layout, ScatterLayout)):
        return not isinstance(widget, ScreenManager)
    is_plain = getattr(type(widget), "add_widget", None) is KivyWidget.add_widget
    return is_plain and not isinstance(widget, (Label, Image, TextInput))


def checked(container: Widget) -> Widget:
    """Gives the widget that really has the children."""
    if is_container(container):
        return container.content if isinstance(container, ScatterLayout) else container
    raise NotSupportedError(
        f"Widgets cannot be moved in or out of this {kind_of(container)}. "
        "Use a layout, such as a BoxLayout."
    )


def sizing_in(container: Widget) -> Sizing:
    if isinstance(container, (BoxLayout, GridLayout, AnchorLayout, PageLayout)):
        return "share"
    return "stack" if isinstance(container, StackLayout) else "free"


def arrangement_of(container: Widget) -> tuple[str, bool]:
    """With whether its children run along a row."""
    if isinstance(container, BoxLayout):
        return "line", container.orientation == "horizontal"
    if not isinstance(container, (GridLayout, StackLayout)):
        return "free", False
    if isinstance(container, GridLayout) and 1 in (container.cols, container.rows):
        return "line", container.cols != 1
    return "wrapped", container.orientation[0] in "lr"


def insert(container: Widget, widget: Widget, later: list[Widget]) -> None:
    """Adds a widget ahead of these children. Kivy lists the last one first."""
    if container is Window:  # which adds only on top
        for child in later:
            Window.remove_widget(child)
        for child in (widget, *later):
            Window.add_widget(child)
        return
    if isinstance(container, GridLayout):
        _make_room(container)
    container.add_widget(widget, len(later))


def _make_room(grid: Widget) -> None:
    """A grid with no cell left would raise. It gets a line, while it needs that."""
    if not (grid.cols and grid.rows) or len(grid.children) < grid.cols * grid.rows:
        return
    arrangement, is_row = arrangement_of(grid)
    lines = "rows" if is_row == (arrangement == "wrapped") else "cols"
    own = getattr(grid, lines)
    cells = grid.cols * grid.rows

    def shrink(grid: Widget, children: list[Widget]) -> None:
        if len(children) <= cells:
            grid.unbind_uid("children", uid)
            if getattr(grid, lines) == own + 1:  # else the program has set it
                setattr(grid, lines, own)

    setattr(grid, lines, own + 1)
    uid = grid.fbind("children", shrink)
