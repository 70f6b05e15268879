"""The best fuel rate, in closed form.

The steady temperature L̄(c) is a parabola with its peak at b2. So wherever the boiler chooses c, it maximises

    −concavity × (c − b2)² − price × c

where the concavity is b1 times the worth of a degree more of L̄. In the HJB equation that worth is η V_L.
"""

from typing import Any

import numpy as np

from solver.compiled import kernel


@kernel
def best_fuel(least: Any, most: Any, concavity: Any, price: Any, b2: Any) -> Any:
    """The best rate from `least` to `most`. It has no branch and keeps float32, so loops around it vectorise."""
    at_the_peak = min(max(b2 - price / (concavity + concavity), least), most)
    # Where heat is worth nothing the objective is convex, and the better end wins.
    better_end = most if concavity * (b2 + b2 - least - most) > price else least
    return at_the_peak if concavity > np.float32(0) else better_end
