"""Numbers as people and spreadsheets spell them."""

import math
import re
import unicodedata
from collections.abc import Iterable

import numpy as np
import pandas as pd

from marketdata.reading.options import Question
from marketdata.reading.report import Report
from marketdata.reading.units import is_money
from solver.text import quoted

_MISSING = {"", "na", "n/a", "n/e", "n.a", "n/d", "nd", "nan", "null", "none", "nil", "missing", "k.a"}
_LARGEST_PRICE = 1e9
_NO_NUMBER = (math.nan, math.nan)

_PARTS = re.compile(r"([^\d.,]*)([.,]?\d[\d.,' ]*?(?:[eE][+-]?\d{1,3})?)([^\d.,' ]\D*| \D+)?", re.A)
_WITH_POINT = re.compile(r"(?:[1-9]\d{0,2}(?:[,' ]\d{3})+|\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?")
_SWAP_MARKS = str.maketrans(".,", ",.")
_NO_GROUPING = str.maketrans("", "", ",' ")
_PLAIN_SIGNS = str.maketrans("−–’", "--'")


def is_missing(text: str) -> bool:
    """Whether the cell is blank or a mark for "no value", such as -, ., n/a or #N/A."""
    if text[-1:].isdigit():
        return False
    return text.startswith("#") or text.strip("-–—.:?* ").lower() in _MISSING


def _with_point(digits: str) -> float:
    return float(digits.translate(_NO_GROUPING)) if _WITH_POINT.fullmatch(digits) else math.nan


def _readings(text: str) -> tuple[float, float]:
    """The value if the decimal mark is a point, and if it is a comma; NaN where it cannot be."""
    if len(text) > 60:
        return _NO_NUMBER
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_PLAIN_SIGNS)
    if not (match := _PARTS.fullmatch(text)):
        return _NO_NUMBER
    before, digits, after = match.groups("")
    around = before + after
    if (money := around.strip("+-() ")) and not is_money(money):
        return _NO_NUMBER
    sign = -1 if "-" in around or ("(" in before and ")" in after) else 1
    return sign * _with_point(digits), sign * _with_point(digits.translate(_SWAP_MARKS))


def is_number(text: str) -> bool:
    return not all(map(math.isnan, _readings(text)))


def _marks_shown(texts: Iterable[str]) -> set[str]:
    readings = {tuple(map(math.isnan, _readings(text))) for text in texts}
    return {mark for mark, sign in (("point", (False, True)), ("comma", (True, False))) if sign in readings}


def _settle_mark(example: str, shown: set[str], separator: str, report: Report) -> str:
    if len(shown) == 1:
        return shown.pop()
    usual = {",": ("point", "."), ";": ("comma", ",")}.get(separator)
    if not shown and usual and usual[1] in example:
        report.note(f"The {usual[0]} in numbers such as {quoted(example)} is read as the decimal mark.")
        return usual[0]
    question = f"The mark in {quoted(example)} could set off decimals or thousands. Which is the decimal mark?"
    raise Question("decimal_mark", question, ("point", "comma"))


def read_numbers(
    cells: pd.Series, mark: str | None, neighbours: Iterable[str], separator: str, report: Report
) -> np.ndarray:
    """The cells' values, NaN where there is none.

    Only a number like 1.234 needs the decimal mark. The other cells settle it, or failing them `neighbours`,
    cells of other series.
    """
    codes, texts = pd.factorize(cells.to_numpy())
    readings = np.array([_readings(text) for text in texts])
    point, comma = readings[:, 0], readings[:, 1]
    if mark is not None:
        values = point if mark == "point" else comma
    else:
        values = np.where(np.isnan(point), comma, point)
        unsure = (point != comma) & ~np.isnan(point) & ~np.isnan(comma)
        if unsure.any():
            shown = _marks_shown(texts) or _marks_shown(neighbours)
            if _settle_mark(texts[unsure][0], shown, separator, report) == "comma":
                values = np.where(unsure, comma, values)
    return np.where(np.abs(values) <= _LARGEST_PRICE, values, np.nan)[codes]
