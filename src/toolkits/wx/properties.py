"""A property in wx is a pair of methods, such as GetLabel and SetLabel."""

from __future__ import annotations

from typing import Any, Callable

import wx

from ..python.bridge import InvalidArgumentError, NotSupportedError
from ..python.host import Host, Listener, Stop, Widget, kind_of
from .widgets import alive, lay_out

#: These cross as arrays, so that they can be compared and animated.
TUPLES = (wx.Size, wx.Point, wx.Rect, wx.Colour)
FIELDS = (wx.TextEntry, wx.SearchCtrl, wx.SpinCtrl, wx.SpinCtrlDouble)
SETTERS = {"Enabled": "Enable", "Shown": "Show"}
USES_PANGO = "wxGTK" in wx.PlatformInfo


def _stem(widget: Widget, name: str) -> str:
    if name != "text":
        return name[:1].upper() + name[1:]
    if isinstance(widget, FIELDS):
        return "Value"
    # In a Label, & would mark a key.
    return "LabelText" if isinstance(widget, wx.Control) else "Label"


def _getter(widget: Widget, name: str) -> Callable[[], Any]:
    stem = _stem(alive(widget), name)
    for method in f"Get{stem}", f"Is{stem}":
        if hasattr(widget, method):
            return getattr(widget, method)  # type: ignore[no-any-return]
    raise InvalidArgumentError(f'A {kind_of(widget)} has no property "{name}".')


def read(widget: Widget, name: str) -> object:
    value = _getter(widget, name)()
    return tuple(value.Get()) if isinstance(value, TUPLES) else value


def _whole(value: object) -> object:
    return round(value) if isinstance(value, float) else value


def load_font(family: str, file: str | None) -> str | None:
    if file is not None:
        with wx.LogNull():  # else a failure opens a message box
            if not wx.Font.AddPrivateFont(file):
                return None
        wx.FontEnumerator.InvalidateCache()
    return family if wx.FontEnumerator.IsValidFacename(family) else None


def _with_face(font: wx.Font, face: str) -> wx.Font | None:
    changed = wx.Font(font)
    # It refuses a family that is not in its list, and spoils the font.
    if changed.SetFaceName(face):
        return changed
    # Pango has more than that list. wx puts the name into CSS as it is.
    if not USES_PANGO or not face.isprintable() or {*face} & {*'"\\'}:
        return None
    description = wx.NativeFontInfo(font.GetNativeFontInfo())
    description.SetFaceName(face)
    return wx.Font(description)


def set_font(widget: Widget, family: str | None) -> None:
    if not isinstance(alive(widget), wx.Window) or widget.IsTopLevel():
        return
    if family is None and not hasattr(widget, "_own_face"):
        return
    font = widget.GetFont()
    own = widget.__dict__.setdefault("_own_face", font.GetFaceName())
    face = own if family is None else family
    if font.GetFaceName() != face and (changed := _with_face(font, face)):
        widget.SetFont(changed)
        # In GTK, a button with a new label misses a change back to the default font.
        if USES_PANGO and face == own and isinstance(widget, wx.AnyButton):
            widget.SetLabel(widget.GetLabel())
        lay_out(widget)


class Properties:
    """wx does not say when a property changes, so they are read after each event."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._looks: dict[Callable[[], bool], None] = {}

    def write(self, widget: Widget, name: str, value: Any) -> None:
        stem, old = _stem(widget, name), _getter(widget, name)()
        # An animation gives fractions, which wx refuses where it has whole numbers.
        if isinstance(old, TUPLES) and isinstance(value, (list, tuple)):
            value = tuple(map(_whole, value))
        elif isinstance(old, int):
            value = _whole(value)
        try:
            getattr(widget, SETTERS.get(stem, f"Set{stem}"))(value)
        except (TypeError, AttributeError, OverflowError) as error:
            raise InvalidArgumentError(
                f'The property "{name}" of a {kind_of(widget)} '
                f"cannot be set to {value!r}: {error}"
            ) from error
        if stem in ("Label", "LabelText", "MinSize", "Shown") and widget:
            lay_out(widget)
        self.look()

    def watch(self, widget: Widget, name: str, listener: Listener) -> Stop:
        last = read(widget, name)
        if last != read(widget, name):
            raise NotSupportedError(
                f'The property "{name}" cannot be watched: '
                "its values cannot be compared. Wait for one of the widget's events."
            )

        def look() -> bool:
            nonlocal last
            value = read(widget, name) if widget else last
            if value == last or value != read(widget, name):
                return False
            last = value
            listener(value)
            return True

        def stop() -> None:
            self._looks.pop(look, None)

        self._looks[look] = None
        return stop

    def look(self) -> bool:
        """True if something had changed. Its listener may have changed more."""
        looks = self._looks
        return any([look in looks and self._host.guard(look) for look in [*looks]])
