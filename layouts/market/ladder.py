"""The plant's value on each rung from independent to comonotone spikes."""

from collections.abc import Sequence

from layouts.charts import Figure, axis
from layouts.sweeps import Table, message_figure
from layouts.theme import ACCENT, GREY
from layouts.wording import money, percent, plain
from solver.analysis.dependence import Rung
from solver.analysis.sweeps import Point

NO_DEPENDENCE = message_figure("Dependence cannot change the value:<br>no regime has spikes in both prices.")


def ladder_figure(rungs: Sequence[Rung], points: Sequence[Point], currency: str) -> Figure:
    places, values = list(range(len(rungs))), [point.value for point in points]
    own = next(place for place, rung in enumerate(rungs) if rung.current)
    curve = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": places,
        "y": values,
        "text": [f"{rung.label}<br>{percent(rung.common_share)} of possible joint spikes" for rung in rungs],
        "line": {"color": GREY, "width": 2},
        "marker": {
            "color": [ACCENT if rung.current else GREY for rung in rungs],
            "size": [13 if rung.current else 7 for rung in rungs],
            "opacity": 1,
            "line": {"width": 0},
        },
        "hovertemplate": f"<b>%{{y:,.0f}} {plain(currency)}</b><br>%{{text}}<extra></extra>",
    }
    layout = {
        "xaxis": axis(
            "Dependence of the spikes in every regime (θ is assumed)",
            tickvals=places,
            ticktext=[rung.label for rung in rungs],
            range=[-0.6, len(rungs) - 0.4],
            zeroline=False,
        ),
        "yaxis": axis(f"Value ({currency})", tickformat=",.7~r"),
        "showlegend": False,
    }
    if (value := values[own]) is not None:
        text = f"This scenario<br><b>{money(value)}</b>"
        layout["annotations"] = [{"x": own, "y": value, "text": text, "showarrow": False, "yshift": 24, "xshift": 30}]
    return {"data": [curve], "layout": layout}


def ladder_hint(points: Sequence[Point], currency: str) -> str:
    hint = "Further right, the two prices spike together more often; each on its own stays the same."
    apart, together = (points[0].value, points[-1].value) if points else (None, None)
    if apart is None or together is None or abs(apart) < 1:
        return hint
    change = together - apart
    return (
        f"{hint} From end to end the plant {'gains' if change > 0 else 'loses'} "
        f"{money(abs(change), 3)} {currency} ({percent(abs(change / apart))})."
    )


def ladder_table(rungs: Sequence[Rung], points: Sequence[Point], currency: str) -> Table:
    header = ["Dependence (θ is assumed)", "Share of possible joint spikes (%)", f"Value ({currency})", "Remark"]
    return header, [
        [rung.label, 100 * rung.common_share, point.value, point.refusal or "This scenario" * rung.current]
        for rung, point in zip(rungs, points, strict=True)
    ]
