"""Figures 9 to 15."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from layouts.paper.claims.common import alike, each_lower, free_gas_is_burnt, fuel_span
from layouts.paper.claims.evidence import (
    COLD_AND_CHEAP,
    LEAST,
    MOST,
    Evidence,
    Reading,
    Verdict,
    everywhere,
    shares,
    wholes,
)


def _by_gas_price(number: int, figure: Evidence) -> Iterator[Verdict]:
    panels = figure(number)
    yield free_gas_is_burnt(panels[0])
    yield _fuller(
        "At any other gas price, the region of full burn is larger in regime 0 than in regime 1.",
        ("Figure 9 (b) to (d)", figure(9)[1:]),
        ("Figure 10", figure(10)[1:]),
    )
    idle = panels[-1].share(LEAST, COLD_AND_CHEAP)
    yield Verdict(
        "With very dear gas and cheap power, a cold plant stops burning.",
        everywhere(idle),
        f"Below 300 °C, with power at 15 USD/MWh or less, it burns the least on {shares(idle)} of panel (d).",
    )
    yield _fuller(
        "The plant is run more warily than when there is only one regime.",
        ("Figure 4 (b) to (d)", figure(4)[1:]),
        ("this figure", panels[1:]),
    )


def _figure_11(figure: Evidence) -> Iterator[Verdict]:
    yield alike("The two regimes' surfaces have a like shape.", figure(11))
    yield from _lower_in_downturn(11, figure)


def _figure_12(figure: Evidence) -> Iterator[Verdict]:
    panels = figure(12)
    normal, downturn = np.reshape([panel.at.burn.mean() for panel in panels], (2, 3))
    yield Verdict(
        "A running plant burns more warily in regime 1.",
        bool(np.all(downturn[1:] < normal[1:])),
        f"At 320 and 600 °C it averages {wholes(*downturn[1:])} MMBtu/h, against {wholes(*normal[1:])} in regime 0.",
    )
    cold = panels[::3]
    moves = [np.ptp(panel.at.burn, axis=1).max() for panel in cold]
    yield Verdict(
        "A cold plant makes no power, so the power price has no effect on its fuel rate.",
        all(panel.is_flat(axis=1) for panel in cold),
        f"Along the power axis it moves by up to {wholes(*moves)} MMBtu/h in panels (a) and (d).",
    )
    yield Verdict(
        "At 20 °C the plant burns more readily in regime 1, where gas is cheaper.",
        bool(downturn[0] > normal[0]),
        f"It averages {wholes(downturn[0])} MMBtu/h there, against {wholes(normal[0])} in regime 0.",
    )
    yield Verdict(
        "With two regimes, the surface at 20 °C is not flat.",
        not any(panel.is_flat() for panel in cold),
        f"It runs {fuel_span(cold[0])} in panel (a), and {fuel_span(cold[1])} in (d).",
    )


def _figure_13(figure: Evidence) -> Iterator[Verdict]:
    panels = figure(13)
    normal, downturn = panels[:3], panels[3:]
    yield _fuller(
        "Burning is less attractive than when there is only one regime.",
        ("Figure 6 (a) to (c)", figure(6)[:3]),
        ("this figure", panels),
    )
    low, high = (normal[index].agreement(downturn[index]) for index in (0, 2))
    yield Verdict(
        "When power is very cheap or very dear, the two regimes look almost the same.",
        everywhere(min(low, high)),
        f"Their fuel regions agree on {shares(low)} of the area with power at 0, and {shares(high)} at 150 USD/MWh.",
    )
    before, after = normal[1].share(LEAST), downturn[1].share(LEAST)
    yield Verdict(
        "At a middling power price, the region of least fuel is larger in regime 1.",
        after > before,
        f"It covers {shares(after)} of panel (e), and {shares(before)} of (b).",
    )


def _lower_in_downturn(number: int, figure: Evidence) -> Iterator[Verdict]:
    yield each_lower("The plant is worth less in regime 1, the downturn, in every state.", figure(number))


def _fuller(claim: str, larger: tuple[str, list[Reading]], smaller: tuple[str, list[Reading]]) -> Verdict:
    """Each side is a name and its panels. The first must have more full burn, panel by panel in each regime."""
    first, second = ([panel.share(MOST) for panel in panels] for _, panels in (larger, smaller))
    return Verdict(
        claim,
        bool(np.all(np.greater(first, np.reshape(second, (-1, len(first)))))),
        f"Full burn covers {shares(*first)} of {larger[0]}, and {shares(*second)} of {smaller[0]}.",
    )


CLAIMS: dict[int, Callable[[Evidence], Iterator[Verdict]]] = {
    9: partial(_by_gas_price, 9),
    10: partial(_by_gas_price, 10),
    11: _figure_11,
    12: _figure_12,
    13: _figure_13,
    14: partial(_lower_in_downturn, 14),
    15: partial(_lower_in_downturn, 15),
}
