"""Keep compiled kernels on disk, in place of Numba's own cache.

Numba lists a kernel's versions in an index that processes overwrite without a lock. Here each
version is one file, named by all that it depends on and checked by a digest. So there is nothing
to lock, and a damaged file is only compiled again.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import caching, compiler, config, serialize

from grundy.kernels.compiler.cache_folders import load_file, save_file
from grundy.kernels.compiler.events import (
    announce_compiling,
    announce_failure_to_save,
)
from grundy.kernels.compiler.fingerprints import fingerprint, short_hash

_DIGEST_BYTES = 32


class KernelCache(caching.NullCache):
    """The cached versions of one kernel."""

    def __init__(self, function: Callable[..., Any], *others: str) -> None:
        """Name the cache of a function.

        `others` are further fingerprints that its code depends on.
        """
        self._module, self._name = function.__module__, function.__name__
        # The source is hashed now, since it may be changed or upgraded before the first call.
        self._fingerprint = short_hash(fingerprint(self._module), *others)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """Return the cached kernel for a signature, or None.

        Numba would first load all that it can compile, which makes a short solve 36% longer.
        Kernels need none of that, since they do not use its runtime.
        """
        name = self.file_name(sig, target_context.codegen())
        content = load_file(name) or b""
        digest, payload = content[:_DIGEST_BYTES], content[_DIGEST_BYTES:]
        if digest == _digest(name, payload):
            return compiler.CompileResult._rebuild(target_context, *pickle.loads(payload))
        announce_compiling(self._module)
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:
            raise AssertionError(f"the kernel {self._name} holds an address of this process")
        name, payload = self.file_name(sig, cres.codegen), serialize.dumps(cres._reduce())
        try:
            save_file(name, _digest(name, payload) + payload)
        except OSError as error:
            announce_failure_to_save(str(error.strerror).lower())

    def file_name(self, signature: Any, codegen: Any) -> Path:
        versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
        settings = [getattr(config, name, None) for name in ("BOUNDSCHECK", "OPT")]
        machine = short_hash(versions, settings, codegen.magic_tuple())
        version = short_hash(self._module, [_described(kind) for kind in signature])
        return Path(machine, self._fingerprint, f"{self._name}-{version}.nbi")


def _described(kind: Any) -> object:
    """Describe a Numba type, with the module and the fields of each named tuple in it."""
    if (named := getattr(kind, "instance_class", None)) and hasattr(kind, "fields"):
        return named.__module__, named.__name__, kind.fields, list(map(_described, kind.types))
    return str(kind)


def _digest(name: Path, payload: bytes) -> bytes:
    return hashlib.sha256(name.as_posix().encode() + payload).digest()
