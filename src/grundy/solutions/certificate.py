"""Define a certificate as users hold it, and its JSON form."""

import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

from grundy import checker
from grundy.errors import GrundyError, InvalidSolutionError
from grundy.io.json_text import parse_json, stored_label
from grundy.io.stored import check_format_version, converted


@dataclass(frozen=True, kw_only=True, repr=False)
class Certificate:
    """An order, and a proof of an upper bound that `verify` or `grundy.checker` can check.

    Until then its fields are only claims.

    Attributes
    ----------
    order, num_colors
        Both are None if it is about the upper bound alone.
    proof
        The tree of steps that docs/reference/proofs.md describes.
    check_seconds
        About how long the check takes, if that is known.

    Examples
    --------
    >>> import grundy
    >>> path = [(1, 2), (2, 3), (3, 4)]
    >>> text = grundy.certify(path, grundy.solve(path)).to_json()
    >>> print(grundy.verify(path, Certificate.from_json(text)))
    the Grundy number is 3
    """

    connected: bool
    upper_bound: int
    proof: Mapping[str, Any]
    num_colors: int | None = None
    order: list[Hashable] | None = None
    check_seconds: float | None = None

    def __repr__(self) -> str:
        return f"<Certificate that {claim_of(self)}>"

    def to_json(self) -> str:
        """Return the certificate as one line of JSON, as `solve --certificate` writes it."""
        return json.dumps(to_document(self), separators=(",", ":"))

    @staticmethod
    def from_json(text: str) -> "Certificate":
        """Return the certificate that `to_json` wrote, in this release or an earlier one."""
        return from_document(parse_json(text))


def claim_of(certificate: Certificate) -> str:
    bounds = certificate.num_colors, certificate.upper_bound
    return str(checker.Proved(certificate.connected, *bounds))


def is_certificate(document: Any) -> bool:
    """Return whether a JSON document is a certificate.

    A coloring may have vertices named "type" or "proof", but it gives them numbers.
    """
    if not isinstance(document, dict):
        return False
    return document.get("type") == "certificate" or isinstance(document.get("proof"), dict)


def to_document(certificate: Certificate) -> dict[str, Any]:
    names = "connected", "num_colors", "upper_bound", "check_seconds", "order", "proof"
    fields = {name: getattr(certificate, name) for name in names}
    given = {name: value for name, value in fields.items() if value is not None}
    return {"format_version": checker.FORMAT_VERSION, "type": "certificate", **given}


def from_document(document: Any) -> Certificate:
    try:
        check_format_version(document, checker.FORMAT_VERSION)
        if isinstance(order := document.get("order"), list):
            document = document | {"order": [stored_label(label) for label in order]}
        certificate = converted(document, Certificate)
    except GrundyError as error:
        raise InvalidSolutionError(str(error)) from None
    if (certificate.order is None) != (certificate.num_colors is None):
        raise InvalidSolutionError('a certificate has both "order" and "num_colors", or neither')
    return certificate
