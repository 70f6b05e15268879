"""What the paper says of each figure, and whether a solution bears it out."""

from teaching.paper.claims import fixed_gas, one_regime, two_regimes
from teaching.paper.surface import Figures
from teaching.paper.verdict import Verdict

_CLAIMS = fixed_gas.CLAIMS | one_regime.CLAIMS | two_regimes.CLAIMS


def judge(number: int, figures: Figures) -> list[Verdict]:
    """A verdict on each claim about the paper's Figure `number`, from 2 to 15."""
    return list(_CLAIMS[number](figures))
