"""Plain sentences on what a fit left out, fell back on, or could not tell."""

from collections.abc import Iterator

import pandas as pd

from solver.history.fitting.comparison import Comparison
from solver.history.fitting.extremes import Episode
from solver.history.fitting.market_fit import MarketFit, RegimeFit
from solver.history.fitting.price import LEAST_SPIKES, PriceFit
from solver.history.fitting.window import WEEK
from solver.text import counted

_RECENT = 2 * WEEK
_FAR = 0.25
_FAR_SPREAD = 0.1
_CLEAR = 0.99


def window_notes(prices: pd.DataFrame, kept: pd.DataFrame, episodes: tuple[Episode, ...]) -> Iterator[str]:
    if missing := int(prices["power"].isna().sum()):
        yield f"The window has {counted(missing, 'hour')} without prices, which the fit skips."
    for episode in episodes:
        fate = "left out of the fit" if episode.left_out else "kept in the fit, and enlarges its spikes"
        yield (
            f"An extreme episode, {episode.first_day} to {episode.last_day}, is {fate}: power averaged "
            f"{_shown(episode.mean_power)} and reached {_shown(episode.peak_power)}, and gas reached "
            f"{_shown(episode.peak_gas)}."
        )
    if any(episode.left_out for episode in episodes):
        yield (
            f"Power averaged {_shown(prices['power'].mean())} with what is left out and "
            f"{_shown(kept['power'].mean())} without. The window cannot tell how often such days come, and the "
            "scenario's value leaves them out."
        )
    power = kept["power"].dropna()
    recent, whole = power.iloc[-_RECENT:].mean(), power.mean()
    if abs(recent - whole) > _FAR * abs(whole):
        yield (
            f"Power averaged {_shown(recent)} in the last two weeks and {_shown(whole)} over the window, "
            "which is what the scenario reverts to. For the days ahead, fit a shorter window or use a "
            "forward curve."
        )


def market_notes(market: MarketFit) -> Iterator[str]:
    several = len(market.regimes) > 1
    if market.why_one_regime:
        yield f"One regime is fitted: {market.why_one_regime}."
    first = market.regimes[0]
    for name, fit in (("Power", first.power), ("Gas", first.gas)):
        if fit.mixture and fit.steps.usual > 1:
            yield (
                f"{name} changes about every {fit.steps.usual} hours, so it is fitted to its "
                f"{counted(len(fit.steps), 'change')} and has no daily shape."
            )
    if market.gas_is_shared:
        yield "Gas is the same in both regimes: it is not seen to settle at a level of its own in each."
        yield from _price_notes(first.gas, "Gas")
    for regime in market.regimes:
        where = f" in “{regime.name}”" if several else ""
        yield from _price_notes(regime.power, f"Power{where}")
        if not market.gas_is_shared:
            yield from _price_notes(regime.gas, f"Gas{where}")
        yield from _joint_notes(regime, where)
        if several and round(regime.switches) < 3:
            yield (f"“{regime.name}” ended {counted(round(regime.switches), 'time')}, so its switch rate is a guess.")


def comparison_notes(comparison: Comparison) -> Iterator[str]:
    real, model = comparison.real, comparison.simulated
    if abs(model.power_std - real.power_std) > _FAR * real.power_std + 1e-3 * abs(real.power_mean):
        yield (
            f"The model's power price has a standard deviation of {_shown(model.power_std)}, and the real "
            f"one {_shown(real.power_std)}. Another window or number of regimes may fit better."
        )
    if abs(model.positive_spark_spread - real.positive_spark_spread) > max(
        _FAR_SPREAD * real.positive_spark_spread, 0.01 * abs(real.power_mean)
    ):
        side = "overstate" if model.positive_spark_spread > real.positive_spark_spread else "understate"
        yield (
            f"A plant that ran only when it paid would earn {_shown(model.positive_spark_spread)} an hour on "
            f"each MW in the model, and {_shown(real.positive_spark_spread)} on the real prices. The "
            f"scenario may {side} what flexibility is worth."
        )
    if model.negative_share > 2 * real.negative_share + 0.01:
        yield (
            f"Power is negative in {model.negative_share:.1%} of simulated hours and "
            f"{real.negative_share:.1%} of real ones: the model's noise does not shrink as the price falls."
        )


def _price_notes(fit: PriceFit, subject: str) -> Iterator[str]:
    if fit.mixture is None or not fit.volatility:
        yield (f"{subject} hardly moves but for its shape, so it has no noise or spikes, and its reversion is assumed.")
        return
    if fit.reversion.too_fast_to_see:
        yield (
            f"{subject} forgets a shock before its next observation. Its reversion is at least the one "
            "given, and its volatility and spikes only match the spread of its prices."
        )
    elif not fit.reversion.identified:
        yield (f"{subject} cannot be told from a random walk in this window, so its level and reversion are rough.")
    if not fit.spikes.rate:
        rises = fit.count(fit.rises)
        why = f"{counted(rises, 'sharp rise')}, too few" if rises < LEAST_SPIKES else "no rises distinct enough"
        yield f"{subject} shows {why} to fit spikes to. All its moves count as volatility."
    elif (falls := fit.count(fit.falls > _CLEAR)) >= LEAST_SPIKES:
        yield (f"{subject} has {falls:,} sharp falls. The model has none: they enlarge its spikes or its volatility.")


def _joint_notes(regime: RegimeFit, where: str) -> Iterator[str]:
    noise, joint = regime.correlation, regime.joint
    if not noise.identified:
        measured = f"{noise.measured:.2f} ± {noise.error:.2f} from " if noise.measured else ""
        yield (
            f"The correlation{where} cannot be told from 0 ({measured}{counted(noise.pairs, 'pair')}), and is set to 0."
        )
    seen = f"{counted(joint.together, 'time')}, where chance gives {joint.by_chance:.1f}"
    if joint.theta:
        yield (f"Power and gas{where} spiked together {seen}. Clayton's copula is fitted; a skew is not identified.")
    elif regime.power.spikes.rate and regime.gas.spikes.rate:
        yield (f"Power and gas{where} spiked together {seen}. That identifies no copula, so spikes are independent.")
    else:
        yield f"No copula is fitted{where}, because that takes spikes in both prices."


def _shown(price: float) -> str:
    return f"{price:,.0f}" if abs(price) >= 100 else f"{price:.2f}"
