"""Check that the requirements install with no compiler on each platform and version of Python.

Usage: python tools/check_platforms.py    (It needs the network, and uv: pip install uv)

Nothing is installed or run. pip takes each package's newest release even if that has no wheel, so
this compares those releases with the newest that have one. Mend a difference with a marker.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
PLATFORMS = {
    "Windows x86-64": "x86_64-pc-windows-msvc",
    "macOS arm64": "aarch64-apple-darwin",
    "macOS x86-64": "x86_64-apple-darwin",
    "Linux x86-64": "x86_64-manylinux_2_28",
}
OLDEST_MACOS = "13.0"
REQUIREMENTS = {
    "library": ["pyproject.toml"],
    "sliders": ["pyproject.toml", "--extra", "sliders"],
    "studies": ["pyproject.toml", "--extra", "studies"],
    "book": ["requirements.txt"],
}
# Numba's last release for an Intel Mac ends at Python 3.13.
UNSUPPORTED = {("macOS x86-64", "3.14"), ("macOS x86-64", "3.15")}


def resolve(arguments: list[str], platform: str, python: str) -> set[str]:
    """Return `name==version` for each package, or raise a CalledProcessError."""
    command = [sys.executable, "-m", "uv", "pip", "compile", *arguments]
    command += ["--python-platform", PLATFORMS[platform], "--python-version", python]
    command += ["--no-header", "--no-annotate", "--no-emit-package=mmrl", "--no-python-downloads"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    pins = subprocess.check_output(
        command, cwd=ROOT, env=environment, stderr=subprocess.PIPE, encoding="utf-8"
    )
    return set(pins.splitlines())


def fault(requirements: str, platform: str, python: str) -> str:
    """Return why these requirements need a compiler or cannot be met, or else ""."""
    try:
        wheels = resolve([*REQUIREMENTS[requirements], "--only-binary", ":all:"], platform, python)
        newest = resolve(REQUIREMENTS[requirements], platform, python)
    except subprocess.CalledProcessError as error:
        return re.sub(r"\s+", " ", error.stderr).strip()
    older = sorted(wheels - newest)
    return f"Only older releases have wheels: {', '.join(older)}" if older else ""


def main() -> int:
    if find_spec("uv") is None:
        sys.exit("This check needs uv. Install it with: pip install uv")
    failed = False
    for platform, python in product(PLATFORMS, PYTHONS):
        if (platform, python) in UNSUPPORTED:
            print(f"{platform}, Python {python}: not supported")
            continue
        with ThreadPoolExecutor() as threads:  # The time goes in waiting for the registry.
            jobs = {name: threads.submit(fault, name, platform, python) for name in REQUIREMENTS}
        faults = {name: job.result() for name, job in jobs.items()}
        results = [f"{name} {'FAILS' if why else 'ok'}" for name, why in faults.items()]
        print(f"{platform}, Python {python}: {', '.join(results)}", flush=True)
        for why in dict.fromkeys(filter(None, faults.values())):
            print(f"    {why}")
            failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
