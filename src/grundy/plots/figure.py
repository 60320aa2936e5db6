"""Define a figure that publishers accept, whoever saves it."""

from typing import Any

import matplotlib
from matplotlib.figure import Figure


class PrintableFigure(Figure):
    def savefig(self, *arguments: Any, **options: Any) -> None:
        """Save the figure with TrueType fonts, since many publishers reject Matplotlib's Type 3."""
        with matplotlib.rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
            super().savefig(*arguments, **options)
