"""Kinds of claim that the paper makes of more than one figure."""

from collections.abc import Sequence
from itertools import combinations, pairwise

import numpy as np

from layouts.paper.claims.evidence import MOST, Reading, Verdict, everywhere, shares
from layouts.wording import money, whole


def free_gas_is_burnt(panel: Reading) -> Verdict:
    share = panel.share(MOST)
    return Verdict(
        "When gas costs nothing, the plant burns the most it may in every state.",
        everywhere(share),
        f"It does so on {shares(share)} of panel (a).",
    )


def alike(claim: str, panels: Sequence[Reading], subject: str = "The surfaces") -> Verdict:
    least = min(first.likeness(second) for first, second in combinations(panels, 2))
    bound = " or more" * (len(panels) > 2)
    return Verdict(claim, everywhere(least), f"{subject} correlate at {least:.3f}{bound}.")


def each_lower(claim: str, panels: Sequence[Reading]) -> Verdict:
    drops = np.array([first.at.value - second.at.value for first, second in pairwise(panels)])
    share = float(np.mean(drops > 0))
    return Verdict(
        claim,
        everywhere(share),
        f"That is so on {shares(share)} of the area, and the mean gap is {money(drops.mean(), 3)} USD.",
    )


def fuel_span(panel: Reading) -> str:
    return f"from {whole(panel.at.burn.min())} to {whole(panel.at.burn.max())} MMBtu/h"
