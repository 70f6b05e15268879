"""What the report is made of, and the Dispatch page's share of it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from layouts.charts import Figure
from layouts.dispatch import figures, readings, tables
from layouts.dispatch.captions import CAPTIONS, WINDING_DOWN
from layouts.dispatch.check import Verdict, verdict
from layouts.dispatch.readings import Reading
from layouts.dispatch.series import fans_figure, path_figure
from layouts.dispatch.tables import Table
from layouts.state import Study
from solver.analysis.hedges import Sensitivities
from solver.analysis.outcomes import Simulation
from solver.analysis.triggers import Triggers
from solver.model.scenario import Scenario


@dataclass(frozen=True)
class Card:
    title: str
    hint: str
    figure: Figure | None = None
    height: int = 320
    # Drawn in place of a 3-D figure by a browser that has no WebGL.
    flat: Figure | None = None
    verdict: Verdict | None = None
    readings: Sequence[Reading] = ()
    table: Table | None = None


@dataclass(frozen=True)
class Chapter:
    title: str
    note: str
    cards: Sequence[Card] = ()


def simulated_chapters(
    result: Simulation, study: Study, path: int, slopes: Sensitivities, bump: Table
) -> list[Chapter]:
    scenario, currency = study.scenario, study.scenario.currency
    checked = readings.check_readings(result, currency)
    value = [
        Card(*CAPTIONS["makeup"], figures.makeup_figure(result, currency), 190),
        Card(*CAPTIONS["check"], verdict=verdict(result, study.settings), readings=checked),
    ]
    running = [
        Card(f"Path {path + 1}", "How the policy answers one run of prices.", path_figure(result, scenario, path), 560),
        Card(*CAPTIONS["fans"], fans_figure(result, scenario), 560),
    ]
    earning = [
        Card(*CAPTIONS["cash"], figures.cash_figure(result, currency), 300),
        Card(
            "Risk and operation",
            "Discounted cash, unhedged, and expected amounts over the horizon.",
            readings=readings.risk_readings(result, currency) + readings.operation_readings(result),
        ),
    ]
    hedging = [
        Card(*CAPTIONS["volumes"], figures.volumes_figure(result, scenario.horizon), 290),
        Card(*CAPTIONS["daily"], table=tables.daily_table(result, scenario.horizon)),
        Card(*CAPTIONS["deltas"], readings=readings.sensitivity_readings(slopes, currency)),
        Card(*CAPTIONS["bump"], table=bump),
    ]
    return [
        Chapter("The value, checked", f"{result.paths:,} simulated paths, seed {result.seed}.", value),
        Chapter("How it runs", WINDING_DOWN, running),
        Chapter("What it could earn", "", earning),
        Chapter("How to hedge it", "", hedging),
    ]


def trigger_chapter(triggers: Triggers, scenario: Scenario) -> Chapter:
    table = tables.trigger_table(triggers, scenario.currency)
    cards = [
        Card(*CAPTIONS["triggers"], figures.trigger_figure(triggers, scenario)),
        Card(*CAPTIONS["trigger-list"], table=replace(table, rows=table.rows[1::5])),
    ]
    return Chapter("When to heat and cool", "", cards)
