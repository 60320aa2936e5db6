"""Put users' text into LaTeX, so that it stays text."""

from collections.abc import Iterable

from grundy.errors import excerpt, warn

_BEYOND_PDFLATEX = "«»ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ"  # with no package, it has all other Latin letters
_ESCAPES = str.maketrans(
    {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "|": r"\textbar{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "≥": r"$\geq$",
        "…": r"\ldots{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        **{character: f"\\{character}" for character in "&%$#_{}"},
    }
)


def escaped(text: str) -> str:
    return text.translate(_ESCAPES)


def warn_of_scripts(texts: Iterable[str]) -> None:
    for text in texts:
        if any(ord(letter) > 0x17F or letter in _BEYOND_PDFLATEX for letter in escaped(text)):
            warn(f"{excerpt(text)} needs XeLaTeX or LuaLaTeX, and a font for it", UserWarning)
            return
