"""Plain sentences on a fit: caveats, which travel with the scenario, and details, which stay with the fit."""

from collections.abc import Iterator

import numpy as np

from solver.history.fitting.comparison import LEFT_OUT, Comparison
from solver.history.fitting.extremes import Episode
from solver.history.fitting.market_fit import MarketFit
from solver.history.fitting.matching import PriceFit
from solver.history.fitting.pass_through import USUAL
from solver.history.fitting.regimes import LEAST_SWITCHES
from solver.history.fitting.trust import Earnings
from solver.history.fitting.window import WEEK
from solver.model.scenario import Scenario
from solver.text import counted

_RECENT = 2 * WEEK
# A difference of more than this share is worth a sentence.
_FAR = 0.25
_FEW = 5
# Hours below zero are worth a sentence if one side has twice the other's share, and this much more.
_NEGATIVE_SHARE = 0.01


def trust_notes(owner: Scenario, in_sample: Earnings, out_of_sample: Earnings | None) -> Iterator[str]:
    """The first is short, for pages show it alone. The rest name the plant, for the scenario may be given another."""
    plant = owner.plant
    named = f"a {plant.kind} of {plant.max_output:,.4g} MW at {plant.full_load_heat_rate:.3g} MMBtu/MWh"
    yield f"Fitted to prices of {in_sample.first_day} to {in_sample.last_day}. The ± leaves the fit's error out."
    yield f"In sample, with perfect foresight, {named} earns {_beside(in_sample)}."
    if out_of_sample:
        yield (
            f"Out of sample, with a fit to the days before {out_of_sample.first_day} judged on the rest, it earns "
            f"{_beside(out_of_sample)}."
        )
    else:
        yield "The window is too short to check out of sample."


def _beside(earned: Earnings) -> str:
    if earned.ratio is None:
        return f"{max(earned.fitted, 0):,.0f} on fitted paths, and nothing on the real prices"
    return f"{earned.ratio:,.2f} times as much on fitted paths as on the real prices"


def caveats(market: MarketFit, comparison: Comparison, episodes: tuple[Episode, ...]) -> Iterator[str]:
    """What could make a value in this market mislead."""
    power = comparison.power[comparison.regimes != LEFT_OUT]
    yield from _episode_notes(episodes, comparison)
    recent = power[-_RECENT:].mean()
    if abs(recent - power.mean()) > _FAR * abs(power.mean()):
        yield (
            f"Power averaged {_shown(recent)} in the last two weeks and {_shown(power.mean())} over the window, "
            "which is what the scenario reverts to. For the days ahead, fit a shorter window or use a forward curve."
        )
    if not market.pass_through.identified:
        yield (
            f"Gas moved too little to show how power follows it, so the pass-through leans on a usual {USUAL:g} "
            "MMBtu/MWh."
        )
    yield from _few_spikes(market.power, comparison)
    if len(market.names) > 1 and (switches := market.regimes.switches.sum()) < 2 * LEAST_SWITCHES:
        yield f"The regime changed {counted(switches, 'time')}, so the switch rates are rough."
    real = comparison.real.negative_share
    model = comparison.simulated.negative_share
    if max(real, model) > 2 * min(real, model) + _NEGATIVE_SHARE:
        yield (
            f"Power is negative in {model:.1%} of fitted hours and {real:.1%} of real ones. "
            "The fit follows the dear hours, which pay a plant, more closely than the cheap ones."
        )


def _episode_notes(episodes: tuple[Episode, ...], comparison: Comparison) -> Iterator[str]:
    for episode in episodes:
        fate = "left out of the fit" if episode.left_out else "kept in the fit, and enlarges its spikes"
        yield (
            f"An extreme episode, {episode.first_day} to {episode.last_day}, is {fate}: power averaged "
            f"{_shown(episode.mean_power)} and reached {_shown(episode.peak_power)}, and gas reached "
            f"{_shown(episode.peak_gas)}."
        )
    if any(episode.left_out for episode in episodes):
        yield (
            f"Power averaged {_shown(float(np.nanmean(comparison.power)))} with what is left out and "
            f"{_shown(comparison.real.power_mean)} without. The window cannot tell how often such days come, and the "
            "scenario's value leaves them out."
        )


