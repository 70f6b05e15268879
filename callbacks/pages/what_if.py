"""The What if page."""

from callbacks.downloads import File
from callbacks.panels import LAYOUTS, PanelContext, View, download, panel
from callbacks.points import table_file, values_of
from callbacks.sweeping import SweepView, swept, tornado_centre, tornado_rows
from layouts.components import caveat_items
from layouts.state import Updates
from layouts.sweeps import message_figure, point_count_updates
from layouts.what_if.baseline import baseline_stats, differences_hint, differences_table, differences_view
from layouts.what_if.constraints import Bar, constraints_figure, constraints_hint, constraints_table, waterfall
from layouts.what_if.curves import curve_figure, map_figure, sweep_table
from layouts.what_if.page import CHART_HEIGHT, axis_updates, kind_updates, what_if_page
from layouts.what_if.tornado import ROWS_SHOWN, tornado_figure, tornado_table
from solver.analysis.constraints import relaxations
from solver.analysis.differences import differences
from solver.analysis.sweeps import Point, usual_range
from solver.errors import InputError
from solver.model.catalogue import catalogue

LAYOUTS["what-if"] = what_if_page

_ROW_PIXELS = 22
_ONE_GRID = "All points share one grid size, so their last digits may differ from a solve's."
_TIED = " The heat rate at least load keeps its ratio to that at full load."
_SWINGS = (
    "Each bar ends at the input's new value. A whole number moves by at least 1, a temperature by that share of the "
    "running range, and a zero by that share of its slider."
)


@panel("baseline", page="what-if")
def baseline(context: PanelContext, view: View) -> Updates:
    pinned = context.study.baseline
    updates: Updates = {
        "baseline-invitation": {"hidden": bool(pinned)},
        "baseline-stats": {"hidden": not pinned},
        "baseline-reproduction": {"children": context.study.settings.notice if pinned else ""},
        "what-if-caveats": {"children": caveat_items(context.scenario)},
    }
    if pinned:
        before, after = context.need_all([context.solve(pinned), context.solve()])
        updates["baseline-stats"]["children"] = baseline_stats(before, after, context.study.gas_unit)
    return updates


@panel("differences", page="what-if")
def differing_inputs(context: PanelContext, view: View) -> Updates:
    found = differences(context.study.baseline, context.scenario) if context.study.baseline else []
    return {
        "differences-card": {"hidden": not context.study.baseline},
        "differences-hint": {"children": differences_hint(len(found))},
        "differences-table": {"children": differences_view(found, context.scenario)},
    }


@download("differences-csv")
def differences_csv(context: PanelContext, view: View) -> File:
    if not context.study.baseline:
        raise InputError("There is no baseline to compare with. Pin one first.")
    return table_file(
        context.study, "differences", differences_table(differences(context.study.baseline, context.scenario))
    )


def _constraint_bars(context: PanelContext) -> tuple[list[Bar], list[Point]]:
    steps = relaxations(context.scenario)
    points = values_of(context, [step.scenario for step in steps])
    return waterfall([step.label for step in steps], points), points


@panel("constraints", page="what-if")
def constraints(context: PanelContext, view: View) -> Updates:
    bars, points = _constraint_bars(context)
    return {
        "constraints-graph": {"figure": constraints_figure(bars, context.scenario.currency)},
        "constraints-graph-hint": {"children": constraints_hint(bars)},
        **point_count_updates("constraints", points, context.study.settings),
    }


@download("constraints-csv")
def constraints_csv(context: PanelContext, view: View) -> File:
    bars, _ = _constraint_bars(context)
    return table_file(context.study, "constraints", constraints_table(bars, context.scenario.currency))


@panel("sweep", page="what-if", view=SweepView)
def sweep(context: PanelContext, view: SweepView) -> Updates:
    updates = _controls(context, view)
    try:
        shown = (_tornado if view.sweep == "tornado" else _curve_or_map)(context, view)
    except InputError as error:
        # Not as a failure of the panel, which would leave the controls that can mend it unset.
        shown = point_count_updates("sweep", [], context.study.settings) | {
            "sweep-graph": {"figure": message_figure("Nothing to sweep yet.")},
            "sweep-title": {"children": "Sweep"},
            "sweep-hint": {"children": "Mend the choices above."},
            "sweep-notes": {"children": str(error)},
        }
    return updates | {key: updates.get(key, {}) | props for key, props in shown.items()}


def _controls(context: PanelContext, view: SweepView) -> Updates:
    entries = catalogue(context.scenario)
    updates = kind_updates(view.sweep)
    for key, (path, low, high) in zip(("sweep_x", "sweep_y"), view.choices(context.scenario), strict=False):
        usual = usual_range(context.scenario, entries[path]) if path in entries else ("", "")
        ends = usual[0] if low is None else low, usual[1] if high is None else high
        updates |= axis_updates(key, entries, path, ends)
    return updates | {
        "view:sweep_side" if view.sweep == "map" else "view:sweep_points": {"value": view.count(context.scenario)},
        "view:tornado_swing": {"value": str(view.tornado_swing)},
        "switch:tornado_all": {"checked": view.tornado_all},
    }


def _curve_or_map(context: PanelContext, view: SweepView) -> Updates:
    axes, points, now = swept(context, view)
    currency = context.scenario.currency
    if view.sweep == "map":
        figure = map_figure(axes[0], axes[1], points, currency)
        title = "Value against two inputs"
        hint = "Brighter is worth more."
    else:
        figure = curve_figure(axes[0], points, now, currency)
        title = "Value against one input"
        hint = "Each point is a whole valuation, with all else held."
    return {
        "sweep-graph": {"figure": figure},
        "sweep-title": {"children": title},
        "sweep-hint": {
            "children": f"{hint} {_ONE_GRID}{_TIED * (len(points[0].changes) > len(axes))}{_on_the_curve(context)}"
        },
        **point_count_updates("sweep", points, context.study.settings),
    }


def _on_the_curve(context: PanelContext) -> str:
    return " Every point is put back on the forward curve." if context.scenario.forward_curve else ""


def _tornado(context: PanelContext, view: SweepView) -> Updates:
    centre, undo = tornado_centre(context.scenario, view)
    rows, points = tornado_rows(context, centre, view.tornado_swing)
    shown = rows if view.tornado_all else rows[:ROWS_SHOWN]
    title = f"The {len(shown)} inputs of {len(rows)} that matter most" if shown != rows else "Every input, by rank"
    title += ", before you loaded a bar" if undo else ""
    height = f"max({CHART_HEIGHT}, {_ROW_PIXELS * len(shown) + 70}px)"
    return {
        "sweep-graph": {"figure": tornado_figure(shown, undo, centre.currency), "style": {"height": height}},
        "sweep-title": {"children": title},
        "sweep-hint": {"children": _SWINGS + _on_the_curve(context)},
        "tornado-recentre": {"hidden": not undo},
        **point_count_updates("sweep", points, context.study.settings),
    }


@download("sweep-csv", SweepView)
def sweep_csv(context: PanelContext, view: SweepView) -> File:
    currency = context.scenario.currency
    if view.sweep == "tornado":
        rows, _ = tornado_rows(context, tornado_centre(context.scenario, view)[0], view.tornado_swing)
        return table_file(context.study, "tornado", tornado_table(rows, currency))
    axes, points, _ = swept(context, view)
    return table_file(context.study, view.sweep, sweep_table(axes, points, currency))
