"""Kivy has no dialogs, so these are popups made of its widgets."""

from __future__ import annotations

import os
from functools import partial
from typing import Any, Callable, Mapping

from kivy.core.window import Keyboard, Window
from kivy.metrics import dp
from kivy.uix.boxlayout import BoxLayout
from kivy.uix.button import Button
from kivy.uix.label import Label
from kivy.uix.popup import Popup

from ..python.host import Listener, Stop, Widget

KEYS = Keyboard.keycodes
COLOURS = {"warning": (1, 0.75, 0.2, 1), "error": (1, 0.3, 0.3, 1)}
LINE = 36
Act = Callable[[], object]


class Dialog:
    """Return presses the last button, and Escape dismisses it."""

    def __init__(self, request: dict[str, Any], dismiss: Act, **size: object) -> None:
        self.page = BoxLayout(orientation="vertical", spacing=dp(8), padding=dp(4))
        self.popup = Popup(title=request["title"], content=self.page, **size)
        self.popup.auto_dismiss = False
        if request.get("level") in COLOURS:
            self.popup.separator_color = COLOURS[request["level"]]
        self._keys = {KEYS["escape"]: dismiss}
        self._uid = 0

    def open(self, buttons: Mapping[str, Act], field: Widget = None) -> Stop:
        row = BoxLayout(size_hint_y=None, height=dp(LINE), spacing=dp(8))
        for text, act in buttons.items():
            row.add_widget(Button(text=text, on_release=lambda _, act=act: act()))
            self._keys[KEYS["enter"]] = self._keys[KEYS["numpadenter"]] = act
            if text in ("Yes", "No"):
                self._keys[KEYS[text[0].lower()]] = act
        self.page.add_widget(row)
        Window.release_all_keyboards()
        if field:
            field.focus = True
        self._uid = Window.fbind("on_key_down", self._on_key)
        self.popup.open(animation=False)
        return self._close

    def _on_key(self, _: object, key: int, *__: object) -> bool:
        act = self._keys.get(key)
        if act:
            act()
        return bool(act)

    def _close(self) -> None:
        Window.unbind_uid("on_key_down", self._uid)
        Window.release_all_keyboards()
        self.popup.dismiss(animation=False)


def _message(request: dict[str, Any], answer: Listener) -> Stop:
    no, yes = partial(answer, False), partial(answer, True)
    dialog = Dialog(request, no, size_hint=(0.9, 0.9))
    dialog.popup.size_hint_max_x = dp(480)
    label = Label(text=request["text"], valign="middle")
    label.bind(width=lambda _, width: setattr(label, "text_size", (width, None)))
    label.bind(
        texture_size=lambda _, size: setattr(
            dialog.popup, "size_hint_max_y", size[1] + dp(4 * LINE)
        )
    )
    dialog.page.add_widget(label)
    if request["kind"] == "confirm":
        return dialog.open({"No": no, "Yes": yes})
    return dialog.open({"OK": yes})


class FileDialog:
    def __init__(self, request: dict[str, Any], answer: Listener) -> None:
        # Slow to import, and TextInput looks for a clipboard.
        from kivy.uix.filechooser import FileChooserListView
        from kivy.uix.textinput import TextInput

        self._answer = answer
        self._saves = request["kind"] == "save"
        self._to_replace: str | None = None
        endings = [e for f in request.get("filters") or [] for e in f["extensions"]]
        self._endings = tuple("" if e == "*" else f".{e}".lower() for e in endings)
        self._list = FileChooserListView(path=request["folder"], filters=[self._offers])
        line = {"size_hint_y": None, "height": dp(LINE)}
        name = request.get("name") or ""
        self._field = TextInput(text=name, multiline=False, write_tab=False, **line)
        self._field.text_validate_unfocus = False
        self._note = Label(text=self._list.path, shorten=True, valign="middle", **line)
        self._note.bind(size=self._note.setter("text_size"))
        self._list.bind(path=self._note.setter("text"), selection=self._on_selection)
        self._list.bind(on_submit=lambda *_: self._accept())

        dialog = Dialog(request, self._cancel, size_hint=(0.95, 0.95))
        for widget in self._list, self._note, self._field:
            dialog.page.add_widget(widget)
        verb = "Save" if self._saves else "Open"
        buttons = {"Cancel": self._cancel, verb: self._accept}
        self.close = dialog.open(buttons, self._field)

    def _offers(self, _: str, path: str) -> bool:
        return path.lower().endswith(self._endings or "")

    def _on_selection(self, _: object, paths: list[str]) -> None:
        if paths:
            self._field.text = os.path.basename(paths[0])

    def _cancel(self) -> None:
        self._answer(None)

    def _accept(self) -> None:
        typed = os.path.expanduser(self._field.text)
        path = os.path.abspath(os.path.join(self._list.path, typed))
        if os.path.isdir(path):
            self._list.path, self._field.text = path, ""
        elif not os.path.exists(os.path.dirname(path) if self._saves else path):
            self._note.text = f"There is no such {'folder' if self._saves else 'file'}."
        elif self._saves and os.path.exists(path) and path != self._to_replace:
            self._to_replace = path
            self._note.text = "That file exists. Save again to replace it."
        else:
            self._answer(path)


def show(request: dict[str, Any], answer: Listener) -> Stop:
    if request["kind"] in ("open", "save"):
        dialog = FileDialog(request, answer)
        # Through the dialog, since Kivy holds its methods only weakly.
        return lambda: dialog.close()
    return _message(request, answer)
