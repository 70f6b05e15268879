"""What the paper says of each figure, and whether a solution bears it out."""

from layouts.paper.claims import fixed_gas, one_regime, two_regimes

CLAIMS = fixed_gas.CLAIMS | one_regime.CLAIMS | two_regimes.CLAIMS