def _few_spikes(power: PriceFit, comparison: Comparison) -> Iterator[str]:
    observed = power.observed
    if any(one.jump_rate for one in power.dynamics) and (rises := observed.rises.sum()) < _FEW:
        row = observed.steps.end[observed.shocks.argmax()]
        yield (
            f"Power's spikes rest on {counted(rises, 'sharp rise')}, so their rate and size are rough. The largest "
            f"reached {_shown(comparison.power[row])} at {str(comparison.times[row]).replace('T', ' ')}."
        )


def details(market: MarketFit, comparison: Comparison) -> Iterator[str]:
    if missing := int(np.isnan(comparison.power).sum()):
        yield f"The window has {counted(missing, 'hour')} without prices, which the fit skips."
    if market.regimes.why_one:
        yield f"One regime is fitted: {market.regimes.why_one}."
    several = len(market.names) > 1
    if several:
        yield "The regimes are found in the power price. Gas is the same in both."
    for name, fit in (("Power", market.power), ("Gas", market.gas)):
        steps = fit.observed.steps
        if fit.observed.moves and not steps.hourly:
            yield (
                f"{name} changes about every {steps.usual} hours, so it is fitted to its "
                f"{counted(len(steps), 'change')} and has no daily shape."
            )
    yield from _price_details(market.gas, 0, "Gas")
    for index, name in enumerate(market.names):
        where = f" in “{name}”" if several else ""
        yield from _price_details(market.power, index, f"Power{where}")
        yield from _dependence_details(market, index, where)


def _price_details(fit: PriceFit, regime: int, subject: str) -> Iterator[str]:
    observed = fit.observed
    if not observed.moves:
        yield f"{subject} hardly moves but for its shape, so it has no noise or spikes, and its reversion is idle."
        return
    if fit.reverts_at_the_limit(regime):
        yield f"{subject} forgets a shock about as soon as it is observed, so its reversion is at the fit's limit."
    elif not fit.shows_reversion(regime):
        yield f"{subject} has a reversion within two standard errors of 0, which is a random walk. Its level is rough."
    if not fit.dynamics[regime].jump_rate:
        yield f"{subject} shows no more sharp rises than noise would give, so it has no spikes."
    if (falls := observed.falls[observed.steps_in[regime]].sum()) >= _FEW:
        yield f"{subject} has {falls:,} sharp falls. The model has none: its spikes fade, and its noise is symmetric."


def _dependence_details(market: MarketFit, regime: int, where: str) -> Iterator[str]:
    noise = market.correlations[regime]
    if not noise.identified:
        measured = f"{noise.measured:.2f} ± {noise.error:.2f} from " if noise.measured else ""
        yield (
            f"The correlation{where} cannot be told from 0 ({measured}{counted(noise.pairs, 'pair')}), and is set to 0."
        )
    elif noise.value < 0 < market.pass_through.value:
        yield f"The correlation{where} is negative: power follows gas less at once than it does over weeks."
    joint = market.joint_spikes[regime]
    seen = f"{counted(joint.together, 'time')}, where chance gives {joint.by_chance:.1f}"
    if joint.theta:
        yield f"Power and gas{where} spiked together {seen}. Clayton's copula is fitted; a skew is not identified."
    elif market.power.dynamics[regime].jump_rate and market.gas.dynamics[0].jump_rate:
        yield f"Power and gas{where} spiked together {seen}. That identifies no copula, so spikes are independent."
    else:
        yield f"No copula is fitted{where}, because that takes spikes in both prices."


def _shown(price: float) -> str:
    return f"{price:,.0f}" if abs(price) >= 100 else f"{price:.2f}"
