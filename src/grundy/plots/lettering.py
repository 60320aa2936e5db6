"""Fit users' labels into pictures: short but distinct, and in a font that has their letters."""

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from rich.cells import cell_len

from grundy.errors import excerpt, warn
from grundy.system.terminal import printable


def shortened(labels: Sequence[object], width: int) -> list[str]:
    """Return the labels at most `width` wide, cut in the way that tells most of them apart."""
    texts = [printable(label) for label in labels]
    long = [text for text in texts if cell_len(text) > width]
    start = _shared_length(long)
    end = _shared_length([text[start:][::-1] for text in long])
    ways = [
        [_cut(text, width, head, *trim) if cell_len(text) > width else text for text in texts]
        for trim in ((0, 0), (start, end))
        for head in (0.5, 0.2, 0, 1)
    ]
    return max(ways, key=lambda way: len(set(way)))


def _shared_length(texts: list[str]) -> int:
    places = enumerate(zip(*texts, strict=False))
    return next((place for place, letters in places if len(set(letters)) > 1), 0)


def _cut(text: str, width: int, head: float, start: int, end: int) -> str:
    """Shorten a text by dropping the start and the end that all share, and then its middle."""
    text = text[start : len(text) - end]
    if start:
        text = f"…{text}"
    if end:
        text = f"{text}…"
    kept, result = min(width, len(text)) - 1, text
    while cell_len(result) > width:
        front = round(head * kept)
        result, kept = f"{text[:front]}…{text[len(text) - kept + front :]}", kept - 1
    return result


def choose_fonts(ax: Any) -> None:
    """Add installed fonts for the letters that the usual one lacks, or say that there is none."""
    from matplotlib import font_manager
    from matplotlib.text import Text

    texts = [text for text in ax.findobj(Text) if not text.get_text().isascii()]
    missing = {c for text in texts for c in text.get_text() if unicodedata.category(c) != "Cf"}
    families = list[str]()
    if not missing:
        return
    for name, path in _fonts():
        with suppress(OSError, RuntimeError):
            font = font_manager.get_font(path)
            found = {letter for letter in missing if font.get_char_index(ord(letter))}
            missing -= found
            if found and name:
                families.append(name)
        if not missing:
            break
    for text in texts:
        text.set_fontfamily([*text.get_fontfamily(), *families])
    if missing:
        letters = excerpt("".join(sorted(missing)), 12)
        remedy = "install one such as Noto Sans CJK, or give other labels"
        warn(f"no font has the letters {letters}, so they show as boxes: {remedy}", UserWarning)


def _fonts() -> Iterator[tuple[str, Any]]:
    """Yield the family and the file of each font. The usual one comes first, with no family."""
    from matplotlib import font_manager

    yield "", font_manager.findfont(font_manager.FontProperties())
    manager = font_manager.fontManager
    # Matplotlib lists the fonts once, and so misses those that were installed later.
    for path in set(font_manager.findSystemFonts()) - {font.fname for font in manager.ttflist}:
        with suppress(OSError, RuntimeError, ValueError):
            manager.addfont(path)
    yield from sorted((f.name, f.fname) for f in manager.ttflist if "Last Resort" not in f.name)


def with_turn(turn: int, label: str) -> str:
    """Return a label after its vertex's turn in the order, such as "2nd: b"."""
    is_teen = 11 <= turn % 100 <= 13
    ending = "th" if is_teen else {1: "st", 2: "nd", 3: "rd"}.get(turn % 10, "th")
    return f"{turn}{ending}: {label}" if label else f"{turn}{ending}"
