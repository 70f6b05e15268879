"""The plant's value in each case from independent to comonotone spikes."""

from collections.abc import Sequence

from layouts.charts import Figure, axis
from layouts.sweeps import Table, message_figure
from layouts.theme import ACCENT, GREY
from layouts.wording import money, percent, plain
from solver.analysis.dependence import DependenceCase
from solver.analysis.sweeps import Point

CHART_HEIGHT = 260
MESSAGE_HEIGHT = 70
NO_DEPENDENCE = message_figure("Dependence cannot change the value:<br>no regime has spikes in both prices.")


def dependence_figure(cases: Sequence[DependenceCase], points: Sequence[Point], currency: str) -> Figure:
    places = list(range(len(cases)))
    values = [point.value for point in points]
    own = next(place for place, case in enumerate(cases) if case.current)
    curve = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": places,
        "y": values,
        "text": [f"{case.label}<br>{percent(case.common_share)} of possible joint spikes" for case in cases],
        "line": {"color": GREY, "width": 2},
        "marker": {
            "color": [ACCENT if case.current else GREY for case in cases],
            "size": [13 if case.current else 7 for case in cases],
            "opacity": 1,
            "line": {"width": 0},
        },
        "hovertemplate": f"<b>%{{y:,.0f}} {plain(currency)}</b><br>%{{text}}<extra></extra>",
    }
    layout = {
        "xaxis": axis(
            "Dependence of the spikes in every regime",
            tickvals=places,
            ticktext=[case.label for case in cases],
            range=[-0.6, len(cases) - 0.4],
            zeroline=False,
            ticklabeloverflow="allow",
        ),
        "yaxis": axis(f"Value ({currency})", tickformat=",.7~r"),
        "showlegend": False,
    }
    if (value := values[own]) is not None:
        text = f"This scenario<br><b>{money(value)}</b>"
        layout["annotations"] = [{"x": own, "y": value, "text": text, "showarrow": False, "yshift": 24, "xshift": 30}]
    return {"data": [curve], "layout": layout}


def dependence_hint(points: Sequence[Point], currency: str) -> str:
    hint = "Further right, the two prices spike together more often; each on its own stays the same."
    if not points:
        return hint
    apart = points[0].value
    together = points[-1].value
    if apart is None or together is None or abs(apart) < 1:
        return hint
    change = together - apart
    return (
        f"{hint} From end to end the plant {'gains' if change > 0 else 'loses'} "
        f"{money(abs(change), 3)} {currency} ({percent(abs(change / apart))})."
    )


def dependence_table(cases: Sequence[DependenceCase], points: Sequence[Point], currency: str) -> Table:
    header = ["Dependence", "Share of possible joint spikes (%)", f"Value ({currency})", "Remark"]
    return header, [
        [case.label, 100 * case.common_share, point.value, point.refusal or "This scenario" * case.current]
        for case, point in zip(cases, points, strict=True)
    ]
