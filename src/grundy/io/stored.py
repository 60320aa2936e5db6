"""Check the JSON documents that we store: their format version, and the types of their fields."""

from typing import Any, TypedDict, TypeVar

from grundy.errors import GrundyError, excerpt

Schema = TypeVar("Schema")


class _Versioned(TypedDict):
    format_version: int


def converted(document: Any, schema: type[Schema]) -> Schema:
    """Return parsed JSON as a dataclass or a TypedDict, without the fields that this lacks."""
    import msgspec  # which a solve does not need

    try:
        return msgspec.convert(document, schema)
    except msgspec.ValidationError as error:
        cause = str(error).replace("`$.", "`").replace("`", '"')
        raise GrundyError(cause[0].lower() + cause[1:]) from None


def check_format_version(document: Any, newest: int) -> None:
    version = converted(document, _Versioned)["format_version"]
    if not 1 <= version <= newest:
        raise GrundyError(
            f"format version {excerpt(version)} is unknown to this release: upgrade grundy"
        )
