"""Limit the memory of one transposition table."""

from contextvars import ContextVar

DEFAULT_TABLE_BYTES = 2**27

# A job on a cluster lowers it for its own thread, to stay within the memory of its worker.
max_table_bytes: ContextVar[int] = ContextVar("max_table_bytes", default=DEFAULT_TABLE_BYTES)
