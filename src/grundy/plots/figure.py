"""A figure that publishers accept, whoever saves it."""

from typing import Any

import matplotlib
from matplotlib.figure import Figure


class PrintableFigure(Figure):
    def savefig(self, *arguments: Any, **options: Any) -> None:
        """With TrueType fonts. Matplotlib's default is Type 3, which many reject."""
        with matplotlib.rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
            super().savefig(*arguments, **options)
