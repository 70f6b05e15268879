"""The report's chapters, in a client's order: plant and period, value, hedge, risk, and what the numbers rest on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from layouts.charts import Figure
from layouts.dispatch import figures, readings, series, tables
from layouts.dispatch.captions import CAPTIONS, LEFT_OUT, WINDING_DOWN
from layouts.dispatch.check import verdict
from layouts.dispatch.readings import Reading
from layouts.dispatch.risks import risks_left_out
from layouts.dispatch.table import Table
from layouts.dispatch.triggers import TriggerCard
from layouts.report import findings as parts
from layouts.report.findings import Findings
from layouts.state import Study
from solver.analysis.outcomes import Simulation
from solver.model.calendar import Calendar
from solver.model.presets import PRESETS
from solver.plants.library import PLANTS, origin

# The workbook has them all.
_MOST_QUOTES = 40


@dataclass(frozen=True)
class Card:
    title: str
    hint: str
    figure: Figure | None = None
    height: int = 260
    # Drawn in place of a 3-D figure by a browser that has no WebGL.
    flat: Figure | None = None
    readings: Sequence[Reading] = ()
    table: Table | None = None
    sentences: Sequence[str] = ()
    # It takes the page's whole width.
    wide: bool = False


@dataclass(frozen=True)
class Chapter:
    title: str
    note: str = ""
    cards: Sequence[Card] = ()
    headline: Sequence[Reading] = ()
    # Stands under the headline.
    remark: str = ""


def main_chapters(found: Findings, on_baseline: str) -> list[Chapter]:
    """`on_baseline` is the value's change from the pinned baseline in words, or empty."""
    value = _value(found, on_baseline)
    if not found.simulation:
        return [_plant(found.study), value, Chapter("Not simulated", found.refusal), _basis(found)]
    result = found.simulation
    return [_plant(found.study), value, _hedge(found, result), _risk(found.study, result), _basis(found)]


def running_chapter(result: Simulation, study: Study, window: series.Window, path: int) -> Chapter:
    one_path = series.path_figure(result, study, window, path)
    cards = [
        Card(f"Path {path + 1}", "How the policy answers one run of prices.", one_path, 560),
        Card(*CAPTIONS["fans"], series.fans_figure(result, study, window), 560),
        Card(*CAPTIONS["volumes"], series.volumes_figure(result, study, window)),
        Card(*CAPTIONS["operation"], readings=readings.operation_readings(result, study)),
    ]
    return Chapter("How it runs", WINDING_DOWN, cards)


def policy_chapter(triggers: TriggerCard, spot: Sequence[Reading], surfaces: Sequence[Card], where: str) -> Chapter:
    cards = [
        *surfaces,
        Card(CAPTIONS["triggers"].title, triggers.hint, triggers.figure, 300),
        Card(*CAPTIONS["trigger-list"], table=triggers.brief),
        Card(*CAPTIONS["spot"], readings=spot, wide=True),
    ]
    return Chapter("The policy", where, cards)


def _plant(study: Study) -> Chapter:
    scenario = study.scenario
    state = f"At the start: {scenario.plant.state_axis.describe(scenario.state)}."
    cards = [
        Card(parts.plant_name(scenario), state, readings=parts.plant_readings(scenario)),
        Card(
            Calendar.of(scenario).describe(), "Every input is listed at the end.", readings=parts.period_readings(study)
        ),
    ]
    return Chapter("Plant and period", cards=cards)


def _value(found: Findings, on_baseline: str) -> Chapter:
    scenario = found.study.scenario
    value, *others = found.headline
    headline = [replace(value, meaning=on_baseline or value.meaning), *others]
    remark = "This is a model's value, and the model's error may be large: see “What the numbers rest on”."
    if not found.simulation:
        return Chapter("Value", headline=headline, remark=remark)
    table = tables.period_table(found.simulation, scenario.currency)
    cards = [
        Card(f"Value by {Calendar.of(scenario).span}", CAPTIONS["periods"].hint, table=table, wide=True),
        Card(*CAPTIONS["period-bars"], figures.period_figure(found.simulation, scenario.currency), 170, wide=True),
    ]
    return Chapter("Value", cards=cards, headline=headline, remark=remark)


def _hedge(found: Findings, result: Simulation) -> Chapter:
    title, hint = CAPTIONS["ticket"]
    terms = tables.ticket_terms(found.study.scenario)
    ticket = Card(title, f"{hint} {terms}", table=tables.ticket_table(result, found.study), wide=True)
    checks = [Card(*CAPTIONS["bump"], table=found.bump, wide=True)] if found.bump else []
    return Chapter("Hedge", cards=[ticket, *checks])


def _risk(study: Study, result: Simulation) -> Chapter:
    currency = study.scenario.currency
    cards = [
        Card(*CAPTIONS["cash"], figures.cash_figure(result, currency), 220),
        Card(*CAPTIONS["risk"], table=tables.risk_table(result, currency).transposed()),
        Card(*LEFT_OUT, sentences=risks_left_out(result, study.scenario), wide=True),
    ]
    return Chapter("Risk", f"{result.paths:,} simulated paths, seed {result.seed}.", cards)


def _basis(found: Findings) -> Chapter:
    cards = [_model_error(found), *_backtest(found), _grid_error(found)]
    if (quotes := parts.quotes_table(found.study)) and quotes.rows:
        cut = f" The first {_MOST_QUOTES} are shown." if len(quotes.rows) > _MOST_QUOTES else ""
        hint = f"Expected prices were put on these quotes.{cut}"
        cards.append(Card("Forward curve", hint, table=replace(quotes, rows=quotes.rows[:_MOST_QUOTES]), wide=True))
    return Chapter("What the numbers rest on", "The model's error and the grid's, kept apart.", cards)


def _model_error(found: Findings) -> Card:
    scenario = found.study.scenario
    preset = PRESETS.get(found.study.preset or "")
    sentences = [f"The market began as a preset. {preset}"] if preset else []
    sentences += scenario.notes
    sentences = sentences or ["Nothing records where this market's numbers came from: take them as assumed."]
    if name := origin(scenario.plant):
        sentences.append(f"The plant's numbers began as the library's. {PLANTS[name].sources}")
    if not found.backtest:
        sentences.append(f"There is no back-test. {found.no_backtest}")
    hint = "How far these prices and this plant are from the real ones. No ± covers it, and it is usually the larger."
    return Card("The model's error", hint, sentences=sentences, wide=True)


def _backtest(found: Findings) -> list[Card]:
    if not (backtest := found.backtest):
        return []
    title = f"Back-test, {parts.backtest_days(backtest)}"
    hint = "This plant on real prices, knowing only the past. It tests how the plant is run, not the value above."
    return [Card(title, hint, table=parts.backtest_table(backtest), sentences=backtest.notes, wide=True)]


def _grid_error(found: Findings) -> Card:
    hint = "How exactly the model was solved. It says nothing of whether the model is right."
    if not (result := found.simulation):
        return Card("The grid's error", hint, readings=[found.error_reading], wide=True)
    currency = found.study.scenario.currency
    listed = [
        found.error_reading,
        *readings.check_readings(result, currency),
        readings.foresight_reading(result, currency),
    ]
    sentence = f"Monte Carlo check. {verdict(result, found.study.settings).reason}"
    return Card("The grid's error", hint, readings=listed, sentences=[sentence], wide=True)
