"""Turns validation failures into messages that name the field and the mend."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from solver.errors import InputError

_SHOWN = 5
_KINDS = {
    "float_type": "a number, without quotes or units",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "date_type": "a date such as 2027-01-31",
    "date_from_datetime_parsing": "a date such as 2027-01-31",
    "date_from_datetime_inexact": "a date such as 2027-01-31",
    "string_type": "text in quotes",
    "string_unicode": "valid Unicode text",
    "tuple_type": "a list in [ ]",
    "model_type": "an object in { }",
    "model_attributes_type": "an object in { }",
}


class Conflict(ValueError):
    """Raised by a validator that compares fields, to blame one of them."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class FieldErrors(InputError):
    """`problems` maps each faulty field's dotted path to what is wrong with it."""

    def __init__(self, problems: dict[str, str]) -> None:
        lines = [f"{path or 'The scenario'} {message}." for path, message in problems.items()]
        rest = [f"({len(lines) - _SHOWN} more.)"] if len(lines) > _SHOWN else []
        super().__init__("\n".join(lines[:_SHOWN] + rest))
        self.problems = problems


def explain(error: ValidationError, model: type[BaseModel]) -> FieldErrors:
    problems = {}
    for detail in error.errors(include_url=False):
        path, section = _locate(detail["loc"], model)
        context = detail.get("ctx", {})
        if isinstance(context.get("error"), Conflict):
            path.append(context["error"].field)
        elif "discriminator" in context:
            path.append(context["discriminator"].strip("'"))
        problems[".".join(path)] = _message(detail, section)
    # A list whose items all failed is also reported as empty, which would mislead.
    parents = {path.rsplit(".", depth)[0] for path in problems for depth in range(1, path.count(".") + 1)}
    return FieldErrors({path: message for path, message in problems.items() if path not in parents})


def nearest(name: str, known: Collection[str]) -> str:
    """Advice for a name that is not among the known ones."""
    name = name.strip().lower()[:80]
    close = get_close_matches(name, list(known), n=1) or [one for one in known if name and one.startswith(name)]
    return f"did you mean {close[0]}" if close else f"choose from {', '.join(known)}"


def _locate(location: tuple[int | str, ...], model: type[BaseModel]) -> tuple[list[str], type[BaseModel]]:
    """The path as a file spells it, without pydantic's union tags, and the section that it ends in."""
    path: list[str] = []
    section, choices = model, [model]
    for part in location:
        if len(choices) > 1:
            choices = [c for c in choices if next(iter(c.model_fields.values())).default == part]
            continue
        path.append(_shorten(str(part)))
        if choices and isinstance(part, str):
            section = choices[0]
            field = section.model_fields.get(part)
            choices = _sections(field.annotation) if field else []
    return path, section


def _sections(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [section for argument in get_args(annotation) for section in _sections(argument)]


def _message(detail: Mapping[str, Any], section: type[BaseModel]) -> str:
    context, given = detail.get("ctx", {}), _shorten(repr(detail["input"]))
    match detail["type"]:
        case "extra_forbidden":
            return f"is not a known key here: {nearest(str(detail['loc'][-1]), section.model_fields)}"
        case "union_tag_invalid":
            known = context["expected_tags"].replace("'", "").split(", ")
            return f"cannot be {_shorten(context['tag'])}: {nearest(context['tag'], known)}"
        case "literal_error":
            return f"must be {context['expected']}, not {given}"
        case "greater_than_equal":
            return f"must be at least {context['ge']:g}, not {given}"
        case "less_than_equal":
            return f"must be at most {context['le']:g}, not {given}"
        case "missing" if isinstance(detail["loc"][-1], int):
            return "is missing: this list needs more entries"
        case "too_long" | "string_too_long":
            return f"is too long: the most is {context['max_length']}"
        case "missing" | "string_too_short":
            return "needs a value"
        case "value_error":
            return str(context["error"])
        case kind if kind in _KINDS:
            blank = detail["input"] in (None, "")
            return "needs a value" if blank else f"must be {_KINDS[kind]}, not {given}"
    return f"is not valid: {detail['msg']}"


def _shorten(text: str) -> str:
    printable = text.encode(errors="replace").decode()
    return printable if len(printable) <= 40 else printable[:39] + "…"
