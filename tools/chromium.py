"""The system's Chromium, which the book's tests and the PDF use in place of a download."""

from shutil import which

# The first has no windows, and the tests run twice as fast in it.
NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
CHROMIUM = next(filter(None, map(which, NAMES)), None)
MISSING = "Chromium is not installed (on Debian: apt install chromium-headless-shell)."

# Run in a page, this returns once its math is typeset and its fonts have loaded.
SETTLED = "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready; }"
OPEN_SOLUTIONS = "document.querySelectorAll('details.solution').forEach(d => d.open = true)"
