"""Parse the text of a condition. It is never run as code."""

import ast
import itertools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from grundy.censuses.conditions import NAMES, Comparison, Condition, Junction, Polynomial
from grundy.censuses.patterns import pattern_of
from grundy.errors import GrundyError, excerpt
from grundy.system.limits import MAX_NESTING, check_choice
from grundy.system.spelling import suggestion

_SPELLINGS = {"≤": "<=", "≥": ">=", "≠": "!=", "<>": "!=", "=<": "<=", "=>": ">="}
_MARKS = dict.fromkeys(map(ord, "‐‑‒–—−"), "-") | dict.fromkeys(map(ord, "×·∗"), "*")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")  # as in C₅
_MOST_DIGITS, _MOST_CHARACTERS = 12, 1000
_LARGEST_VALUE = 120  # of any name in a batch, whose sums must fit 64 bits
# The signs of left - right that make each comparison true.
_SIGNS: dict[type[ast.cmpop], tuple[int, ...]] = {
    ast.Lt: (-1,),
    ast.LtE: (-1, 0),
    ast.Eq: (0,),
    ast.GtE: (0, 1),
    ast.Gt: (1,),
    ast.NotEq: (-1, 1),
}
_HAS = re.compile(r"\bhas\s*\(([^()]*)\)", re.IGNORECASE)
_QUOTED_HAS = re.compile(r"""(['"])(has\(.*?\))\1""")
_WORDS = {*NAMES, *"and or not ( ) + - * < <= == >= > !=".split()}

Texts = str | Iterable[str]


def parse_conditions(texts: Texts) -> Condition:
    """Return one condition that holds where all of these do."""
    return Junction([step for _, step in parse_steps(texts)], needs_all=True)


def parse_steps(texts: Texts) -> list[tuple[str, Condition]]:
    """Return the conditions, split at each outermost "and", and each with its text."""
    steps = []
    for text in _listed(texts):
        try:
            steps += _parse(text)
        except GrundyError as error:
            raise GrundyError(f"the condition {excerpt(text, 60)} {error}") from None
    return steps


def parse_names(texts: Texts) -> list[str]:
    """Return the names of numbers in a text such as "clique,chromatic"."""
    plain = (_plain(_unwrapped(str(text))) for text in _listed(texts))
    names = list(dict.fromkeys(word for text in plain for word in re.findall(r"[^\s,;]+", text)))
    for name in names:
        check_choice("number to show", name, NAMES)
    return names


def _listed(texts: Texts) -> Iterable[str]:
    return texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]


def _unwrapped(text: str) -> str:
    """Return a text in ordinary widths and without its quotes. Raised digits stay as they are."""
    letters = (c if _is_numeral(c) else unicodedata.normalize("NFKC", c) for c in text)
    return unicodedata.normalize("NFC", "".join(letters)).strip("\ufeff\"' \t\r\n")


def _is_numeral(letter: str) -> bool:
    """Return whether a letter, such as ³ or ½, is a number but no ordinary digit."""
    return letter.isnumeric() and not letter.isdecimal()


def _plain(text: str) -> str:
    text = text.lower().translate(_MARKS)
    text = re.sub("|".join(_SPELLINGS), lambda found: _SPELLINGS[found[0]], text)
    return re.sub(r"\b(min|max)-degree", r"\1_degree", text)


