"""What the report and the workbook are made from, and the parts that they share."""

from collections.abc import Sequence
from dataclasses import dataclass

from layouts.dispatch.readings import Reading, headline_readings, reading
from layouts.dispatch.table import Cell, Column, Table
from layouts.state import Study
from layouts.units import efficiency_or_heat_rate, gas_price
from layouts.wording import percent
from solver.analysis.outcomes import Simulation
from solver.history.backtest import Backtest
from solver.model.calendar import Calendar, days_text
from solver.model.scenario import Scenario
from solver.plants.library import PLANTS, origin


@dataclass(frozen=True)
class Findings:
    study: Study
    value: float
    intrinsic: float
    # How far the value may be from the exact solution of the model, in money.
    grid_error: float
    warnings: Sequence[str]
    # None if it was refused, and then `refusal` says why.
    simulation: Simulation | None
    refusal: str = ""
    # The check of the hedge, if it was run.
    bump: Table | None = None
    # None if there is none, and then `no_backtest` says why.
    backtest: Backtest | None = None
    no_backtest: str = ""

    @property
    def headline(self) -> list[Reading]:
        return headline_readings(self.value, self.intrinsic, self.study.scenario)

    @property
    def error_reading(self) -> Reading:
        share = f"{percent(self.grid_error / abs(self.value), 1)}, " if abs(self.value) > self.grid_error else ""
        currency = self.study.scenario.currency
        return reading(
            "Grid error, either way", max(self.grid_error, 1), currency, f"{share}from solves on other grids", 2
        )


def plant_name(scenario: Scenario) -> str:
    name = origin(scenario.plant)
    if name is None:
        return f"A {scenario.plant.max_output:,g} MW {scenario.plant.kind}"
    return PLANTS[name].title + ("" if PLANTS[name].plant == scenario.plant else ", edited")


def plant_readings(scenario: Scenario) -> list[Reading]:
    plant = scenario.plant
    heat_rate = plant.full_load_heat_rate
    return [
        reading("Capacity", plant.max_output, "MW", ""),
        reading("Least load", plant.min_output, "MW", ""),
        reading("Heat rate", heat_rate, "MMBtu/MWh", f"{efficiency_or_heat_rate(heat_rate):.1f}% LHV", 3),
        reading("Variable cost", plant.variable_cost, f"{scenario.currency}/MWh", ""),
        reading("Carbon price", plant.carbon_price, f"{scenario.currency}/tonne", ""),
    ]


def period_readings(study: Study) -> list[Reading]:
    scenario = study.scenario
    gas = gas_price(scenario.currency, study.gas_unit)
    curve = scenario.forward_curve
    quotes = len(curve.power.quotes) + len(curve.gas.quotes) if curve else 0
    source = "made up" if curve and (curve.power.made_up or curve.gas.made_up) else "met by expected prices"
    return [
        reading("Length", scenario.horizon, "hours", Calendar.of(scenario).zone),
        reading("Forward quotes", quotes, "contracts", source if quotes else "no curve"),
        reading("Power at the start", scenario.start.power_price, f"{scenario.currency}/MWh", ""),
        reading("Gas at the start", gas.factor * scenario.start.gas_price, gas.unit, ""),
        reading("Interest rate", 100 * scenario.interest_rate, "% a year", ""),
    ]


def quotes_table(study: Study) -> Table | None:
    """The forward curve that the expected prices were put on."""
    curve = study.scenario.forward_curve
    if not curve:
        return None
    currency = study.scenario.currency
    gas = gas_price(currency, study.gas_unit)
    markets = [("Power", curve.power, 1.0, f"{currency}/MWh"), ("Gas", curve.gas, gas.factor, gas.unit)]
    rows: list[list[Cell]] = [
        [f"{name} {quote.label}", quote.first_day, quote.last_day, factor * quote.price, unit]
        for name, market, factor, unit in markets
        for quote in market.quotes
    ]
    delivery = [Column("First day"), Column("Last day")]
    return Table([Column("Contract"), *delivery, Column("Price", decimals=2), Column("Unit")], rows)


def backtest_table(backtest: Backtest) -> Table:
    runs = backtest.runs
    shares = [backtest.share(run) for run in runs]
    columns: dict[Column, Sequence[Cell]] = {
        Column("Run by"): [run.name for run in runs],
        Column("Cash", backtest.currency): [run.total for run in runs],
        Column("Share of perfect foresight", "%", 1): [share and 100 * share for share in shares],
        Column("Starts", "number"): [run.starts for run in runs],
        Column("Running", "hours"): [run.running_hours for run in runs],
    }
    return Table.of_columns(columns)


def backtest_days(backtest: Backtest) -> str:
    first, last = backtest.times[[0, -1]].astype("M8[D]").tolist()
    return days_text(first, last)
