"""The first file that the embedded Python runs."""

import atexit
import importlib
import io
import os
import sys
import types

PACKAGE = "async_gui_node"


def start(receiver: int) -> int:
    """Takes the address of Node's receiver, and gives that of Python's."""
    os.environ.pop("PYTHONINSPECT", None)
    # A package of its own keeps our folders wx and kivy from hiding the real ones.
    package = sys.modules[PACKAGE] = types.ModuleType(PACKAGE)
    package.__path__ = [os.path.dirname(os.path.dirname(__file__))]
    # Python is never shut down, so nothing may wait in a buffer.
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(line_buffering=True)
            atexit.register(stream.flush)
    return int(importlib.import_module(f"{PACKAGE}.python.bridge").connect(receiver))
