"""What the book adds to Jupyter Book: sliders, folded solutions, alt text, glued values, a zip."""

import os
import re
from importlib import import_module
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from mmrl_pack.archive import write_pack

SOLUTION = "#### Solution"
HEADING = re.compile(r"\s*(\(.+\)=\s+)?#+ ")

# These extensions keep nothing while pages are read, but they do not tell Sphinx so.
KEEP_NOTHING = {"sphinx_multitoc_numbering", "sphinx-mathjax-offline", "sphinx_jupyterbook_latex"}

# JupyterLab does not know the glue role, so a saved notebook holds the value in a marked span.
GLUE_ROLE = re.compile(r"\{glue:text\}`([\w.-]+)(:[^`:]*)?`")
GLUE_SPAN = re.compile(r'<span data-glue="([^"]+)">[^<]*</span>')


def with_glue_roles(markdown: str) -> str:
    return GLUE_SPAN.sub(r"{glue:text}`\1`", markdown)


def is_solution_heading(cell: NotebookNode) -> bool:
    return cell.cell_type == "markdown" and cell.source.strip() == SOLUTION


def fold_solutions(cells: list[NotebookNode]) -> list[NotebookNode]:
    """Put the cells from a solution heading to the next heading into a dropdown.

    JupyterLab folds the same cells under the same heading, so one notebook serves both.
    """
    folded, inside = [], False
    for cell in cells:
        if inside and cell.cell_type == "markdown" and HEADING.match(cell.source):
            folded.append(new_markdown_cell("</details>"))
            inside = False
        if is_solution_heading(cell):
            cell = new_markdown_cell('<details class="solution"><summary>Solution</summary>')
            inside = True
        folded.append(cell)
    return [*folded, new_markdown_cell("</details>")] if inside else folded


def is_notebook(env: BuildEnvironment, page: str) -> bool:
    return str(env.doc2path(page)).endswith(".ipynb")


def prepare_notebook(app: Sphinx, page: str, source: list[str]) -> None:
    if not is_notebook(app.env, page):
        return
    notebook = nbformat.reads(source[0], as_version=4)
    notebook.cells = fold_solutions(notebook.cells)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = with_glue_roles(cell.source)
        if "alt" in cell.metadata:
            image = cell.metadata.setdefault("mystnb", {}).setdefault("image", {})
            image["alt"] = cell.metadata.alt
    source[0] = nbformat.writes(notebook)


def every_notebook(app: Sphinx, env: BuildEnvironment, *_changes: set[str]) -> list[str]:
    """Sphinx would skip an unchanged notebook, although the library under it may have changed."""
    return [page for page in env.found_docs if is_notebook(env, page)]


def read_two_at_a_time(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Run the notebooks in two processes, on the systems where Sphinx can do that."""
    for name in KEEP_NOTHING & app.extensions.keys():
        app.extensions[name].parallel_read_safe = True
    if all(extension.parallel_read_safe for extension in app.extensions.values()):
        app.parallel = 2
        # Each process takes a run of neighboring pages, and the slow ones are all at the start.
        pages[:] = pages[::2] + pages[1::2]


def write_one_at_a_time(app: Sphinx, env: BuildEnvironment) -> None:
    app.parallel = 1


def without_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any) -> None:
    """The book does not use Thebe, whose constants Jupyter Book would declare twice on a page."""
    scripts = context.get("script_files", [])
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename} {s.attributes}".lower()]


def open_pages(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any) -> None:
    """A link to a file of ours downloads it. If the file is a web page, show it instead."""
    if "body" in context:
        context["body"] = re.sub(r' download=""( href="[^"]+\.html")', r"\1", context["body"])


def make_pack(app: Sphinx) -> None:
    """This comes before the notebooks run, so that a fault in one is reported in seconds."""
    if app.builder.name == "html":
        write_pack(Path(app.srcdir), Path(app.outdir))


def setup(app: Sphinx) -> dict[str, Any]:
    os.environ.update(MMRL_BOOK_BUILD="1", MMRL_QUIET="1")  # The kernels inherit these.
    import_module("matplotlib.font_manager")  # Its first-run notice must not land in a page.
    app.connect("builder-inited", make_pack)
    app.connect("source-read", prepare_notebook)
    app.connect("env-get-outdated", every_notebook)
    app.connect("env-before-read-docs", read_two_at_a_time)
    app.connect("env-updated", write_one_at_a_time)
    app.connect("html-page-context", without_thebe, priority=900)
    app.connect("html-page-context", open_pages)
    return {"parallel_read_safe": True}
