"""Dialogs that do not block. wx's own message box needs a nested loop."""

from __future__ import annotations

from typing import Any

import wx

from ..python.host import Listener, Stop
from .widgets import is_alive

ICONS = {"info": wx.ART_INFORMATION, "warning": wx.ART_WARNING, "error": wx.ART_ERROR}
FILE_STYLES = {
    "open": wx.FD_OPEN | wx.FD_FILE_MUST_EXIST,
    "save": wx.FD_SAVE | wx.FD_OVERWRITE_PROMPT,
}
MARGIN = 12
#: Marks the library's own dialogs, whose end is never the program's.
NAME = "async-gui dialog"


def _message_box(parent: wx.Window | None, request: dict[str, Any]) -> wx.Dialog:
    asks = request["kind"] == "confirm"
    dialog = wx.Dialog(parent, title=request["title"])
    art = wx.ART_QUESTION if asks else ICONS[request.get("level") or "info"]
    icon = wx.ArtProvider.GetBitmap(art, wx.ART_MESSAGE_BOX)
    label = wx.StaticText(dialog)
    label.SetLabelText(request["text"])
    label.Wrap(480)
    row, page = wx.BoxSizer(wx.HORIZONTAL), wx.BoxSizer(wx.VERTICAL)
    row.Add(wx.StaticBitmap(dialog, bitmap=icon), 0, wx.RIGHT, MARGIN)
    row.Add(label, 1, wx.ALIGN_CENTER_VERTICAL)
    page.Add(row, 1, wx.EXPAND | wx.ALL, MARGIN)
    buttons = dialog.CreateStdDialogButtonSizer(wx.YES_NO if asks else wx.OK)
    page.Add(buttons, 0, wx.EXPAND | wx.BOTTOM, MARGIN)
    dialog.SetEscapeId(wx.ID_NO if asks else wx.ID_OK)
    dialog.SetSizerAndFit(page)
    dialog.CentreOnParent()
    return dialog


def _file_dialog(parent: wx.Window | None, request: dict[str, Any]) -> wx.FileDialog:
    parts = []
    for one in request.get("filters") or []:
        patterns = ";".join("*" if e == "*" else f"*.{e}" for e in one["extensions"])
        # A bar would end the part.
        parts += [text.replace("|", "¦") for text in (one["name"], patterns)]
    wildcard = "|".join(parts) or wx.FileSelectorDefaultWildcardStr
    name, style = request.get("name") or "", FILE_STYLES[request["kind"]]
    return wx.FileDialog(
        parent, request["title"], request["folder"], name, wildcard, style
    )


def _front_window() -> wx.Window | None:
    shown = [w for w in wx.GetTopLevelWindows() if is_alive(w) and w.IsShown()]
    return next((w for w in shown if w.IsActive()), shown[-1] if shown else None)


def show(request: dict[str, Any], answer: Listener) -> Stop:
    given = request.get("parent")
    parent = given.GetTopLevelParent() if given else _front_window()
    picks_file = request["kind"] in FILE_STYLES
    dialog = (_file_dialog if picks_file else _message_box)(parent, request)
    dialog.SetName(NAME)
    others = [
        w for w in wx.GetTopLevelWindows() if w is not dialog and w.IsThisEnabled()
    ]
    is_open, is_in_loop = True, False

    def end(button: int) -> None:
        accepted = button in (wx.ID_OK, wx.ID_YES)
        if is_open:
            answer((dialog.GetPath() if accepted else None) if picks_file else accepted)

    def on_destroy(event: wx.WindowDestroyEvent) -> None:
        event.Skip()
        if not is_alive(dialog):
            end(wx.ID_CANCEL)

    def close() -> None:
        nonlocal is_open
        is_open = False
        for window in others:
            if window:
                window.Enable()
        # Destroying it would free it under its own loop.
        if is_alive(dialog) and not is_in_loop:
            dialog.Hide()
            dialog.Destroy()

    def run_loop() -> None:
        nonlocal is_in_loop
        is_in_loop = True
        button = dialog.ShowModal()
        is_in_loop = False
        if is_open:
            end(button)
        elif is_alive(dialog):
            dialog.Destroy()

    dialog.Bind(wx.EVT_BUTTON, lambda event: end(event.GetId()))
    dialog.Bind(wx.EVT_CLOSE, lambda _: end(wx.ID_CANCEL))
    dialog.Bind(wx.EVT_WINDOW_DESTROY, on_destroy)
    for window in others:
        window.Disable()
    if picks_file and "wxGTK" not in wx.PlatformInfo:
        # Only GTK's own file dialog can be shown without a loop of its own.
        wx.CallAfter(lambda: run_loop() if is_open else None)
    else:
        dialog.Show()
    return close
