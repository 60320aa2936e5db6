"""Conditions such as "connected < plain - 1". They are parsed, and never run as code."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from grundy.errors import GrundyError, excerpt
from grundy.system.spelling import suggestion

NAMES = "plain", "connected", "vertices", "edges", "min_degree", "max_degree"
Span = tuple[int, int]  # the least and the most that a number can be

_ONE = ""  # the name of the constant term
_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=", "=<": "<=", "=>": ">="}
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")
_COMPARISON = re.compile(r"(<=|>=|==|!=|<|>|=)")
_MOST_DIGITS, _MOST_CHARACTERS = 12, 1000
# The signs of left - right that make each comparison true.
_SIGNS = {"<": (-1,), "<=": (-1, 0), "=": (0,), "==": (0,), ">=": (0, 1), ">": (1,), "!=": (-1, 1)}


class Condition(NamedTuple):
    factors: Mapping[str, int]  # of left - right, without zeros
    constant: int
    signs: tuple[int, ...]

    def holds(self, columns: Mapping[str, Any]) -> Any:
        """For arrays of values."""
        total = self.constant + sum(columns[n].astype(int) * f for n, f in self.factors.items())
        tests = {-1: total < 0, 0: total == 0, 1: total > 0}
        return tests[self.signs[0]] | tests[self.signs[-1]]

    def verdict(self, spans: Mapping[str, Span]) -> bool | None:
        """None if the spans leave it open."""
        terms = [sorted(f * end for end in spans[n]) for n, f in self.factors.items()]
        low, high = (self.constant + sum(term[end] for term in terms) for end in (0, 1))
        possible = {-1: low < 0, 0: low <= 0 <= high, 1: high > 0}
        verdicts = {sign in self.signs for sign, is_possible in possible.items() if is_possible}
        return verdicts.pop() if len(verdicts) == 1 else None


def parse_conditions(texts: str | Iterable[str]) -> list[Condition]:
    """A text may chain comparisons, and join them by "and"."""
    conditions = []
    for text in texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]:
        try:
            conditions += _parse(text)
        except GrundyError as error:
            raise GrundyError(f"the condition {excerpt(text, 60)} {error}") from None
    return conditions


def _parse(text: object) -> list[Condition]:
    if not isinstance(text, str) or len(text) > _MOST_CHARACTERS:
        raise GrundyError(f"must be text of at most {_MOST_CHARACTERS:,} characters")
    text = unicodedata.normalize("NFKC", text).lower().translate(_DASHES).strip("\ufeff\"' \t\r\n")
    text = re.sub("|".join(_SPELLINGS), lambda found: _SPELLINGS[found[0]], text)
    conditions = []
    for chain in re.split(r"\band\b", re.sub(r"\b(min|max)-degree", r"\1_degree", text)):
        parts = _COMPARISON.split(chain)
        sums = [_parse_sum(part) for part in parts[::2]]
        if len(sums) < 2:
            raise GrundyError("compares nothing: use <, <=, ==, !=, >= or >")
        for left, comparison, right in zip(sums, parts[1::2], sums[1:], strict=False):
            factors = {
                name: left[name] - right[name] for name in NAMES if left[name] != right[name]
            }
            conditions.append(Condition(factors, left[_ONE] - right[_ONE], _SIGNS[comparison]))
    return conditions


def _parse_sum(text: str) -> Counter[str]:
    total, outer, sign, wants_term = Counter[str](), [1], 1, True
    for token in re.findall(r"[\w.]+|\S", text):
        is_number = token.isascii() and token.isdigit()
        if token in ("+", "-"):
            if not wants_term:
                sign, wants_term = 1, True
            if token == "-":
                sign = -sign
        elif token == "(" and wants_term:
            outer, sign = [*outer, outer[-1] * sign], 1
        elif token == ")" and not wants_term and len(outer) > 1:
            outer.pop()
        elif is_number and len(token) > _MOST_DIGITS:
            raise GrundyError(f"has a number of over {_MOST_DIGITS} digits")
        elif wants_term and (is_number or token in NAMES):
            name, factor = (_ONE, int(token)) if is_number else (token, 1)
            total[name] += outer[-1] * sign * factor
            wants_term = False
        else:
            allowed = f"sums and differences of whole numbers and of {', '.join(NAMES)}"
            hint = suggestion(token, NAMES) if token not in NAMES else ""
            raise GrundyError(f"cannot have {excerpt(token)} there: it compares {allowed}{hint}")
    if wants_term or len(outer) > 1:
        raise GrundyError("lacks a term" if wants_term else 'lacks a ")"')
    return total
