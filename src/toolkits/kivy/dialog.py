"""Kivy has no dialogs, so these are popups made of its widgets."""

from __future__ import annotations

from functools import partial
from typing import Any, Callable, Sequence

from kivy.core.window import Keyboard, Window
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.button import Button
from kivy.uix.popup import Popup

from ..python.host import Widget
from .fonts import font_for
from .widgets import family_of

KEYS = Keyboard.keycodes
LINE = 36
PLAIN, HIGHLIGHTED = (1, 1, 1, 1), (0.5, 1.4, 1.9, 1)
Act = Callable[[], object]


def one_line() -> dict[str, object]:
    return {"size_hint_y": None, "height": dp(LINE)}


def text_field(text: str, password: bool = False) -> Widget:
    # Slow to import, and it looks for a clipboard.
    from kivy.uix.textinput import TextInput

    field = TextInput(multiline=False, write_tab=False, password=password, **one_line())
    field.text, field.text_validate_unfocus = text, False
    return field


class Dialog:
    """Return presses the highlighted button, Tab moves on, and Escape dismisses it."""

    def __init__(self, request: dict[str, Any], dismiss: Act, **size: object) -> None:
        # Its printed form has every text that the dialog will show.
        self.font, title = font_for(str(request)), request["title"]
        self.page = BoxLayout(orientation="vertical", spacing=dp(8), padding=dp(4))
        self.popup = Popup(title=title, content=self.page, auto_dismiss=False, **size)
        self.keys: dict[int, Act] = {KEYS["escape"]: dismiss}
        self._row = BoxLayout(spacing=dp(8), **one_line())
        self._current = self._uid = 0

    def open(
        self,
        buttons: Sequence[tuple[str, Act]],
        default: int | None,
        field: Widget = None,
    ) -> None:
        for text, act in buttons:
            button = Button(text=text, on_release=lambda _, act=act: act())
            button.shorten, button.halign, button.valign = True, "center", "middle"
            button.size_hint_x = len(text) + 8
            button.bind(size=button.setter("text_size"))
            self._row.add_widget(button)
        self.page.add_widget(self._row)
        if default is not None:
            self._highlight(default)
            for key in "enter", "numpadenter":
                self.keys[KEYS[key]] = lambda: buttons[self._current][1]()
            steps = {"tab": 1} if field else {"tab": 1, "right": 1, "left": -1}
            for key, step in steps.items():
                self.keys[KEYS[key]] = partial(self._move, step)
        self.popup.title_font = self.font
        for widget in family_of(self.page):
            if widget.property("font_name", quiet=True):
                widget.font_name = self.font
        Window.release_all_keyboards()
        if field:
            field.focus = True
        self._uid = Window.fbind("on_key_down", self._on_key)
        self.popup.open(animation=False)

    def close(self) -> None:
        Window.unbind_uid("on_key_down", self._uid)
        Window.release_all_keyboards()
        self.popup.dismiss(animation=False)

    def _move(self, step: int) -> None:
        self._highlight((self._current + step) % len(self._row.children))

    def _highlight(self, index: int) -> None:
        self._current = index
        for place, button in enumerate(reversed(self._row.children)):
            button.background_color = HIGHLIGHTED if place == index else PLAIN

    def _on_key(self, _: object, key: int, *__: object) -> bool:
        act = self.keys.get(key)
        if act:
            act()
        return bool(act)