def _parse(text: object) -> list[tuple[str, Condition]]:
    """Parse a condition with Python's own grammar, once each of its words is known to be ours."""
    if not isinstance(text, str) or len(text) > _MOST_CHARACTERS:
        raise GrundyError(f"must be text of at most {_MOST_CHARACTERS:,} characters")
    words = _words(_unwrapped(text))
    depths = list(itertools.accumulate((word == "(") - (word == ")") for word in words))
    too_deep = GrundyError(f"is nested deeper than the limit of {MAX_NESTING}")
    if max(depths, default=0) > MAX_NESTING:
        raise too_deep
    if depths and depths[-1] > 0:
        raise GrundyError('lacks a ")"')
    source = " ".join(words)
    try:
        whole = ast.parse(source, mode="eval").body
        is_and = isinstance(whole, ast.BoolOp) and isinstance(whole.op, ast.And)
        parts = whole.values if isinstance(whole, ast.BoolOp) and is_and else [whole]
        return [(_QUOTED_HAS.sub(r"\2", ast.unparse(part)), _condition(part)) for part in parts]
    except SyntaxError as error:
        rest = source[error.offset - 1 :].split() if error.offset else []
        raise _misplaced(rest[0]) if rest else GrundyError("lacks a term") from None
    except (RecursionError, MemoryError):
        raise too_deep from None


def _words(text: str) -> list[str]:
    """Return the words of a condition as Python spells them. A whole `has(H)` becomes a string."""
    words: list[str] = []
    for index, piece in enumerate(_HAS.split(text)):
        if index % 2 == 0:
            words += map(_checked_word, re.findall(r"[\w.]+|[<>=!]=|\S", _plain(piece)))
            continue
        if words and words[-1] not in ("and", "or", "not", "("):
            raise GrundyError('needs "and", "or" or "not" before has')
        name = piece.strip().translate(_SUBSCRIPTS)
        pattern_of(name)  # refuses a bad graph before any input is read
        words.append(repr(f"has({name})"))
    return words


def _checked_word(word: str) -> str:
    """Return a word of a condition as Python spells it, or refuse it."""
    if word.isascii() and word.isdigit():
        if len(word) > _MOST_DIGITS:
            raise GrundyError(f"has a number of over {_MOST_DIGITS} digits")
        return str(int(word))
    if word == "=":
        return "=="
    if word not in _WORDS:
        raise _misplaced(word)
    return word


def _condition(node: ast.expr) -> Condition:
    match node:
        case ast.Constant(str(name)):
            return Comparison({(name,): 1}, _SIGNS[ast.Gt])
        case ast.BoolOp(operator, parts):
            return Junction(list(map(_condition, parts)), needs_all=isinstance(operator, ast.And))
        case ast.UnaryOp(ast.Not(), part):
            return _condition(part).negated()
        case ast.Compare(first, operators, others):  # perhaps a chain, as in "3 < plain <= 5"
            sides = itertools.pairwise(map(_polynomial, [first, *others]))
            comparisons: list[Condition] = [
                Comparison(_sum(left, right, -1), _SIGNS[type(operator)])
                for (left, right), operator in zip(sides, operators, strict=True)
            ]
            return Junction(comparisons, needs_all=True)
    raise GrundyError("compares nothing: use <, <=, ==, !=, >= or >")


def _polynomial(node: ast.expr) -> Polynomial:
    match node:
        case ast.Constant(int(number)):
            return {(): number}
        case ast.Name(name):
            return {(name,): 1}
        case ast.UnaryOp(ast.UAdd() | ast.USub() as prefix, term):
            return _sum({}, _polynomial(term), -1 if isinstance(prefix, ast.USub) else 1)
        case ast.BinOp(left, ast.Mult(), right):
            return _product(_polynomial(left), _polynomial(right))
        case ast.BinOp(left, sign, right):
            return _sum(
                _polynomial(left), _polynomial(right), -1 if isinstance(sign, ast.Sub) else 1
            )
        case ast.Call() | ast.Tuple():
            raise _misplaced("(")
    raise GrundyError("has a comparison where a number must stand")


def _misplaced(token: str) -> GrundyError:
    if token == "has":
        return GrundyError("needs a graph in parentheses after has, as in has(C4)")
    allowed = f"sums, differences and products of whole numbers and of {', '.join(NAMES)}"
    hint = suggestion(token, NAMES) if token not in NAMES else ""
    return GrundyError(f"cannot have {excerpt(token)} there: it compares {allowed}{hint}")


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
