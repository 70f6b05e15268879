"""Figures 2 and 3."""

from collections.abc import Iterator

from layouts.paper.claims.evidence import (
    BEND_STEP,
    COLD,
    LEAST,
    MOST,
    RUNNING,
    RUNNING_AND_CHEAP,
    TOLERANCE,
    Evidence,
    Verdict,
    everywhere,
    shares,
)
from layouts.wording import money, whole


def _figure_2(figure: Evidence) -> Iterator[Verdict]:
    (panel,) = figure(2)
    full = panel.share(MOST, COLD)
    yield Verdict(
        "Below 300 °C the plant burns the most it may, to get on line.",
        everywhere(full),
        f"It does so on {shares(full)} of that area.",
    )
    eased = 1 - panel.share(MOST, RUNNING_AND_CHEAP)
    yield Verdict(
        "Once running, it cuts back its fuel when power is cheap.",
        everywhere(eased),
        f"With power at 15 USD/MWh or less, it burns under the most on {shares(eased)} of the area.",
    )
    burn = panel.at.burn[RUNNING]
    cheap, dear = burn[:, 0].mean(), burn[:, -1].mean()
    yield Verdict(
        "A running plant burns more as power gets dearer.",
        bool(dear > (1 + TOLERANCE) * cheap),
        f"Its mean fuel rate is {whole(cheap)} MMBtu/h with power at 0, and {whole(dear)} at 150 USD/MWh.",
    )
    yield Verdict(
        "With cheap power a very hot boiler still burns a lot, only because the ramp limit will not let it stop.",
        bool(panel.at.region[-1, 0] == LEAST and burn[-1, 0] > burn[:, 0].min()),
        f"At {whole(panel.plane.y[-1])} °C with power at 0 it burns {whole(burn[-1, 0])} MMBtu/h, where the ramp "
        f"limit demands {whole(panel.at.least_burn[-1, 0])}.",
    )


def _figure_3(figure: Evidence) -> Iterator[Verdict]:
    (panel,) = figure(3)
    cold, running = panel.swing(COLD), panel.swing(RUNNING)
    yield Verdict(
        "Below 300 °C the power price has no effect on the value.",
        cold <= TOLERANCE * running,
        f"Along the power axis the value moves by {money(cold, 3)} USD there, on average: "
        f"{shares(cold / running)} of its move above 300 °C.",
    )
    bends = panel.bends()
    sharpest = max(bends, key=bends.__getitem__)
    yield Verdict(
        "The surface has a crease at 300 °C, where output starts.",
        abs(sharpest - 300) <= BEND_STEP,
        f"Read every {BEND_STEP} °C, it bends most at {sharpest} °C, by {money(bends[sharpest], 3)} USD per °C.",
    )
    by_power, by_heat = panel.rising(1, RUNNING), panel.rising(0, RUNNING)
    yield Verdict(
        "Above 300 °C, dearer power and a hotter boiler both add value.",
        everywhere(min(by_power, by_heat)),
        f"Power does on {shares(by_power)} of that area, and heat on {shares(by_heat)}.",
    )


CLAIMS = {2: _figure_2, 3: _figure_3}
