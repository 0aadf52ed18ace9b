"""Kivy knows fonts by their files, so fontconfig is asked for a family's."""

from __future__ import annotations

import re
import subprocess
from functools import cache
from weakref import WeakKeyDictionary

from kivy.core.text import Label, LabelBase

from ..python.host import Widget

#: In the order that LabelBase.register() takes them.
STYLES = ("", ":italic", ":bold", ":bold:italic")
#: These ask for a kind of font, and not for a family.
GENERIC = ("sans", "sans-serif", "serif", "mono", "monospace", "system-ui")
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
    names = (*GENERIC, *families.lower().split(","))
    return path if family.lower() in names else None


@cache
def _register_installed(family: str) -> bool:
    regular = _file_of(family, STYLES[0])
    if regular:
        LabelBase.register(family, regular, *(_file_of(family, s) for s in STYLES[1:]))
    return bool(regular)


def _is_known(name: str) -> bool:
    return name in LabelBase._fonts or _register_installed(name)


def load_font(family: str, file: str | None) -> str | None:
    if file is None:
        return family if _is_known(family) else None
    try:
        # Kivy would open it only in a later frame, and fail in each from then on.
        Label(font_name=file).get_extents("x")
    except (OSError, ValueError):
        return None
    LabelBase.register(file, file)
    return file


def set_font(widget: Widget, family: str | None) -> None:
    if widget.property("font_name", quiet=True) is None:
        return
    if family and _is_known(family):
        _own.setdefault(widget, widget.font_name)
        widget.font_name = family
    elif widget in _own:
        widget.font_name = _own.pop(widget)
