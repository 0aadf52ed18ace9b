"""What the Python sides of the wx and Kivy engines share. toolkit.ts calls them."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from typing import Any, Callable, Iterable
from weakref import WeakValueDictionary

from .bridge import describe

#: Neither toolkit has types that a checker could use.
Widget = Any
Stop = Callable[[], None]
Listener = Callable[..., object]


_open_hosts: list[Host] = []


def _on_uncaught(kind: type[BaseException], error: BaseException, frames: Any) -> None:
    if _open_hosts:
        _open_hosts[-1].report(error)
    else:
        sys.__excepthook__(kind, error, frames)


def bounds(x: float, y: float, width: float, height: float) -> dict[str, float]:
    return {"x": x, "y": y, "width": width, "height": height}


#: A NodeRecord of node-records.ts.
Node = dict[str, Any]


def node(**members: object) -> Node:
    """Leaves out the members that are None."""
    return {name: value for name, value in members.items() if value is not None}


def kind_of(widget: Widget) -> str:
    return type(widget).__name__


class Relay:
    """Listeners behind one handler, because both toolkits call the newest first."""

    def __init__(self, host: Host, connect: Callable[[Listener], Stop]) -> None:
        self._host = host
        self._connect = connect
        self._disconnect: Stop | None = None
        self._listeners: dict[object, Listener] = {}

    def add(self, listener: Listener) -> Stop:
        if not self._disconnect:
            self._disconnect = self._connect(self.dispatch)
        key = object()
        self._listeners[key] = listener

        def remove() -> None:
            self._listeners.pop(key, None)
            if self._disconnect and not self._listeners:
                disconnect, self._disconnect = self._disconnect, None
                disconnect()

        return remove

    def dispatch(self, *args: object) -> bool:
        """True if one of them stops the event. One that is added meanwhile waits."""
        return any(
            key in self._listeners and self._host.guard(listener, *args) is True
            for key, listener in [*self._listeners.items()]
        )


class Host(ABC):
    """One engine's hold on its toolkit."""

    uses_pango = False
    is_drawn_by_gtk = False

    def __init__(self, report: Listener, quit: Stop, announce: Listener) -> None:
        self.quit = quit
        self._report = report
        self._announce = announce
        self._relays: WeakValueDictionary[object, Relay] = WeakValueDictionary()
        self._pointers = Relay(self, self.connect_pointers)
        #: Those whose end JavaScript may want to hear of, by id().
        self.watched: WeakValueDictionary[int, Widget] = WeakValueDictionary()
        _open_hosts.append(self)
        sys.excepthook = _on_uncaught

    @abstractmethod
    def connect(self, widget: Widget, name: str, handler: Listener) -> Stop:
        """Puts a handler before the others. If it gives True, they are not called."""

    @abstractmethod
    def connect_pointers(self, handler: Listener) -> Stop:
        """The same for all pointers. The handler gets a PointerReport."""

    @abstractmethod
    def is_alive(self, widget: Widget) -> bool:
        """False from the moment that it is being destroyed."""

    def close(self) -> None:
        _open_hosts.remove(self)

    def report(self, error: BaseException) -> None:
        self._report(describe(error))

    def exit_status(self, error: BaseException) -> int | None:
        """As the python command has it: what is no number is a message to print."""
        if not isinstance(error, SystemExit):
            return None
        if error.code is None or isinstance(error.code, int):
            return int(error.code or 0)
        print(error.code, file=sys.__stderr__, flush=True)
        return 1

    def guard(self, function: Listener, *args: object) -> object:
        try:
            return function(*args)
        except BaseException as error:
            self.report(error)
            return None

    def listen(self, widget: Widget, name: str, listener: Listener) -> Stop:
        relay = self._relays.get((id(widget), name))
        if not relay:
            relay = Relay(self, lambda handler: self.connect(widget, name, handler))
            self._relays[id(widget), name] = relay
        return relay.add(listener)

    def suppress(self, widget: Widget, name: str, applies: Listener) -> Stop:
        return self.connect(widget, name, applies)

    def watch_pointers(self, listener: Listener) -> Stop:
        return self._pointers.add(listener)

    def watch_end(self, widget: Widget) -> bool:
        """False if that has come already."""
        self.watched[id(widget)] = widget
        return self.is_alive(widget)

    def announce(self, doomed: Iterable[Widget]) -> None:
        wanted = [w for w in doomed if self.watched.pop(id(w), None) is not None]
        if wanted:
            self._announce(wanted)
