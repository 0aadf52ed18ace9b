"""Small facts about Kivy's widgets."""

from __future__ import annotations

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
            # Those of a ScreenManager are its children only while they are shown.
            family += {*member.children, *getattr(member, "screens", ())}
    return family[::-1]
