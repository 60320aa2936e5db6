"""Tell what the text of a cell means, and write a value so that it reads back as that text."""

import re

from grundy.errors import GrundyError, excerpt
from grundy.io.sources.text import normalized

# Without quotes, these may say that a value is missing.
MISSING = frozenset(
    "NA N/A n/a <NA> NaN nan NAN NULL null None \\N - ? "
    "#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL!".split()
)
COMMENT_MARKS = "#", "%", "//"

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][-+]?[0-9]+)?")


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def as_text_cell(value: str) -> str:
    """Return a value with an apostrophe in front if a spreadsheet would take it for a formula."""
    return f"'{value}" if _FORMULA.match(value) else value


def from_text_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def written_cell(label: object) -> str:
    """Return a label as a cell that reads back as the same text, with any separator."""
    name = str(label)
    if isinstance(label, int) or (name.isalnum() and name not in MISSING):
        return name
    if not name or name != normalized(name).strip() or re.search(r"[\0-\x08\n-\x1f]", name):
        raise GrundyError(f"a table cannot hold the label {excerpt(name)}: use another format")
    name = as_text_cell(name)
    needs_quotes = name in MISSING or re.search(r'[",;|\t{(]|^[-=+: ]+$|^[#%/]', name)
    return '"' + name.replace('"', '""') + '"' if needs_quotes else name
