"""Python's end of the bridge.

Each side has one C function that receives a message. A call is answered by a message
the other way, before that function returns. ctypes takes the GIL when Node calls in
and gives it up when Python calls out, so JavaScript never runs with it.
"""

from __future__ import annotations

import ctypes
import importlib
import importlib.util
import json
import os
import sys
import threading
import traceback
from typing import Any, Callable

from .values import Values

Receiver = ctypes.CFUNCTYPE(None, ctypes.c_char_p)


class JavaScriptError(Exception):
    """A JavaScript callback threw. If this gets back there, it is that error again."""

    def __init__(self, message: str, original: Callable[[], object]) -> None:
        super().__init__(message)
        self.original = original


class Refusal(Exception):
    """Becomes the library's error of the same name."""


class InvalidArgumentError(Refusal):
    pass


class InvalidStateError(Refusal):
    pass


class NotSupportedError(Refusal):
    pass


class NoDisplayError(Refusal):
    pass


#: Types whose objects are valid only during the callback that gets them, each with
#: what disarms one that Python has been made to keep.
transient: dict[type, Callable[[Any], None]] = {}
_answers: list[list[Any]] = []
_thread = threading.get_ident()
_to_node: Callable[[bytes], None]


def connect(address: int) -> int | None:
    global _to_node
    _to_node = Receiver(address)
    return ctypes.cast(_from_node, ctypes.c_void_p).value


def describe(error: BaseException) -> list[object]:
    """What Node makes an error from: see errors.ts."""
    if isinstance(error, JavaScriptError):
        return ["javascript", error.original]
    if isinstance(error, Refusal):
        cause = error.__cause__ and describe(error.__cause__)
        return ["refusal", type(error).__name__, str(error), cause]
    trace = traceback.TracebackException.from_exception(error)
    here = os.path.dirname(__file__)
    trace.stack[:] = [f for f in trace.stack if os.path.dirname(f.filename) != here]
    try:
        message = str(error)
    except Exception:
        message = ""
    return ["python", type(error).__name__, message, "".join(trace.format()), error]


def _send(*message: object) -> None:
    _to_node(json.dumps(message).encode())


def _call_javascript(number: int, args: Any, keywords: Any) -> Any:
    # Handing it to the GUI thread would hang whenever that waits for this one.
    if threading.get_ident() != _thread:
        raise RuntimeError(
            "A JavaScript function can be called only on the GUI thread. "
            "Hand it to wx.CallAfter() or to Kivy's Clock.schedule_once()."
        )
    lent = [
        (value, disarm)
        for kind, disarm in transient.items()
        for value in (*args, *keywords.values())
        if issubclass(type(value), kind) and id(value) not in values.objects
    ]
    references = [sys.getrefcount(pair[0]) for pair in lent]
    sent = values.encode([*args, keywords] if keywords else [*args])
    try:
        _send("call", number, sent, [id(pair[0]) for pair in lent])
    finally:
        for pair, before in zip(lent, references):
            values.objects.pop(id(pair[0]), None)
            if sys.getrefcount(pair[0]) > before:
                pair[1](pair[0])
    if not _answers:
        raise RecursionError(
            "A call from Python to JavaScript failed, because the stack is full. "
            "Look for endless recursion."
        )
    kind, *rest = _answers.pop()
    if kind == "return":
        return rest[0]
    raise rest[0] if kind == "raise" else JavaScriptError(*rest)


def _import_file(path: str) -> object:
    """As if its folder were on the path, so that it can import its neighbours."""
    folder, name = os.path.split(os.path.splitext(path)[0])
    if folder not in sys.path:
        sys.path.append(folder)
    os.stat(path)
    importlib.invalidate_caches()
    found = importlib.util.find_spec(name)
    if not (found and found.origin and os.path.samefile(found.origin, path)):
        raise ImportError(
            f"{path} cannot be imported, because Python finds another module, or none, "
            f"under the name {name!r}. Rename the file."
        )
    return importlib.import_module(name)


def _get(target: object, name: str) -> list[object]:
    try:
        value = getattr(target, name)
    except AttributeError as error:
        return ["missing", describe(error)]
    # Node calls a method by its name, so that no reference is made for each call.
    is_method = callable(value) and getattr(value, "__self__", _get) is target
    return ["method"] if is_method else ["value", value]


def _next(iterator: Any) -> list[object] | None:
    try:
        return [next(iterator)]
    except StopIteration:
        return None


def _report(message: str, original: Callable[[], object]) -> None:
    sys.excepthook(JavaScriptError, JavaScriptError(message, original), None)


def _release(keys: list[int]) -> None:
    for key in keys:
        values.objects.pop(key, None)


values = Values(_call_javascript)
_parse = json.JSONDecoder(object_hook=values.decode).raw_decode
OPERATIONS: dict[str, Callable[..., object]] = {
    "import": importlib.import_module,
    "import file": _import_file,
    "get": _get,
    "getattr": getattr,
    "set": setattr,
    "delete": delattr,
    "has": hasattr,
    "call": lambda function, args, keywords: function(*args, **keywords or {}),
    "isinstance": isinstance,
    "str": str,
    "repr": repr,
    "iter": iter,
    "next": _next,
    "report": _report,
    "release": _release,
}


def _answer(message: bytes) -> tuple[str, object] | None:
    try:
        name, *args = _parse(message.decode())[0]
        if name == "answer":
            _answers.append(args)
            return None
        return "return", values.encode(OPERATIONS[name](*args))
    except BaseException as error:
        if message.startswith(b'["answer"'):
            _answers.append(["raise", error])
            return None
        return "throw", values.encode(describe(error))


def _receive(message: bytes) -> None:
    try:
        # In a function of its own, so that its arguments have been let go of by now.
        answer = _answer(message)
        if answer:
            _send(*answer, values.take_dropped())
    except RecursionError:
        pass  # the stack is full: the caller finds no answer, and says so


_from_node = Receiver(_receive)
