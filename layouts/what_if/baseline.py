"""The pinned baseline beside the scenario, and the inputs that differ."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from layouts.components import button, stat, table
from layouts.sweeps import Table
from layouts.units import GasUnit, fuel_rate
from layouts.wording import money, number, percent, signed, whole
from solver.analysis.differences import Difference
from solver.model.catalogue import catalogue
from solver.model.scenario import Scenario
from solver.schemes.solution import Solution

HEADLINES = ("Baseline", "This scenario", "Change in value", "Change in burn now")


def baseline_stats(before: Solution, after: Solution, gas_unit: GasUnit) -> list[Component]:
    currency = after.scenario.currency
    gain = after.value - before.value
    share = f"{signed(percent(gain / abs(before.value)))} on the baseline" if abs(before.value) >= 1 else ""
    comparable = currency == before.scenario.currency
    rate = fuel_rate(gas_unit)
    old_burn = before.burn * rate.factor
    new_burn = after.burn * rate.factor
    figures = (
        (money(before.value), before.scenario.currency, before.scenario.name),
        (money(after.value), currency, after.scenario.name),
        (signed(money(gain, 4)), currency, share) if comparable else ("–", "", "The currencies differ."),
        (signed(whole(new_burn - old_burn)), rate.unit, f"from {whole(old_burn)} to {whole(new_burn)}"),
    )
    return [stat(label, *figure) for label, figure in zip(HEADLINES, figures, strict=True)]


def differences_hint(count: int) -> str:
    if not count:
        return "None yet. Change anything in the sidebar, or load a point from the chart."
    return f"{count} input{'s differ' if count > 1 else ' differs'} from the baseline."


def differences_table(found: Sequence[Difference]) -> Table:
    return ["Input", "Unit", "Baseline", "This scenario"], [
        [one.label + ", assumed" * one.assumed, one.unit, one.before, one.after] for one in found
    ]


def differences_view(found: Sequence[Difference], scenario: Scenario) -> Component | None:
    numbers = catalogue(scenario)
    header, rows = differences_table(found)
    shown = [
        [name, unit, _shown(before), _shown(after), _restore(one) if one.path in numbers else ""]
        for one, (name, unit, before, after) in zip(found, rows, strict=True)
    ]
    return table([*header, "Undo"], shown, "Inputs that differ") if found else None


def _shown(value: float | str) -> Component | str:
    return html.Span(value) if isinstance(value, str) else number(value, 6)


def _restore(difference: Difference) -> Component:
    action = {"do": "set", "name": difference.path, "value": difference.before}
    return button("Restore", "quiet", data_action=action, aria_label=f"Restore {difference.label}")
