"""Values as JSON. What JSON lacks is an object with one key, a tag: see values.ts."""

from __future__ import annotations

import base64
import math
from types import FunctionType
from typing import Any, Callable
from weakref import WeakValueDictionary, finalize

MAX_SAFE_INTEGER = 2**53 - 1
AS_THEY_ARE = {type(None), bool, str}
Function = Callable[..., Any]


def _has_names(kind: type) -> bool:
    return hasattr(kind, "_fields") or hasattr(kind, "n_fields")


class Values:
    """Converts both ways, and holds what each side has of the other."""

    def __init__(self, call: Callable[[int, Any, Any], Any]) -> None:
        self._call = call
        #: What JavaScript refers to, by id().
        self.objects: dict[int, object] = {}
        #: By the type of a stand-in, how to get the object that it stands for.
        self.unwrappers: dict[type, Callable[[Any], object]] = {}
        self._functions: WeakValueDictionary[int, Function] = WeakValueDictionary()
        self._dropped: list[int] = []

    def encode(self, value: Any, outer: tuple[int, ...] = ()) -> object:
        if type(value) in AS_THEY_ARE:
            return value
        if type(value) in self.unwrappers:
            value = self.unwrappers[type(value)](value)
        kind = type(value)
        if issubclass(kind, str):
            return value
        if issubclass(kind, int):
            return value if abs(value) <= MAX_SAFE_INTEGER else {"int": hex(value)}
        if issubclass(kind, float):
            text = "NaN" if math.isnan(value) else "-" * (value < 0) + "Infinity"
            return value if math.isfinite(value) else {"float": text}
        if kind is bytes:
            return {"bytes": base64.b64encode(value).decode()}
        # A copy could not hold itself, nor the names of a named tuple.
        if id(value) not in outer:
            outer += (id(value),)
            if issubclass(kind, list):
                return [self.encode(item, outer) for item in value]
            if issubclass(kind, tuple) and not _has_names(kind):
                return {"tuple": [self.encode(item, outer) for item in value]}
            if kind is dict:
                return {"dict": [self.encode([*pair], outer) for pair in value.items()]}
        if kind is FunctionType:
            number = getattr(value, "_javascript", 0)
            if self._functions.get(number) is value:
                return {"function": number}
        self.objects[id(value)] = value
        return {"callable" if callable(value) else "object": id(value)}

    def decode(self, tagged: dict[str, Any]) -> object:
        """An object_hook for json."""
        ((tag, body),) = tagged.items()
        if tag == "object":
            return self.objects[body]
        if tag == "method":
            return getattr(body[0], body[1])
        if tag == "function":
            return self._functions.get(body) or self._wrap(body)
        if tag == "int":
            return int(body, 16)
        if tag == "bytes":
            return base64.b64decode(body)
        return {"float": float, "tuple": tuple, "dict": dict}[tag](body)

    def take_dropped(self) -> list[int]:
        """The JavaScript functions that Python has let go of since the last time."""
        if not self._dropped:
            return []
        numbers = [self._dropped.pop() for _ in range(len(self._dropped))]
        return [number for number in numbers if number not in self._functions]

    def _wrap(self, number: int) -> Function:
        # A real function, so that it is a method when it is put in a class.
        def javascript(*args: object, **keywords: object) -> Any:
            return self._call(number, args, keywords)

        javascript.__dict__["_javascript"] = number
        finalize(javascript, self._dropped.append, number).atexit = False
        self._functions[number] = javascript
        return javascript
