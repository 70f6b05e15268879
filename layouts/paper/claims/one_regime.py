"""Figures 4 to 8."""

from collections.abc import Iterator

from layouts.paper.claims.common import alike, each_lower, free_gas_is_burnt, fuel_span
from layouts.paper.claims.evidence import (
    BETWEEN,
    COLD,
    LEAST,
    MOST,
    RUNNING,
    TOLERANCE,
    Evidence,
    Reading,
    Verdict,
    everywhere,
    falling,
    shares,
    wholes,
)
from layouts.wording import money


def _figure_4(figure: Evidence) -> Iterator[Verdict]:
    panels = figure(4)
    yield free_gas_is_burnt(panels[0])
    free, dearer = (panel.agreement(*figure(2)) for panel in panels[:2])
    yield Verdict(
        "With gas at 10 USD/MMBtu the surface is more like that of Figure 2.",
        dearer > free,
        f"Panel (b) has the fuel regions of Figure 2 on {shares(dearer)} of the area, and (a) on {shares(free)}.",
    )
    full = [panel.share(MOST) for panel in panels]
    yield Verdict(
        "The dearer the gas, the smaller the region of full burn.",
        falling(full),
        f"It covers {shares(*full)} of panels (a) to (d).",
    )


def _figure_5(figure: Evidence) -> Iterator[Verdict]:
    panels = figure(5)
    yield alike("The three surfaces have nearly the same shape.", panels)
    yield each_lower("Dearer gas shifts the surface down.", panels)
    free, dear = (panel.swing(COLD) / panel.swing(RUNNING) for panel in panels[::2])
    yield Verdict(
        "When gas is very dear, the power price comes to matter even to a cold plant.",
        dear > max(free, TOLERANCE),
        f"Its effect below 300 °C is {shares(dear)} of that above in panel (c), and {shares(free)} in panel (a).",
    )


def _figure_6(figure: Evidence) -> Iterator[Verdict]:
    panels = figure(6)
    yield from _fuel_by_power_price(panels[:3])
    low, _, high = values = panels[3:]
    yield each_lower("Dearer power shifts the value up.", values[::-1])
    slight, sharp = low.bends()[300], high.bends()[300]
    yield Verdict(
        "When power is very cheap, the value has no crease at 300 °C.",
        slight <= TOLERANCE * sharp,
        f"Its slope changes there by {money(slight, 3)} USD per °C in panel (d), and {money(sharp, 3)} in (f).",
    )
    cheap, dear = low.swing(COLD), high.swing(COLD)
    yield Verdict(
        "A cold plant's value depends on gas when power is cheap, and that fades when power is dear.",
        dear < cheap,
        f"Along the gas axis it moves by {money(cheap, 3)} USD in panel (d), and {money(dear, 3)} in (f).",
    )


def _fuel_by_power_price(panels: list[Reading]) -> Iterator[Verdict]:
    full = [panel.share(MOST) for panel in panels]
    yield Verdict(
        "The dearer the power, the larger the region of full burn.",
        falling(full[::-1]),
        f"It covers {shares(*full)} of panels (a) to (c).",
    )
    idle, busy = panels[0].share(LEAST, COLD), panels[2].share(MOST, RUNNING)
    yield Verdict(
        "Very cheap power can stop the fuel below 300 °C, and very dear power can keep it at the most above.",
        min(idle, busy) > TOLERANCE,
        f"Least fuel covers {shares(idle)} of panel (a) below 300 °C, and most fuel {shares(busy)} of (c) above.",
    )
    yield Verdict(
        "A very hot boiler with very dear gas burns the least it may.",
        all(panel.at.region[-1, -1] == LEAST for panel in panels),
        f"In that corner the panels burn {wholes(*(panel.at.burn[-1, -1] for panel in panels))} MMBtu/h, "
        f"and the least is {wholes(panels[0].at.least_burn[-1, -1])}.",
    )


def _figure_7(figure: Evidence) -> Iterator[Verdict]:
    cold, *warm = figure(7)
    yield Verdict(
        "At 20 °C the surface is flat: prices have no effect on the fuel rate.",
        cold.is_flat(),
        f"It runs {fuel_span(cold)}, and is at the most on {shares(cold.share(MOST))} of the area.",
    )
    eased = [1 - panel.share(MOST) for panel in warm]
    yield Verdict(
        "At 300 °C prices matter on part of the surface, and on more of it in a hotter boiler.",
        0 < eased[0] < min(eased[1:]),
        f"The plant burns under the most on {shares(*eased)} of panels (b) to (d).",
    )
    parts = [[panel.share(region) for region in (LEAST, BETWEEN, MOST)] for panel in warm[1:]]
    yield Verdict(
        "There are three regions: least fuel, most fuel, and a band in between.",
        all(all(areas) for areas in parts),
        f"From least to most they cover {shares(*parts[0])} of panel (c), and {shares(*parts[1])} of (d).",
    )


def _figure_8(figure: Evidence) -> Iterator[Verdict]:
    (panel,) = figure(8)
    with_power, against_gas = panel.rising(1), 1 - panel.rising(0)
    yield Verdict(
        "The value rises with the power price and falls with the gas price.",
        everywhere(min(with_power, against_gas)),
        f"It rises with power on {shares(with_power)} of the area, and falls with gas on {shares(against_gas)}.",
    )
    for name, temperatures in (("hotter", (420, 600)), ("colder", (20, 200))):
        yield alike(
            f"The surface keeps its shape in a {name} boiler.",
            [panel, *map(panel.moved, temperatures)],
            f"Those at {wholes(panel.cut.position, *temperatures)} °C",
        )


CLAIMS = {4: _figure_4, 5: _figure_5, 6: _figure_6, 7: _figure_7, 8: _figure_8}
