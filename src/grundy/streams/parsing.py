"""From the text of a condition to its parts. It is never run as code."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from grundy.errors import GrundyError, excerpt
from grundy.streams.conditions import NAMES, Comparison, Condition, Junction, Polynomial
from grundy.system.limits import MAX_NESTING, check_choice
from grundy.system.spelling import suggestion

_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=", "=<": "<=", "=>": ">="}
_MARKS = dict.fromkeys(map(ord, "‐‑‒–—−"), "-") | dict.fromkeys(map(ord, "×·∗"), "*")
_MOST_DIGITS, _MOST_CHARACTERS = 12, 1000
_LARGEST_VALUE = 120  # of any name in a batch, whose sums must fit 64 bits
# The signs of left - right that make each comparison true.
_SIGNS = {"<": (-1,), "<=": (-1, 0), "=": (0,), "==": (0,), ">=": (0, 1), ">": (1,), "!=": (-1, 1)}
_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _FACTOR = range(7)  # how tightly each binds
_BINDING = {"or": _OR, "and": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT}
_BINDING |= dict.fromkeys(_SIGNS, _COMPARISON)

Texts = str | Iterable[str]
_Value = Condition | Polynomial


def parse_conditions(texts: Texts) -> Condition:
    """All of them must hold."""
    conditions = []
    for text in _listed(texts):
        try:
            conditions.append(_Parser(text).whole())
        except GrundyError as error:
            raise GrundyError(f"the condition {excerpt(text, 60)} {error}") from None
    return Junction(conditions, needs_all=True)


def parse_names(texts: Texts) -> list[str]:
    """As in "clique,chromatic"."""
    words = (word for text in _listed(texts) for word in re.findall(r"[^\s,;]+", _plain(str(text))))
    names = list(dict.fromkeys(words))
    for name in names:
        check_choice("number to show", name, NAMES)
    return names


def _listed(texts: Texts) -> Iterable[str]:
    return texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower().translate(_MARKS).strip("\ufeff\"' \t\r\n")
    text = re.sub("|".join(_SPELLINGS), lambda found: _SPELLINGS[found[0]], text)
    return re.sub(r"\b(min|max)-degree", r"\1_degree", text)


class _Parser:
    """Operators bind as in Python."""

    def __init__(self, text: object) -> None:
        if not isinstance(text, str) or len(text) > _MOST_CHARACTERS:
            raise GrundyError(f"must be text of at most {_MOST_CHARACTERS:,} characters")
        self._tokens = ["", *reversed(re.findall(r"[\w.]+|[<>=!]=|\S", _plain(text)))]

    def whole(self) -> Condition:
        value = self._value(_OR, depth=0)
        if self._tokens[-1]:
            raise _misplaced(self._tokens[-1])
        return _condition(value)

    def _value(self, binding: int, depth: int) -> _Value:
        """Up to the first operator that binds less tightly than this."""
        if depth > MAX_NESTING:
            raise GrundyError(f"is nested deeper than the limit of {MAX_NESTING}")
        value = self._start(depth + 1)
        while (own := _BINDING.get(self._tokens[-1], -1)) >= binding:
            if own == _COMPARISON:
                value = self._chain(_number(value), depth + 1)
                continue
            operator, right = self._tokens.pop(), self._value(own + 1, depth + 1)
            if own < _COMPARISON:
                value = Junction([_condition(value), _condition(right)], needs_all=own == _AND)
            elif operator == "*":
                value = _product(_number(value), _number(right))
            else:
                value = _sum(_number(value), _number(right), -1 if operator == "-" else 1)
        return value

    def _chain(self, left: Polynomial, depth: int) -> Condition:
        """As in "3 < plain <= 5"."""
        comparisons: list[Condition] = []
        while self._tokens[-1] in _SIGNS:
            signs, right = _SIGNS[self._tokens.pop()], _number(self._value(_SUM, depth))
            comparisons.append(Comparison(_sum(left, right, -1), signs))
            left = right
        return Junction(comparisons, needs_all=True)

    def _start(self, depth: int) -> _Value:
        if not self._tokens[-1]:
            raise GrundyError("lacks a term")
        token = self._tokens.pop()
        if token == "not":
            return _condition(self._value(_NOT, depth)).negated()
        if token in ("+", "-"):
            return _sum({}, _number(self._value(_FACTOR, depth)), -1 if token == "-" else 1)
        if token == "(":
            value = self._value(_OR, depth)
            if (closer := self._tokens.pop()) != ")":
                raise _misplaced(closer) if closer else GrundyError('lacks a ")"')
            return value
        if token.isascii() and token.isdigit():
            if len(token) > _MOST_DIGITS:
                raise GrundyError(f"has a number of over {_MOST_DIGITS} digits")
            return {(): int(token)}
        if token not in NAMES:
            raise _misplaced(token)
        return {(token,): 1}


def _misplaced(token: str) -> GrundyError:
    allowed = f"sums, differences and products of whole numbers and of {', '.join(NAMES)}"
    hint = suggestion(token, NAMES) if token not in NAMES else ""
    return GrundyError(f"cannot have {excerpt(token)} there: it compares {allowed}{hint}")


def _condition(value: _Value) -> Condition:
    if not isinstance(value, Condition):
        raise GrundyError("compares nothing: use <, <=, ==, !=, >= or >")
    return value


def _number(value: _Value) -> Polynomial:
    if isinstance(value, Condition):
        raise GrundyError("has a comparison where a number must stand")
    return value


def _sum(left: Polynomial, right: Polynomial, sign: int) -> Polynomial:
    total = Counter(left)
    total.update({names: sign * factor for names, factor in right.items()})
    return _checked(total)


def _product(left: Polynomial, right: Polynomial) -> Polynomial:
    total = Counter[tuple[str, ...]]()
    for names, factor in left.items():
        total.update({tuple(sorted(names + others)): factor * f for others, f in right.items()})
    return _checked(total)


def _checked(total: Polynomial) -> Polynomial:
    if sum(abs(factor) * _LARGEST_VALUE ** len(names) for names, factor in total.items()) >= 2**63:
        raise GrundyError("has products that are too large")
    return {names: factor for names, factor in total.items() if factor}
