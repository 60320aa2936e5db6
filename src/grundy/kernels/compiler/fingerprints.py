"""Names for compiled code that change with anything that it depends on."""

import hashlib
import re
import sys
from functools import cache
from typing import Any

from grundy.version import __version__

_IMPORT = re.compile(rb"^from (grundy[\w.]*) import", re.MULTILINE)


def short_hash(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@cache
def fingerprint(module: str) -> str:
    """A hash of the source and of all that it imports from here: a callee may have changed."""
    spec: Any = sys.modules[module].__spec__
    source = spec.loader.get_data(spec.origin)  # also from a zip
    imports = [fingerprint(name.decode()) for name in _IMPORT.findall(source)]
    return short_hash(__version__, source, imports)
