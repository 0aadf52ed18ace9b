"""Kivy knows fonts by their files, so fontconfig is asked for a family's."""

from __future__ import annotations

import re
import subprocess
from functools import cache
from weakref import WeakKeyDictionary

from kivy.core.text import LabelBase

from ..python.host import Widget

#: In the order that LabelBase.register() takes them.
STYLES = ("", ":italic", ":bold", ":bold:italic")
_own: WeakKeyDictionary[Widget, str] = WeakKeyDictionary()


def _file_of(family: str, style: str) -> str | None:
    pattern = re.sub(r"[-\\:,]", r"\\\g<0>", family) + style
    command = ["fc-match", "--format", "%{file}\n%{family}", "--", pattern]
    try:
        output = subprocess.run(command, capture_output=True, text=True).stdout
    except (OSError, ValueError):
        return None
    path, _, families = output.partition("\n")
    # It always finds something.
    return path if family.lower() in families.lower().split(",") else None


@cache
def _register_installed(family: str) -> bool:
    regular = _file_of(family, STYLES[0])
    if regular:
        LabelBase.register(family, regular, *(_file_of(family, s) for s in STYLES[1:]))
    return bool(regular)


def set_font(widget: Widget, family: str | None) -> None:
    if widget.property("font_name", quiet=True) is None:
        return
    if family and (family in LabelBase._fonts or _register_installed(family)):
        _own.setdefault(widget, widget.font_name)
        widget.font_name = family
    elif widget in _own:
        widget.font_name = _own.pop(widget)
