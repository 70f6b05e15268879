"""Kinds of claim that the paper makes of more than one figure."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, pairwise

import numpy as np

from teaching.paper.surface import MOST, Figures, Surface
from teaching.paper.verdict import Verdict, by_correlation, by_parts, by_share, is_most, shares, wholes

# By the figure's number.
Claims = dict[int, Callable[[Figures], Iterator[Verdict]]]


def free_gas_is_burnt(panel: Surface) -> Verdict:
    share = panel.share(MOST)
    return Verdict(
        "When gas costs nothing, the plant burns the most it may in every state.",
        by_share(share),
        f"It does so on {shares(share)} of panel (a).",
    )


def alike(claim: str, panels: Sequence[Surface], subject: str = "The surfaces") -> Verdict:
    least = min(first.correlation(second) for first, second in combinations(panels, 2))
    bound = " or more" if len(panels) > 2 else ""
    return Verdict(claim, by_correlation(least), f"{subject} correlate at {least:.3f}{bound}.")


def shifted(claim: str, falling: Sequence[Surface]) -> Verdict:
    """A shift is of the surface as a whole: the paper never says that every state moves."""
    drops = np.array([first.at.value - second.at.value for first, second in pairwise(falling)])
    share = float(np.mean(drops > 0))
    return Verdict(
        claim,
        by_parts(drops.mean() > 0, is_most(share)),
        f"It shifts by {wholes(round(drops.mean(), -2))} USD on average, and that way on {shares(share)} of the area.",
    )


def fuel_span(panel: Surface) -> str:
    return f"from {wholes(panel.at.burn.min())} to {wholes(panel.at.burn.max())} MMBtu/h"
