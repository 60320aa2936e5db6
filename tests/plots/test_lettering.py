import warnings

import pytest
from matplotlib import font_manager

import grundy
from grundy.plots.canvas import new_axes
from grundy.plots.lettering import shortened


@pytest.mark.parametrize(
    "form", ["a_rather_long_prefix_{}", "{}_and_a_long_suffix", "sample_0000_{}_0000_of_all"]
)
def test_long_labels_stay_distinct(form):
    cut = shortened([form.format(number) for number in range(40)], 10)
    assert (len(set(cut)), max(map(len, cut)) <= 10) == (40, True)


def test_a_font_that_matplotlib_has_not_listed_is_found(monkeypatch):
    manager = font_manager.fontManager
    installed = [font.fname for font in manager.ttflist if font.name == "STIXGeneral"]
    monkeypatch.setattr(manager, "ttflist", [f for f in manager.ttflist if f.name == "DejaVu Sans"])
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: installed)
    with warnings.catch_warnings(action="error"):
        ax = grundy.draw([("Ⓐ", "b")], ["Ⓐ", "b"], ax=new_axes())
        ax.figure.savefig("picture.png")
    assert "STIXGeneral" in ax.texts[1].get_fontfamily()


def test_a_letter_that_no_font_has_is_said():
    with pytest.warns(UserWarning, match="no font has the letters"):
        grundy.draw([("\U0010fff0", "b")], ["\U0010fff0", "b"], ax=new_axes())
    with warnings.catch_warnings(action="error"):
        grundy.draw([("Γ", "é")], ["Γ", "é"], ax=new_axes())
