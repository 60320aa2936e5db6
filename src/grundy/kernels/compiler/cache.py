"""The cache of compiled kernels, in place of Numba's own.

Numba lists a kernel's versions in an index that processes overwrite without a lock. Here each
version is one file, named by all that it depends on and checked by a digest. So there is nothing
to lock, and a damaged file is only compiled again.
"""

import hashlib
import logging
import pickle
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, config, serialize

from grundy.kernels.compiler.cache_folders import load_file, save_file
from grundy.kernels.compiler.compilation import compilation

_SOURCE_ROOT = Path(__file__).parents[3]
_IMPORT = re.compile(rb"^from (grundy[\w.]*) import", re.MULTILINE)
_DIGEST_BYTES = 32


class KernelCache(caching.NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._module, self._name = function.__module__, function.__name__
        # Now, since the source may be changed or upgraded before the first call.
        self._fingerprint = _fingerprint(self._module)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Numba would first load all that it can compile, which makes a short solve 36% longer.

        Kernels need none of it, since they do not use its runtime.
        """
        name = self.file_name(sig, target_context.codegen())
        content = load_file(name) or b""
        digest, payload = content[:_DIGEST_BYTES], content[_DIGEST_BYTES:]
        if digest == _digest(name, payload):
            return compiler.CompileResult._rebuild(target_context, *pickle.loads(payload))
        _say("compiling for this machine; this is done once and is not charged to the time limit")
        compilation.announce(self._module.removeprefix("grundy."))
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:
            raise AssertionError(f"the kernel {self._name} holds an address of this process")
        name, payload = self.file_name(sig, cres.codegen), serialize.dumps(cres._reduce())
        try:
            save_file(name, _digest(name, payload) + payload)
        except OSError as error:
            cause = compilation.failure_to_save = str(error.strerror).lower()
            _say(f"the compiled code cannot be kept ({cause}); set NUMBA_CACHE_DIR to keep it")

    def file_name(self, signature: Any, codegen: Any) -> Path:
        versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
        settings = [getattr(config, name, None) for name in ("BOUNDSCHECK", "OPT")]
        machine = _short_hash(versions, settings, codegen.magic_tuple())
        version = _short_hash(self._module, [_described(kind) for kind in signature])
        return Path(machine, self._fingerprint, f"{self._name}-{version}.nbi")


def _described(kind: Any) -> object:
    """A Numba type, with the module and the fields of each named tuple in it."""
    if (named := getattr(kind, "instance_class", None)) and hasattr(kind, "fields"):
        return named.__module__, named.__name__, kind.fields, list(map(_described, kind.types))
    return str(kind)


def _short_hash(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def _digest(name: Path, payload: bytes) -> bytes:
    return hashlib.sha256(name.as_posix().encode() + payload).digest()


@cache
def _fingerprint(module: str) -> str:
    """A hash of the source and of all that it imports from here: a callee may have changed."""
    path = _SOURCE_ROOT.joinpath(*module.split("."))
    source = (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_bytes()
    return _short_hash(source, [_fingerprint(name.decode()) for name in _IMPORT.findall(source)])


@cache
def _say(remark: str) -> None:
    """Once in each process."""
    logging.getLogger("grundy").warning(remark)
