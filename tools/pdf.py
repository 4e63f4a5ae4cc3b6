"""Print the book's single-page build as a PDF, with its solutions open.

Usage: python -m tools.pdf PAGE.html BOOK.pdf
"""

import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

from tools.chromium import CHROMIUM, MISSING, OPEN_SOLUTIONS, SETTLED

FOOTER = '<div class="pageNumber" style="width: 100%; font-size: 9px; text-align: center"></div>'

# A link to a file of this build would be dead on any other computer. One to a page of the book
# becomes a link within the PDF.
KEEP_LINKS_INSIDE = """() => {
    for (const link of document.querySelectorAll('a[href]')) {
        if (link.protocol !== 'file:') continue;
        const id = decodeURIComponent(link.hash.split('#').pop());
        if (document.getElementById(id)) link.setAttribute('href', '#' + id);
        else link.removeAttribute('href');
    }
}"""

ADD_TITLE_PAGE = """() => {
    const front = document.createElement('nav');
    front.className = 'title-page';
    front.appendChild(document.createElement('h1')).textContent = document.title;
    for (const heading of document.querySelectorAll('article h1, .toctree-wrapper h2')) {
        heading.querySelector('.headerlink')?.remove();
        heading.id = `page-${front.children.length}`;  // Sections of two pages can share an id.
        const link = front.appendChild(document.createElement('a'));
        link.href = '#' + heading.id;
        link.textContent = heading.textContent;
    }
    document.querySelector('article').prepend(front);
}"""


def at_top(html: Path) -> Path:
    """Sphinx saves the page in book/, but writes its links as if it were one folder up."""
    return Path(shutil.copy(html, html.resolve().parents[1] / "print.html"))


def print_book(html: Path, pdf: Path) -> None:
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        missing = []
        page.on("requestfailed", lambda request: missing.append(request.url))
        page.goto(at_top(html).as_uri(), timeout=300_000)
        for script in (OPEN_SOLUTIONS, KEEP_LINKS_INSIDE, ADD_TITLE_PAGE, SETTLED):
            page.evaluate(script)
        # The theme asks for a search index, which a single page does not have.
        if missing := [url for url in missing if not url.endswith("searchindex.js")]:
            sys.exit(f"The page could not load {missing[0]}")
        if page.locator(".math:not(:has(mjx-container))").count():
            sys.exit("The page's math was not typeset.")
        page.pdf(
            path=pdf,
            format="A4",
            scale=0.85,  # At the screen's size, few figures fit on a page beside their text.
            margin=dict.fromkeys(["top", "bottom", "left", "right"], "18mm"),
            print_background=True,
            display_header_footer=True,
            header_template="<span></span>",
            footer_template=FOOTER,
            outline=True,
            tagged=True,
        )


if __name__ == "__main__":
    if CHROMIUM is None:
        sys.exit(MISSING)
    html, pdf = map(Path, sys.argv[1:])
    print_book(html, pdf)
    print(f"The book is in {pdf}")
