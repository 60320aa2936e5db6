"""Name compiled code by a hash that changes with anything that the code depends on."""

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
    """Return a hash of a module's source and of all that it imports from this package."""
    spec: Any = sys.modules[module].__spec__
    source = spec.loader.get_data(spec.origin)  # also from a zip
    imports = [fingerprint(name.decode()) for name in _IMPORT.findall(source)]
    return short_hash(__version__, source, imports)
