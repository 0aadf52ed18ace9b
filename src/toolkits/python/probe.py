"""Run by a candidate Python, which says what it has. It imports no toolkit."""

import importlib.util
import json
import os
import sys
import sysconfig
from typing import Optional


def shared_library() -> Optional[str]:
    if sys.platform == "win32":
        import _winapi

        return _winapi.GetModuleFileName(sys.dllhandle)
    major, minor = sys.version_info[:2]
    setting = sysconfig.get_config_var
    folders = [setting("LIBDIR"), setting("PYTHONFRAMEWORKPREFIX")]
    folders += [sys.base_prefix, os.path.join(sys.base_prefix, "lib")]
    names = [setting("INSTSONAME"), setting("LDLIBRARY")]
    # A framework that has been moved, as Xcode's is, has its library in its prefix.
    names += [setting("PYTHONFRAMEWORK")]
    names += [f"libpython{major}.{minor}.{end}" for end in ("so.1.0", "dylib")]
    paths = (os.path.join(f, name) for f in folders if f for name in names if name)
    return next((p for p in paths if not p.endswith(".a") and os.path.isfile(p)), None)


if __name__ == "__main__":
    del sys.path[0]  # this folder
    found = importlib.util.find_spec(sys.argv[1])
    facts = {
        "executable": sys.executable,
        "version": sys.version_info[:3],
        "library": shared_library(),
        # A mere folder of that name has no origin.
        "hasModule": bool(found and found.origin),
    }
    print("\n" + json.dumps(facts))
