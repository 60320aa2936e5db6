"""Try to read the start of one part, and keep what comes of it."""

import itertools
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from grundy.errors import GrundyError, held_warnings
from grundy.io.parts.keys import Keys, key_columns
from grundy.io.parts.part import Part
from grundy.io.sources.origin import ParseError
from grundy.io.sources.raw_graph import Fit, RawGraph


@dataclass(eq=False)
class Trial:
    """The outcome of reading the start of a part, with its warnings held back."""

    part: Part
    is_likely: bool  # no other part's name has a higher score
    start: list[RawGraph] = field(default_factory=list)  # up to two graphs
    rest: Iterator[RawGraph] = field(default_factory=lambda: iter(()))
    pending_warnings: list[str] = field(default_factory=list)
    error: GrundyError | None = None
    keys: list[Keys] = field(default_factory=list)
    is_table: bool = False

    @property
    def is_evident(self) -> bool:
        return bool(self.start) and self.start[0].fit >= Fit.LIKELY

    @property
    def is_keyed(self) -> bool:
        """Whether it may be a table of attributes, since no first cell repeats."""
        return any(keys.column == 0 and len(keys.values) > 1 for keys in self.keys)

    @property
    def is_damaged(self) -> bool:
        return self.is_likely and self.error is not None and not isinstance(self.error, ParseError)


def try_part(part: Part, is_likely: bool, wants_keys: bool) -> Trial:
    trial, content = Trial(part, is_likely), None
    with held_warnings() as trial.pending_warnings:
        try:
            content = part.open()
            trial.is_table, trial.rest = content.table is not None, content.read()
            trial.start += itertools.islice(trial.rest, 2)
        except GrundyError as error:
            trial.error = error
    is_stated = any(raw.fit == Fit.SURE for raw in trial.start)
    if wants_keys and content and content.table and not is_stated:
        with held_warnings(), suppress(GrundyError):
            trial.keys = key_columns(content.table())
    return trial
