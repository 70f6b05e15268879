"""One term of the equation, or one definition under it."""

from collections.abc import Iterable
from dataclasses import dataclass

from layouts.wording import MINUS, number


@dataclass(frozen=True)
class Term:
    name: str
    # TeX, with the scenario's numbers.
    numbers: str
    # One line of plain text.
    meaning: str
    # The dotted paths of its parameters. A path stands for all those under it too.
    parameters: Iterable[str]
    # TeX, in symbols. A definition has none, since it is no part of the equation itself.
    symbols: str = ""


def tex(value: float) -> str:
    return number(value, 4).replace(MINUS, "-").replace(",", "{,}")


def plus(value: float) -> str:
    """A number added to what goes before it. Nothing if it is 0."""
    return f"{'+' if value > 0 else '-'} {tex(abs(value))}" if value else ""


def bracketed(symbol: str, added: float) -> str:
    """Such as (S_g + 1.2), or S_g alone."""
    return f"({symbol} {plus(added)})" if added else symbol


def stacked(*lines: str) -> str:
    return r"\begin{array}{l}" + r" \\ ".join(lines) + r"\end{array}"
