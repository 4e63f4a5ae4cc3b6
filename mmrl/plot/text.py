"""Users' text in a figure: drawn as typed, in a font that has its characters, where it fits."""

import textwrap
import unicodedata
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Bbox

# Fonts for Chinese on Linux, Windows and macOS, and parts of their files' names.
CJK_FAMILIES = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Noto Sans SC", "Source Han Sans SC"),
    *("WenQuanYi Zen Hei", "WenQuanYi Micro Hei", "Microsoft YaHei", "SimHei"),
    *("PingFang SC", "Hiragino Sans GB", "Arial Unicode MS"),
)
CJK_FILES = ("notosanscjk", "notosanssc", "sourcehansans", "wqy", "msyh", "simhei")
HINT = (
    "Some names have characters that the plot's fonts lack, so they are drawn as boxes. For "
    "Chinese, install Noto Sans CJK (on Debian or Ubuntu: apt install fonts-noto-cjk) and restart "
    'Python. For other scripts, add a font to matplotlib.rcParams["font.family"].'
)
LONGEST_NAME = 200  # letters. More than this is a description, and is cut.


def plain(text: object, most: float = 40) -> str:
    """Text that Matplotlib draws as it stands, on one line, cut to `most` letters' width."""
    letters = " ".join(str(text).split())
    if width(letters) > most:
        letters = letters[: int(most)]
        while width(letters) > most - 1:
            letters = letters[:-1]
        letters = letters.rstrip() + "…"
    if not letters.isascii():
        drawable = "".join(c if _can_draw(c) else "□" for c in letters)
        if drawable != letters:
            _hint_once()
        letters = drawable
    return letters.replace("$", r"\$")


def wrapped(text: str, most: int) -> str:
    """Text that Matplotlib draws as it stands, in lines of about `most` letters' width.

    >>> wrapped("Tower crane with operator", 16).splitlines()
    ['Tower crane with', 'operator']
    """
    letters = " ".join(text.split())[:LONGEST_NAME]
    lines = textwrap.wrap(letters, int(most * len(letters) / width(letters)))
    return "\n".join(plain(line, LONGEST_NAME) for line in lines)


def short(number: float) -> str:
    """A number to three digits, or whole if it has more.

    >>> short(0.58123), short(4.0), short(12345.6)
    ('0.581', '4', '12,346')
    """
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"


def width(text: str) -> float:
    """The width of a text's longest line, in letters. A Chinese character counts for more."""
    return max(
        sum(1.7 if unicodedata.east_asian_width(c) in "WF" else 1 for c in line)
        for line in text.split("\n")
    )


def inches(text: str, size: float) -> float:
    """About how wide a text is at this font size."""
    return width(text) * 0.62 * size / 72


def set_fonts(ax: Axes) -> None:
    """Add a Chinese font to those texts of a finished plot that need one."""
    legend = ax.get_legend()
    texts = [*ax.texts, ax.xaxis.label, ax.yaxis.label, *(legend.get_texts() if legend else [])]
    for text in [*texts, *ax.get_xticklabels(), *ax.get_yticklabels()]:
        set_font(text)


def set_font(text: Text) -> None:
    """Add a Chinese font to one text, if it needs one."""
    own = text.get_fontfamily()
    if any(not _has(own, c) for c in text.get_text() if not c.isascii()):
        text.set_fontfamily([*own, *_cjk_family()])


class BoxLabel(Text):
    """Text in the middle of a box. It shrinks to fit, down to `smallest`, or is left out.

    Only at drawing time is it known how large the box is. A strip of the color `paper` goes under
    the text, to break any line that would run through it.
    """

    def __init__(
        self, ax: Axes, text: str, box: Bbox, smallest: float = 7.5, paper: str = "", **style: Any
    ) -> None:
        x, y = box.get_points().mean(axis=0)
        super().__init__(x, y, text, ha="center", va="center_baseline", **style)
        self._box, self._smallest, self._largest = box, smallest, float(self.get_fontsize())
        self._paper = paper
        self.set(in_layout=False, clip_on=True)
        if "\n" in text:
            self.set_verticalalignment("center")
        ax.add_artist(self)

    def draw(self, renderer: Any) -> None:
        room = self._box.transformed(self.get_transform())
        if abs(room.height) < renderer.points_to_pixels(self._smallest):
            return
        self.set_fontsize(self._largest)
        needed = self.get_window_extent(renderer).padded(1.5)
        size = self._largest * min(
            1, abs(room.width) / needed.width, abs(room.height) / needed.height
        )
        if size >= self._smallest:
            self.set_fontsize(int(2 * size) / 2)
            if self._paper:
                self._draw_paper(renderer, room)
            super().draw(renderer)

    def _draw_paper(self, renderer: Any, room: Bbox) -> None:
        point = renderer.points_to_pixels(1)
        wanted = self.get_window_extent(renderer).padded(5 * point, 2 * point)
        if strip := Bbox.intersection(wanted, room.padded(-0.5 * point)):  # Spare the box's edge.
            Rectangle(strip.min, *strip.size, fc=self._paper, lw=0).draw(renderer)


def _can_draw(character: str) -> bool:
    return _has(mpl.rcParams["font.family"], character) or _has(_cjk_family(), character)


def _has(families: Sequence[str], character: str) -> bool:
    paths = (font_manager.findfont(font_manager.FontProperties(family=[name])) for name in families)
    return any(font_manager.get_font(path).get_char_index(ord(character)) for path in paths)


@cache
def _cjk_family() -> list[str]:
    """The first of the Chinese fonts that is installed, if any is."""
    manager = font_manager.fontManager
    # Matplotlib lists the fonts once, so it misses one installed after its first run.
    if not set(CJK_FAMILIES) & set(manager.get_font_names()):
        for path in font_manager.findSystemFonts():
            if Path(path).name.lower().startswith(CJK_FILES):
                with suppress(OSError, RuntimeError):
                    manager.addfont(path)
    installed = manager.get_font_names()
    return [name for name in CJK_FAMILIES if name in installed][:1]


@cache
def _hint_once() -> None:
    warnings.warn(HINT, stacklevel=2)
