"""The first file that the embedded Python runs."""

import atexit
import importlib
import io
import os
import signal
import sys
import types
from contextlib import suppress

PACKAGE = "async_gui_node"
# Node exports its own copy of these libraries, which the modules would bind to.
SHADOWED = {"libcrypto.": ["_ssl", "_hashlib"], "libsqlite3.": ["_sqlite3"]}


def _bind_to_own_libraries() -> None:
    """Not for every module: one that reads `environ` or `std::cout` would break."""
    flags = sys.getdlopenflags()
    with open("/proc/self/maps", errors="replace") as maps:
        loaded = maps.read()
    sys.setdlopenflags(flags | os.RTLD_DEEPBIND)
    try:
        for library, modules in SHADOWED.items():
            # A library that is loaded has been bound to Node's copy already.
            for name in [] if f"/{library}" in loaded else modules:
                with suppress(ImportError):
                    importlib.import_module(name)
    finally:
        sys.setdlopenflags(flags)


def start(receiver: int) -> int:
    """Takes the address of Node's receiver, and gives that of Python's."""
    os.environ.pop("PYTHONINSPECT", None)
    if sys.platform == "linux" and hasattr(os, "RTLD_DEEPBIND"):
        with suppress(OSError):
            _bind_to_own_libraries()
    if sys.platform == "win32":
        # There Python takes Ctrl-C as `signal` is imported, since it sees no handler.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # A package of its own keeps our folders wx and kivy from hiding the real ones.
    package = sys.modules[PACKAGE] = types.ModuleType(PACKAGE)
    package.__path__ = [os.path.dirname(os.path.dirname(__file__))]
    # Python is never shut down, so nothing may wait in a buffer.
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(line_buffering=True)
            atexit.register(stream.flush)
    return int(importlib.import_module(f"{PACKAGE}.python.bridge").connect(receiver))
