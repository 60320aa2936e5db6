"""Tell what the text of a cell means: a number, a missing value, or a label."""

import re
from collections.abc import Iterable

Cells = list[str]

# A cell that ends in this is a label whatever it looks like, as "NA" is in quotes.
LITERAL = "\0"
MISSING = frozenset(["", "NA", "NaN", "nan", "N/A", "#N/A", "<NA>", "NULL", "\\N"])
PERHAPS_MISSING = frozenset(["None", "none", "null", "nil", "n/a", "na", "NAN", "-", "?", "."])
COMMENT_MARKS = "#", "%", "//"

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_WHOLE = re.compile(r"-?[0-9]{1,18}(\.0*)?|[0-9]\.[0-9]{18}e\+[0-9]{2}")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def whole_number(cell: str) -> int | None:
    """Return the value of 7, 7.0, or 7 as numpy.savetxt writes it; or None for other text."""
    if not _WHOLE.fullmatch(cell):
        return None
    if "e" not in cell:
        return int(cell.partition(".")[0])
    return int(float(cell)) if float(cell).is_integer() else None


def quoted_cell(text: str) -> str:
    """Return the cell for text that stood in quotes, which is a label unless it is empty."""
    return text + LITERAL if text and text in MISSING else text


def filled(cells: Cells) -> Cells:
    """Return a row without the empty cells at its end."""
    length = len(cells)
    while length and not cells[length - 1]:
        length -= 1
    return cells[:length]


def is_data(cell: str) -> bool:
    """Return whether a cell is the attributes of an edge, as NetworkX writes them."""
    return cell.startswith(("{}", "{'", '{"')) and cell.endswith("}")


def is_comment(cells: Cells, width: int, is_numeric: bool) -> bool:
    """Return whether a row is a comment, and not an edge whose first label is like "#tag"."""
    if not cells[0].startswith(COMMENT_MARKS) or cells[0].endswith(LITERAL):
        return False
    return is_numeric or len(cells) != width or not re.match(r"[#%]\w\S*$", cells[0])


def shapes(labels: Iterable[str]) -> set[str]:
    """Return the labels without what tells them apart: "node1" and "node2" have one shape."""
    return {re.sub(r"[0-9]+|^[a-z]$", "0", label) for label in labels}


def styles(labels: Iterable[str]) -> set[str]:
    """Return how labels are spelled: "FR" and "DE" have one style, "Ann" and "Maria" another."""
    found = set()
    for label in labels:
        style = "".join(map(_kind, label))
        found.add(re.sub(r"0+", "0", re.sub(r"(?<=[Aa])a+", "+", style)))
    return found


def _kind(character: str) -> str:
    if character.isupper():
        return "A"
    if character.isalpha():
        return "a"
    return "0" if character.isdigit() else character


def as_text_cell(value: str) -> str:
    """Return a value with an apostrophe in front if a spreadsheet would take it for a formula."""
    return f"'{value}" if _FORMULA.match(value) else value


def from_text_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
