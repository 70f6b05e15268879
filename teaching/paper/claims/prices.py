"""Figure 1, which shows market data. Stoker can only simulate its like."""

from solver.arrays import Floats
from solver.model.prices import Regime
from teaching.paper.verdict import Outcome, Verdict


def prices_spike(regime: Regime, power: Floats, gas: Floats) -> Verdict:
    """`power` and `gas` are one simulated path, in USD/MWh and USD/MMBtu."""
    power_peak, gas_peak = (price.level + price.amplitude for price in (regime.power, regime.gas))
    return Verdict(
        "Real spot prices spike and fall back, and a valuation must allow for that.",
        Outcome.UNTESTED,
        f"Simulated prices cannot test this. On this path power reaches {power.max():.1f} USD/MWh against a "
        f"daily peak of {power_peak:.1f}, and gas {gas.max():.1f} USD/MMBtu against {gas_peak:.1f}.",
    )
