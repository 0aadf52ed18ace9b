"""Kivy knows fonts by their files, so fontconfig is asked for a family's."""

from __future__ import annotations

import re
import subprocess
from functools import cache
from weakref import WeakKeyDictionary

from kivy.core.text import DEFAULT_FONT, Label, LabelBase

from ..python.host import Widget

#: In the order that LabelBase.register() takes them.
STYLES = ("", ":italic", ":bold", ":bold:italic")
#: These ask for a kind of font, and not for a family.
GENERIC = ("sans", "sans-serif", "serif", "mono", "monospace", "system-ui")
#: A letter that is not Latin, Greek or Cyrillic.
BEYOND_DEFAULT_FONT = re.compile(r"[^\W\0-\u052f\u1e00-\u1eff]")
_own: WeakKeyDictionary[Widget, str] = WeakKeyDictionary()


def _best_match(pattern: str) -> tuple[str, str]:
    """Its file and its families. Both are empty where there is no fontconfig."""
    command = ["fc-match", "--format", "%{file}\n%{family}", "--", pattern]
    try:
        output = subprocess.run(command, capture_output=True, text=True).stdout
    except (OSError, ValueError):
        output = ""
    path, _, families = output.partition("\n")
    return path, families


def font_for(text: str) -> str:
    """A font that has its letters, since Kivy takes none from a second font."""
    if not BEYOND_DEFAULT_FONT.search(text):
        return str(DEFAULT_FONT)
    codes = " ".join(f"{ord(letter):x}" for letter in {*text} if letter.isalnum())
    return _best_match(f"sans-serif:charset={codes}")[0] or str(DEFAULT_FONT)


def _file_of(family: str, style: str) -> str | None:
    path, families = _best_match(re.sub(r"[-\\:,]", r"\\\g<0>", family) + style)
    # It always finds something.
    names = (*GENERIC, *families.lower().split(","))
    return path if path and family.lower() in names else None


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
