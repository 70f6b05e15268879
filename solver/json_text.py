"""Reads JSON that a user supplied, within limits and with messages that point at the line."""

import json
import re
from typing import Any

from solver.errors import InputError
from solver.text import decode

MAX_JSON_BYTES = 2_000_000
MAX_JSON_DEPTH = 20

_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


def read_json(content: bytes | str, limit: int = MAX_JSON_BYTES) -> Any:
    if len(content) > limit:
        raise InputError(f"This is over the limit of {limit // 10**6} MB of JSON.")
    text = decode(content) if isinstance(content, bytes) else content.lstrip("\ufeff")
    if not text.strip():
        raise InputError("This is empty. A scenario is a JSON object: the shortest is {}.")
    _check_depth(text)
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise InputError(
            f"This is not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}. "
            "Look there for a missing or extra comma, quote or bracket."
        ) from None


def _check_depth(text: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        first = text[token.start()]
        depth += (first in "[{") - (first in "]}")
        if depth > MAX_JSON_DEPTH:
            raise InputError(f"This JSON is nested deeper than the limit of {MAX_JSON_DEPTH} levels.")


def _integer(digits: str) -> int | float:
    # Python refuses to convert very long integers; as floats they fail validation by name.
    return int(digits) if len(digits) < 18 else float(digits)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    section: dict[str, Any] = {}
    for key, value in pairs:
        if key in section:
            raise InputError(f"The key {key[:40]!r} is given twice in one object: remove one.")
        section[key] = value
    return section
