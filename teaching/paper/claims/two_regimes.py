"""Figures 9 to 15."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle

import numpy as np

from teaching.paper.claims.common import Claims, alike, free_gas_is_burnt, fuel_span, shifted
from teaching.paper.surface import ALONG_X, COLD_AND_CHEAP, LEAST, MOST, Figures, Surface
from teaching.paper.verdict import Outcome, Verdict, by_parts, by_share, shares, wholes


def _by_gas_price(number: int, figures: Figures) -> Iterator[Verdict]:
    panels = figures(number)
    yield free_gas_is_burnt(panels[0])
    yield _more_full_burn(
        "At any other gas price, the region of full burn is larger in regime 0 than in regime 1.",
        ("Figure 9 (b) to (d)", figures(9)[1:]),
        ("Figure 10", figures(10)[1:]),
    )
    idle = panels[-1].share(LEAST, COLD_AND_CHEAP)
    yield Verdict(
        "With very dear gas and cheap power, a cold plant stops burning.",
        by_share(idle),
        f"Below 300 °C, with power at 15 USD/MWh or less, it burns the least on {shares(idle)} of panel (d).",
    )
    yield _more_full_burn(
        "The plant is run more warily than when there is only one regime.",
        ("Figure 4 (b) to (d)", figures(4)[1:]),
        ("this figure", panels[1:]),
    )


def _figure_11(figures: Figures) -> Iterator[Verdict]:
    yield alike("The two regimes' surfaces look similar in shape.", figures(11))
    yield from _lower_in_downturn(11, figures)


def _figure_12(figures: Figures) -> Iterator[Verdict]:
    panels = figures(12)
    normal, downturn = np.reshape([panel.at.burn.mean() for panel in panels], (2, 3))
    yield Verdict(
        "A running plant burns more warily in regime 1.",
        by_parts(*(downturn[1:] < normal[1:])),
        f"At 320 and 600 °C it averages {wholes(*downturn[1:])} MMBtu/h, against {wholes(*normal[1:])} in regime 0.",
    )
    cold = panels[::3]
    moves = [np.ptp(panel.at.burn, axis=ALONG_X).max() for panel in cold]
    yield Verdict(
        "A cold plant makes no power, so the power price has no effect on its fuel rate.",
        by_parts(*(by_share(panel.flatness(ALONG_X)) for panel in cold)),
        f"Along the power axis it moves by up to {wholes(*moves)} MMBtu/h in panels (a) and (d).",
    )
    yield Verdict(
        "At 20 °C the plant burns more readily in regime 1, where gas is cheaper.",
        by_parts(downturn[0] > normal[0]),
        f"It averages {wholes(downturn[0])} MMBtu/h there, against {wholes(normal[0])} in regime 0.",
    )
    yield Verdict(
        "With two regimes, the surface at 20 °C is not flat.",
        by_parts(*(by_share(panel.flatness()) != Outcome.HOLDS for panel in cold)),
        f"It runs {fuel_span(cold[0])} in panel (a), and {fuel_span(cold[1])} in (d).",
    )


def _figure_13(figures: Figures) -> Iterator[Verdict]:
    panels = figures(13)
    normal = panels[:3]
    downturn = panels[3:]
    yield _more_full_burn(
        "In general, burning is less attractive than when there is only one regime.",
        ("Figure 6 (a) to (c)", figures(6)[:3]),
        ("this figure", panels),
    )
    low, high = (normal[index].agreement(downturn[index]) for index in (0, 2))
    yield Verdict(
        "When power is very cheap or very dear, the two regimes look almost the same.",
        by_parts(by_share(low), by_share(high)),
        f"Their fuel regions agree on {shares(low)} of the area with power at 0, and {shares(high)} at 150 USD/MWh.",
    )
    before, after = (panel.share(LEAST) for panel in (normal[1], downturn[1]))
    yield Verdict(
        "At a middling power price, the region of least fuel is larger in regime 1.",
        by_parts(after > before),
        f"It covers {shares(after)} of panel (e), and {shares(before)} of (b).",
    )


def _lower_in_downturn(number: int, figures: Figures) -> Iterator[Verdict]:
    yield shifted("The surface is shifted down in regime 1, the downturn.", figures(number))


def _more_full_burn(claim: str, larger: tuple[str, list[Surface]], smaller: tuple[str, list[Surface]]) -> Verdict:
    """Each side is a name and its panels. They are compared panel by panel, in each regime of `smaller`."""
    first, second = ([panel.share(MOST) for panel in panels] for _, panels in (larger, smaller))
    return Verdict(
        claim,
        by_parts(*(more > less for more, less in zip(cycle(first), second))),
        f"Full burn covers {shares(*first)} of {larger[0]}, and {shares(*second)} of {smaller[0]}.",
    )


CLAIMS: Claims = {
    9: partial(_by_gas_price, 9),
    10: partial(_by_gas_price, 10),
    11: _figure_11,
    12: _figure_12,
    13: _figure_13,
    14: partial(_lower_in_downturn, 14),
    15: partial(_lower_in_downturn, 15),
}
