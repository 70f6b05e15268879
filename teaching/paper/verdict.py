"""A verdict on one of the paper's claims, and the one rule by which all are reached."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

_NEARLY_ALL = 0.95
_HALF = 0.5
_SIMILAR = 0.9
_RELATED = 0.7
RULE = (
    f"A claim about an area holds if it is true of {_NEARLY_ALL:.0%} of it, and partly if of half. “No effect” holds "
    f"if {_NEARLY_ALL:.0%} of the effect is gone, and partly if half is. Like shapes correlate at {_SIMILAR}, or "
    f"partly at {_RELATED}. A claim of several parts holds partly if only some do."
)


class Outcome(Enum):
    HOLDS = "Holds"
    PARTLY = "Partly"
    FAILS = "Does not hold"
    UNTESTED = "Not tested"


@dataclass(frozen=True)
class Verdict:
    # What the paper says, in our words, no more strongly than it does.
    claim: str
    outcome: Outcome
    evidence: str


def by_share(share: float) -> Outcome:
    """For a claim that is true of `share` of an area or an effect, from 0 to 1."""
    return _graded(share, holds=_NEARLY_ALL, partly=_HALF)


def by_correlation(correlation: float) -> Outcome:
    """For a claim that two surfaces have a like shape."""
    return _graded(correlation, holds=_SIMILAR, partly=_RELATED)


def by_parts(*parts: Outcome | bool) -> Outcome:
    """For a claim of one or more parts, each an outcome or simply true or false."""
    outcomes = {part if isinstance(part, Outcome) else Outcome.HOLDS if part else Outcome.FAILS for part in parts}
    return outcomes.pop() if len(outcomes) == 1 else Outcome.PARTLY


def is_most(share: float) -> bool:
    return share > _HALF


def _graded(measure: float, *, holds: float, partly: float) -> Outcome:
    return Outcome.HOLDS if measure >= holds else Outcome.PARTLY if measure >= partly else Outcome.FAILS


def shares(*parts: float) -> str:
    return _listed(f"{part:.1%}".replace(".0%", "%") for part in parts)


def wholes(*numbers: float) -> str:
    return _listed(f"{round(number):,}".replace("-", "−") for number in numbers)


def _listed(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
