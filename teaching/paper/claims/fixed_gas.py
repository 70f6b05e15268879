"""Figures 2 and 3."""

from collections.abc import Iterator

from teaching.paper.claims.common import Claims
from teaching.paper.surface import (
    ALONG_X,
    ALONG_Y,
    COLD,
    CREASE_STEP,
    GENERATION_TEMPERATURE,
    LEAST,
    MOST,
    RUNNING,
    RUNNING_AND_CHEAP,
    TEMPERATURES,
    Figures,
)
from teaching.paper.verdict import Verdict, by_parts, by_share, shares, wholes


def _figure_2(figures: Figures) -> Iterator[Verdict]:
    (panel,) = figures(2)
    full = panel.share(MOST, COLD)
    yield Verdict(
        "Below 300 °C the plant burns the most it may, to get on line.",
        by_share(full),
        f"It does so on {shares(full)} of that area.",
    )
    eased = 1 - panel.share(MOST, RUNNING_AND_CHEAP)
    yield Verdict(
        "Once running, it cuts back its fuel when power is cheap.",
        by_share(eased),
        f"With power at 15 USD/MWh or less, it burns under the most on {shares(eased)} of the area.",
    )
    burn = panel.at.burn[RUNNING]
    cheap, dear = burn[:, [0, -1]].mean(axis=ALONG_Y).round()
    yield Verdict(
        "A running plant burns more as power gets dearer.",
        by_parts(dear > cheap),
        f"Its mean fuel rate is {wholes(cheap)} MMBtu/h with power at 0, and {wholes(dear)} at 150 USD/MWh.",
    )
    yield Verdict(
        "With cheap power a very hot boiler burns more, and the ramp limit is why.",
        by_parts(burn[-1, 0] > burn[:, 0].min(), panel.at.region[-1, 0] == LEAST),
        f"At {wholes(TEMPERATURES[-1])} °C with power at 0 it burns {wholes(burn[-1, 0])} MMBtu/h, where the ramp "
        f"limit demands {wholes(panel.at.least_burn[-1, 0])}.",
    )


def _figure_3(figures: Figures) -> Iterator[Verdict]:
    (panel,) = figures(3)
    left = panel.swing(COLD) / panel.swing(RUNNING)
    yield Verdict(
        "Below 300 °C the value does not depend on the power price.",
        by_share(1 - left),
        f"The price's effect there is {shares(left)} of its effect above 300 °C.",
    )
    changes = panel.slope_changes()
    sharpest = max(changes, key=changes.__getitem__)
    yield Verdict(
        "The surface has a crease at 300 °C, where output starts.",
        by_parts(abs(sharpest - GENERATION_TEMPERATURE) <= CREASE_STEP),
        f"Read every {CREASE_STEP} °C, it bends most at {sharpest} °C, by {wholes(changes[sharpest])} USD per °C.",
    )
    by_power = panel.rising(ALONG_X, RUNNING)
    by_heat = panel.rising(ALONG_Y, RUNNING)
    yield Verdict(
        "Above 300 °C, dearer power and a hotter boiler both add value.",
        by_parts(by_share(by_power), by_share(by_heat)),
        f"Power does on {shares(by_power)} of that area, and heat on {shares(by_heat)}.",
    )


CLAIMS: Claims = {2: _figure_2, 3: _figure_3}
