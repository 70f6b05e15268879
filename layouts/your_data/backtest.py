"""The back-test: cash to date, and each month's account."""

from dash import html
from dash.development.base_component import Component

from layouts import components as ui
from layouts.charts import Figure, axis
from layouts.state import Updates
from layouts.theme import ACCENT, BLUE, GREY
from layouts.wording import MINUS, money, whole
from layouts.your_data.parts import day_input, notes, time_line
from solver.history.backtest import Backtest, Run


def backtest_body() -> list[Component]:
    controls = [
        day_input("my_test_from", "From", "First day of the back-test"),
        day_input("my_test_to", "To", "Last day of the back-test"),
        html.P(
            "The sidebar's plant, with no outages or maintenance. The fit above is not used: it has seen these days.",
            className="hint my-aside",
        ),
    ]
    months = "Cash is not discounted. Starts and running hours are in the order policy, foresight, rule."
    results = [
        html.Div(id="my-test-totals", className="stats"),
        html.Ul(id="my-test-notes", className="warning my-notes plain"),
        ui.chart_card("my-test-cash", "Cash to date", "", 300, [ui.csv_button("my-hours")]),
        ui.card("my-months", "By month", months, [html.Div(id="my-months")], [ui.csv_button("my-months")]),
    ]
    body = html.Div(results, id="my-test-results", className="stack my-results", hidden=True)
    return [html.Div(controls, className="toolbar card"), ui.panel("my-test", [body], "my-step")]


def backtest_updates(result: Backtest) -> Updates:
    share = result.share(result.policy)
    detail = f"{len(result.times):,} hours, {result.fits:,} fits" if share is not None else "nothing could be earned"
    lead = ui.stat("Policy's share of perfect foresight", _share(share), "", detail)
    return {
        "my-test-results": {"hidden": False},
        "my-test-totals": {"children": [lead, *(_total(result, run) for run in result.runs)]},
        "my-test-notes": {"children": notes(result.warnings + result.notes)},
        "my-test-cash-hint": {
            "children": f"Perfect foresight knows every price. Simple rule: {result.simple_rule_summary}"
        },
        "my-test-cash": {"figure": _cash_figure(result)},
        "my-months": {"children": _months(result)},
    }


def _share(share: float | None) -> str:
    return "–" if share is None else f"{share:,.1%}".replace("-", MINUS)


def _total(result: Backtest, run: Run) -> Component:
    detail = f"{run.starts:,} start{'s' * (run.starts != 1)}, {run.running_hours:,} hours running"
    return ui.stat(run.name, money(run.total), result.currency, detail)


def _cash_figure(result: Backtest) -> Figure:
    styles = (ACCENT, {"width": 2.4}), (GREY, {"width": 1.6, "dash": "dot"}), (BLUE, {"width": 1.6})
    data = [
        time_line(result.times, run.cumulative_cash, run.name, colour, line=style)
        for run, (colour, style) in zip(result.runs, styles, strict=True)
    ]
    cash = axis(f"Cash ({result.currency})", hoverformat=",.0f")
    return {"data": data, "layout": {"xaxis": {"type": "date"}, "yaxis": cash, "hovermode": "x unified"}}


def _months(result: Backtest) -> Component:
    runs = result.runs

    def row(label: str, months: slice) -> list[str]:
        cash = [float(run.monthly_cash[months].sum()) for run in runs]
        return [
            label,
            *map(whole, cash),
            _share(cash[0] / cash[1] if cash[1] >= 1 else None),
            " / ".join(whole(int(run.monthly_starts[months].sum())) for run in runs),
            " / ".join(whole(int(run.monthly_running_hours[months].sum())) for run in runs),
        ]

    rows = [row(month, slice(index, index + 1)) for index, month in enumerate(result.months)]
    header = ["Month", *(f"{run.name} ({result.currency})" for run in runs), "Policy's share", "Starts"]
    return ui.table([*header, "Running hours"], [*rows, row("All", slice(None))], "Back-test by month")
