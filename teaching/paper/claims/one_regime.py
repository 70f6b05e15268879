"""Figures 4 to 8."""

from collections.abc import Iterator
from itertools import pairwise

from teaching.paper.claims.common import Claims, alike, free_gas_is_burnt, fuel_span, shifted
from teaching.paper.surface import (
    ALONG_X,
    ALONG_Y,
    BETWEEN,
    COLD,
    GENERATION_TEMPERATURE,
    LEAST,
    MOST,
    RUNNING,
    RUNNING_AND_CHEAP,
    Figures,
    Surface,
)
from teaching.paper.verdict import Outcome, Verdict, by_parts, by_share, is_most, shares, wholes


def _figure_4(figures: Figures) -> Iterator[Verdict]:
    panels = figures(4)
    yield free_gas_is_burnt(panels[0])
    (fixed_gas,) = figures(2)
    free, dearer = (panel.agreement(fixed_gas) for panel in panels[:2])
    both_ease = not any(is_most(panel.share(MOST, RUNNING_AND_CHEAP)) for panel in (fixed_gas, panels[1]))
    yield Verdict(
        "With gas at 10 USD/MMBtu the surface looks more like that of Figure 2.",
        by_parts(both_ease, dearer > free),
        f"{'Both cut' if both_ease else 'Only one of them cuts'} back when power is cheap. Panel (b) has the fuel "
        f"regions of Figure 2 on {shares(dearer)} of the area, and (a) on {shares(free)}.",
    )
    full = [panel.share(MOST) for panel in panels]
    yield Verdict(
        "The dearer the gas, the smaller the region of full burn.",
        by_parts(*(first > second for first, second in pairwise(full))),
        f"It covers {shares(*full)} of panels (a) to (d).",
    )


def _figure_5(figures: Figures) -> Iterator[Verdict]:
    panels = figures(5)
    yield alike("The three surfaces have nearly the same shape.", panels)
    yield shifted("Dearer gas shifts the surface down.", panels)
    free, dear = (panel.swing(COLD) / panel.swing(RUNNING) for panel in panels[::2])
    yield Verdict(
        "When gas is very dear, the power price comes to matter even to a cold plant.",
        by_parts(by_share(1 - dear) != Outcome.HOLDS, dear > free),
        f"Its effect below 300 °C is {shares(dear)} of that above in panel (c), and {shares(free)} with free gas.",
    )


def _figure_6(figures: Figures) -> Iterator[Verdict]:
    panels = figures(6)
    yield from _fuel_by_power_price(panels[:3])
    low, _, high = values = panels[3:]
    yield shifted("Dearer power shifts the value up.", values[::-1])
    slight, sharp = (panel.slope_changes()[GENERATION_TEMPERATURE] for panel in (low, high))
    yield Verdict(
        "When power is very cheap, the value has no crease at 300 °C.",
        by_share(1 - slight / sharp),
        f"Its slope changes there by {wholes(slight)} USD per °C in panel (d), and {wholes(sharp)} in (f).",
    )
    cheap, dear = (round(panel.swing(COLD), -2) for panel in (low, high))
    yield Verdict(
        "A cold plant's value depends on gas when power is cheap, and that vanishes when power is dear.",
        by_parts(cheap > 0, by_share(1 - dear / cheap) if cheap else False),
        f"Along the gas axis it moves by {wholes(cheap)} USD in panel (d), and {wholes(dear)} in (f).",
    )


def _fuel_by_power_price(panels: list[Surface]) -> Iterator[Verdict]:
    full = [panel.share(MOST) for panel in panels]
    yield Verdict(
        "The dearer the power, the larger the region of full burn.",
        by_parts(*(first < second for first, second in pairwise(full))),
        f"It covers {shares(*full)} of panels (a) to (c).",
    )
    idle = panels[0].share(LEAST, COLD)
    busy = panels[2].share(MOST, RUNNING)
    yield Verdict(
        "Very cheap power can stop the fuel below 300 °C, and very dear power can keep it at the most above.",
        by_parts(idle > 0, busy > 0),
        f"Least fuel covers {shares(idle)} of panel (a) below 300 °C, and most fuel {shares(busy)} of (c) above.",
    )
    yield Verdict(
        "A very hot boiler with very dear gas burns the least it may.",
        by_parts(*(panel.at.region[-1, -1] == LEAST for panel in panels)),
        f"In that corner the panels burn {wholes(*(panel.at.burn[-1, -1] for panel in panels))} MMBtu/h, "
        f"and the least is {wholes(panels[0].at.least_burn[-1, -1])}.",
    )


def _figure_7(figures: Figures) -> Iterator[Verdict]:
    cold, *warm = figures(7)
    yield Verdict(
        "At 20 °C the surface is flat: prices have no effect on the fuel rate.",
        by_share(cold.flatness()),
        f"It runs {fuel_span(cold)}, and is at the most on {shares(cold.share(MOST))} of the area.",
    )
    eased = [1 - panel.share(MOST) for panel in warm]
    yield Verdict(
        "At 300 °C prices matter on a small part of the surface, and on more of it in a hotter boiler.",
        by_parts(eased[0] > 0 and not is_most(eased[0]), eased[0] < min(eased[1:])),
        f"The plant burns under the most on {shares(*eased)} of panels (b) to (d).",
    )
    areas = [[panel.share(region) for region in (LEAST, BETWEEN, MOST)] for panel in warm[1:]]
    yield Verdict(
        "There are three regions: least fuel, most fuel, and a band in between.",
        by_parts(*map(all, areas)),
        f"From least to most they cover {shares(*areas[0])} of panel (c), and {shares(*areas[1])} of (d).",
    )


def _figure_8(figures: Figures) -> Iterator[Verdict]:
    (panel,) = figures(8)
    with_power = panel.rising(ALONG_X)
    against_gas = 1 - panel.rising(ALONG_Y)
    yield Verdict(
        "The value rises with the power price and falls with the gas price.",
        by_parts(by_share(with_power), by_share(against_gas)),
        f"It rises with power on {shares(with_power)} of the area, and falls with gas on {shares(against_gas)}.",
    )
    others = (20, 200, 420, 600)
    least = min(map(panel.moved, others), key=panel.correlation)
    yield alike(
        "Its overall shape is the same at other temperatures.",
        [panel, least],
        f"Of those at {wholes(*others)} °C, the least like it is at {wholes(least.panel.position)}. The two",
    )


CLAIMS: Claims = {4: _figure_4, 5: _figure_5, 6: _figure_6, 7: _figure_7, 8: _figure_8}
