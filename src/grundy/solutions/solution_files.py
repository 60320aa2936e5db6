"""Read solution files: results or certificates in JSON, or a list of vertices."""

import json
import re
from collections.abc import Iterator
from typing import Any

from grundy.checker import MOST_BYTES
from grundy.errors import GrundyError
from grundy.io.json_text import explain_json_error, without_repeats
from grundy.io.sources.text import Text, load_text
from grundy.io.tables.delimited import table_rows
from grundy.result import check_format_version, stored_label, typed_field
from grundy.solutions.certificate import is_certificate
from grundy.system.files import PathLike

_CHECKED_FIELDS = {
    "connected": bool,
    "num_colors": int,
    "upper_bound": int,
    "optimal": bool,
    "colors": list,
    "graph": dict,
}


def read_solutions(path: PathLike) -> Iterator[dict[str, Any]]:
    """Yield each solution in a file, as a certificate or as a document with an "order"."""
    yield from solutions_in(load_text(path))


def solutions_in(text: Text) -> Iterator[dict[str, Any]]:
    content = text.decoded()
    if not content.strip():
        raise text.error(None, "there is no solution in it")
    if content.lstrip()[0] not in "{[" and '"order":' not in content:
        yield {"order": [cell for _, row in table_rows(text, content) for cell in row if cell]}
        return
    offset, filled = 0, re.compile(r"\S")
    decoder = json.JSONDecoder(object_pairs_hook=without_repeats)
    while start := filled.search(content, offset):
        try:
            document, offset = decoder.raw_decode(content, start.start())
            if is_certificate(document) and offset - start.start() > MOST_BYTES:
                raise GrundyError(f"the certificate has more than {MOST_BYTES:,} bytes")
            yield document if is_certificate(document) else _checked(document)
        except (ValueError, RecursionError) as error:
            line = getattr(error, "lineno", content.count("\n", 0, start.start()) + 1)
            cause = error if isinstance(error, GrundyError) else explain_json_error(error)
            raise text.error(line, cause) from None


def _checked(document: Any) -> dict[str, Any]:
    if isinstance(document, list):
        document = {"order": document}
    if isinstance(document, dict) and "format_version" in document:
        check_format_version(document)
    if isinstance(document, dict) and isinstance(document.get("result"), dict):
        document = document["result"]  # a run of a campaign
    order = [stored_label(label) for label in typed_field(document, "order", list)]
    fields = {
        name: typed_field(document, name, kind)
        for name, kind in _CHECKED_FIELDS.items()
        if name in document
    }
    return {"order": order, **fields}
