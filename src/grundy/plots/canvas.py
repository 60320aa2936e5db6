"""Provide what all figures share: axes, users' text, and saving."""

import warnings
from pathlib import Path
from typing import Any

from grundy.errors import GrundyError, require_extra
from grundy.system.files import PathLike, atomic_output, check_writable
from grundy.system.terminal import printable

_IMAGE_FORMATS = ("png", "pdf", "svg", "jpg", "jpeg", "eps", "webp")
TIKZ_FORMATS = ("tex", "tikz")
# Okabe and Ito's palette, which color-blind readers can tell apart.
PALETTE = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000")


def new_axes(width: float = 7.5, height: float = 5.0) -> Any:
    """Return axes that do not come from pyplot, which would look for a screen."""
    from grundy.plots.figure import PrintableFigure

    return PrintableFigure((width, height), layout="constrained").add_subplot()


def bare_axes(width: float, height: float) -> Any:
    """Return axes that fill their figure and have no frame."""
    from grundy.plots.figure import PrintableFigure

    ax = PrintableFigure((width, height)).add_axes((0, 0, 1, 1))
    ax.set_axis_off()
    return ax


def pyplot_axes() -> Any:
    """Return axes that `plt.show()` and notebooks display."""
    import matplotlib.pyplot as plt

    from grundy.plots.figure import PrintableFigure

    return plt.subplots(figsize=(7.5, 5.0), layout="constrained", FigureClass=PrintableFigure)[1]


def plain(text: object, length: int = 60) -> str:
    """Return users' text, shortened, and escaped so that Matplotlib sees no formula in it."""
    shown = printable(text)
    return (shown if len(shown) <= length else f"{shown[: length - 1]}…").replace("$", r"\$")


def is_picture(path: PathLike) -> bool:
    return Path(path).suffix.lower()[1:] in (*_IMAGE_FORMATS, *TIKZ_FORMATS)


def check_image_path(path: PathLike) -> None:
    require_extra("matplotlib", "plot", "drawing")
    if Path(path).suffix.lower()[1:] not in _IMAGE_FORMATS:
        raise GrundyError(f"{path}: the extension must be one of {', '.join(_IMAGE_FORMATS)}")
    check_writable(path)


def save(ax: Any, path: PathLike, is_cropped: bool = False) -> None:
    crop = {"bbox_inches": "tight", "pad_inches": 0.02, "dpi": 300} if is_cropped else {"dpi": 150}
    with atomic_output(path) as stream, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        ax.figure.savefig(stream, format=Path(path).suffix.lower()[1:], **crop)
