"""Listing the public interface, so that a release's can be recorded and later ones held to it.

Usage: python tests/release/interface.py book/reference/api.md > interface.json
"""

import importlib
import inspect
import json
import re
import sys
from pathlib import Path


def find(name):
    """Return the object with a dotted name, reached as a user's program would reach it."""
    found = importlib.import_module("mmrl")
    for part in name.split(".")[1:]:
        found = getattr(found, part)
    return found


def parameters(function):
    """Return each parameter's name, kind and default, or None if there is no signature."""
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return None
    return [
        [
            p.name,
            p.kind.name,
            None if p.default is p.empty else re.sub(" at 0x.*", "", repr(p.default)),
        ]
        for p in signature.parameters.values()
    ]


def interface(api_page):
    """Return the parameters of all that the API page lists, and of its classes' public members."""
    names = {}
    for name in re.findall(r"^\.\. auto\w+:: (\S+)", api_page, re.MULTILINE):
        found = find(name)
        names[name] = parameters(found)
        for owner in inspect.getmro(found) if inspect.isclass(found) else []:
            if owner.__module__.startswith("mmrl"):
                for member in (member for member in vars(owner) if not member.startswith("_")):
                    value = getattr(found, member)
                    names[f"{name}.{member}"] = parameters(value) if callable(value) else None
    return names


if __name__ == "__main__":
    lines = interface(Path(sys.argv[1]).read_text(encoding="utf-8")).items()
    print("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in lines) + "\n}")
