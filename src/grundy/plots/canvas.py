"""What all figures share: axes, users' text, and saving."""

import warnings
from pathlib import Path
from typing import Any

from grundy.errors import GrundyError, require_extra
from grundy.system.files import PathLike, atomic_output, check_writable
from grundy.system.terminal import printable

_IMAGE_FORMATS = ("png", "pdf", "svg", "jpg", "jpeg", "eps", "webp")
# Okabe and Ito's palette, which color-blind readers can tell apart.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000")


def new_axes(width: float = 7.5, height: float = 5.0) -> Any:
    """Axes without pyplot, which would look for a screen."""
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained").add_subplot()


def pyplot_axes() -> Any:
    """Axes that `plt.show()` and notebooks display."""
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=(7.5, 5.0), layout="constrained")[1]


def plain(text: object, length: int = 60) -> str:
    """Users' text such that Matplotlib sees no formula in it."""
    shown = printable(text)
    return (shown if len(shown) <= length else f"{shown[: length - 1]}…").replace("$", r"\$")


def check_image_path(path: PathLike) -> None:
    require_extra("matplotlib", "plot", "drawing")
    if Path(path).suffix.lower()[1:] not in _IMAGE_FORMATS:
        raise GrundyError(f"{path}: the extension must be one of {', '.join(_IMAGE_FORMATS)}")
    check_writable(path)


def save(ax: Any, path: PathLike) -> None:
    with atomic_output(path) as stream, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        ax.figure.savefig(stream, format=Path(path).suffix.lower()[1:], dpi=150)
