"""Small facts about Kivy's widgets."""

from __future__ import annotations

from typing import Callable

from kivy.base import ExceptionManager
from kivy.core.window import Window
from kivy.uix.widget import Widget as KivyWidget

from ..python.host import Widget


def is_visual(value: object) -> bool:
    return isinstance(value, KivyWidget)


def parent_of(widget: Widget) -> Widget:
    """The Window is its own parent, and a .kv file may leave a weak proxy as one."""
    parent = widget.parent if is_visual(widget) else None
    return parent.__self__ if is_visual(parent) else parent


def family_of(widget: Widget) -> list[Widget]:
    """The widget and all that is in it, the innermost first."""
    family = [widget]
    for member in family:
        if is_visual(member) or member is Window:
            family += {*member.children, *_pages_of(member)}
    return [*dict.fromkeys(family[::-1])]


def _pages_of(widget: Widget) -> list[Widget]:
    """Those of a ScreenManager or a Carousel are in it only while they are shown."""
    lists = (getattr(widget, name, ()) for name in ("screens", "slides"))
    return [page for pages in lists for page in pages if is_visual(page)]


def survive(step: Callable[[], object]) -> None:
    """Runs a part of Kivy's loop, and gives its failure to the engine."""
    try:
        step()
    except BaseException as error:
        ExceptionManager.handle_exception(error)
