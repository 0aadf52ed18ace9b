"""The Python side of graphics.ts."""

from __future__ import annotations

import inspect
import re
from typing import Any

from kivy.core.text import Label, LabelBase
from kivy.core.text.markup import MarkupLabel
from kivy.graphics import InstructionGroup, PopMatrix, PushMatrix
from kivy.graphics.texture import Texture

from ..python.bridge import InvalidArgumentError
from ..python.host import Stop, Widget
from .widgets import is_visual

TEXT_OPTIONS = {*inspect.signature(LabelBase).parameters, "markup"} - {"kwargs"}


def wrap(widget: Widget, outer: bool) -> tuple[InstructionGroup, Stop]:
    if not is_visual(widget):
        raise InvalidArgumentError(f"transform() takes a Kivy widget, not {widget!r}.")
    canvas = widget.canvas
    push, group, pop = PushMatrix(), InstructionGroup(), PopMatrix()
    first, last = (canvas.before, canvas.after) if outer else (canvas, canvas)
    # canvas.before is the first of a canvas's own children. add() minds canvas.after.
    start = int(not outer and canvas.has_before)
    last.add(pop)
    first.insert(start, group)
    first.insert(start, push)

    def undo() -> None:
        for holder, instruction in (first, push), (first, group), (last, pop):
            if instruction in holder.children:
                holder.remove(instruction)

    return group, undo


def render_text(given: dict[str, Any]) -> Texture:
    options = {}
    for name, value in given.items():
        spelt = re.sub("[A-Z]", lambda letter: f"_{letter[0].lower()}", name)
        if spelt not in TEXT_OPTIONS:
            raise InvalidArgumentError(
                f'createTextureFromText() has no option "{name}". '
                f"Its options are: {', '.join(sorted(TEXT_OPTIONS))}."
            )
        if value is not None:
            options[spelt] = value
    label = (MarkupLabel if options.pop("markup", False) else Label)(**options)
    label.refresh()
    # Kivy draws at the first use, through a weak reference to the label.
    label.texture.bind()
    return label.texture
