"""Draw an assessment: a line for each kind of order, between the two limits."""

from typing import Any

from matplotlib.ticker import MaxNLocator

from grundy.assessment.rows import Row
from grundy.plots.canvas import PALETTE, plain, pyplot_axes

_COLORS = {
    "best": "black",
    "usual": PALETTE[0],
    "yours": PALETTE[2],
    "random": PALETTE[1],
    "worst": PALETTE[3],
}
_GRAY = "#555555"


def draw_rows(name: str, rows: list[Row], ax: Any) -> Any:
    """Draw the rows of an assessment, of which the first and the last are the limits."""
    ax = pyplot_axes() if ax is None else ax
    low, high = rows[0].low, rows[-1].high
    highest = max(row.high for row in rows)
    margin = max(highest - low, 2)
    ax.axvspan(low, high, color="#f0f0f0", zorder=0)
    for height, row in enumerate(rows):
        color, marker = (_GRAY, "|") if row.kind == "limit" else (_COLORS[row.kind], "o")
        style = {"color": color, "marker": marker, "linewidth": 4, "markeredgewidth": 3}
        ax.plot([row.low, row.high], [height] * 2, markersize=14 if marker == "|" else 6, **style)
        text = f"{row.figure} ({row.remark})" if row.remark else row.figure
        is_right = row.high - low > 0.6 * margin and row.low - low > 0.4 * margin
        ax.annotate(
            text,
            (row.low if is_right else row.high, height),
            xytext=(-9 if is_right else 9, 0),
            textcoords="offset points",
            ha="right" if is_right else "left",
            va="center",
        )
    ax.set_yticks(range(len(rows)), [row.title for row in rows])
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.set_xlim(low - 0.05 * margin, low + 1.1 * margin)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set_xlabel("colors that first-fit uses")
    ax.set_title(plain(name))
    ax.tick_params(axis="y", length=0)
    ax.spines[["top", "right", "left"]].set_visible(False)
    return ax
