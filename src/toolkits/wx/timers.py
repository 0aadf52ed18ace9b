"""A wx.Timer that outlives its owner fires into freed memory, so they are tracked."""

from __future__ import annotations

from typing import Any, Callable
from weakref import WeakSet

import wx

_started: WeakSet[wx.Timer] = WeakSet()


def _tracking(start: Callable[..., Any]) -> Callable[..., Any]:
    def tracked(timer: wx.Timer, *args: object, **keywords: object) -> Any:
        _started.add(timer)
        return start(timer, *args, **keywords)

    return tracked


def track() -> None:
    wx.Timer.Start = _tracking(wx.Timer.Start)
    wx.Timer.StartOnce = _tracking(wx.Timer.StartOnce)


def stop(owners: list[wx.Window] | None = None) -> None:
    """Those of these owners, or all."""
    for timer in [*_started]:
        if wx.siplib.isdeleted(timer) or not timer.IsRunning():
            _started.discard(timer)
        elif owners is None or timer.GetOwner() in owners:
            timer.Stop()
