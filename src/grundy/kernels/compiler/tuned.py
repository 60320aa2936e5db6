"""Compile quickly, through private parts of the versions of Numba that we have tested."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

from grundy.kernels.compiler.cache import KernelCache
from grundy.kernels.compiler.fingerprints import fingerprint
from grundy.kernels.compiler.pipeline import HelperCompiler, KernelCompiler

_numba: Any = numba
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
HELPER_OPTIONS = _OPTIONS | {"pipeline_class": HelperCompiler}


def make_kernel(function: Callable[..., Any]) -> Any:
    compiled = _numba.njit(function, nogil=True, pipeline_class=KernelCompiler, **_OPTIONS)
    compiled._cache = KernelCache(function, fingerprint(__name__))
    return compiled


def lock_name(compiled: Any, signature: Any) -> Path:
    name: Path = compiled._cache.file_name(signature, compiled.targetctx.codegen())
    return name
