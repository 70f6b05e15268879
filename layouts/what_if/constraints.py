"""What each of the plant's constraints costs: a waterfall from the freest plant down to this one."""

from collections.abc import Sequence
from dataclasses import dataclass

from layouts.charts import Figure, axis
from layouts.sweeps import Table
from layouts.theme import ACCENT, BLUE, GREY, translucent
from layouts.wording import money, percent, plain, signed
from solver.analysis.sweeps import Point

OWN_LABEL = "This plant"


@dataclass(frozen=True)
class Bar:
    """It runs from `start` to `end`. Either is None until it has been valued."""

    label: str
    start: float | None
    end: float | None
    is_total: bool

    @property
    def amount(self) -> float | None:
        return None if self.start is None or self.end is None else self.end - self.start


def waterfall(labels: Sequence[str], points: Sequence[Point]) -> list[Bar]:
    """`labels` name the freest plant and then each constraint, and `points` hold the value once it is added."""
    values = [point.value for point in points]
    steps = [Bar(*step, is_total=False) for step in zip(labels[1:], values, values[1:], strict=False)]
    return [Bar(labels[0], 0, values[0], is_total=True), *steps, Bar(OWN_LABEL, 0, values[-1], is_total=True)]


def _share(bar: Bar, bars: Sequence[Bar]) -> float | None:
    """Of the freest plant's value."""
    free = bars[0].end
    return None if bar.amount is None or not free or free < 1 else bar.amount / free


def _text(bar: Bar, bars: Sequence[Bar]) -> str:
    if bar.amount is None:
        return ""
    share = _share(bar, bars)
    if bar.is_total:
        return f"<b>{money(bar.amount, 4)}</b>"
    return signed(money(bar.amount, 3)) + ("" if share is None else f" ({percent(round(abs(share), 4))})")


def _label_place(start: float, end: float, low: float, high: float) -> dict[str, object]:
    """In the widest of the three spaces: before a bar, within it, and after it. So it fits on a phone."""
    left, right = sorted((start, end))
    spaces = (left - low, left, "right"), (right - left, right, "right"), (high - right, right, "left")
    _, x, anchor = max(spaces)
    return {
        "x": x,
        "xanchor": anchor,
        "xshift": 4 if anchor == "left" else -4,
        "showarrow": False,
        "font": {"size": 11},
    }


def constraints_figure(bars: Sequence[Bar], currency: str) -> Figure:
    places = list(range(len(bars)))
    colours = [translucent(GREY, 0.45), *[translucent(BLUE, 0.7)] * (len(bars) - 2), translucent(ACCENT, 0.7)]
    ends = [end for bar in bars for end in (bar.start, bar.end) if end is not None]
    low = min(ends)
    high = max(ends)
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": places,
        "x": [bar.amount for bar in bars],
        "base": [bar.start or 0 for bar in bars],
        # The outline keeps a cost of next to nothing in sight.
        "marker": {"color": colours, "line": {"color": colours, "width": 1}},
        "hoverinfo": "skip",
    }
    names = {"tickvals": places, "ticktext": [plain(bar.label) for bar in bars], "ticksuffix": " "}
    layout = {
        "xaxis": axis(f"Value ({currency})", range=[low, high + (0.02 * (high - low) or 1)], tickformat=",.7~r"),
        "yaxis": names | {"range": [len(bars) - 0.5, -0.5], "showgrid": False, "zeroline": False},
        "annotations": [
            _label_place(bar.start, bar.end, low, high) | {"y": place, "text": _text(bar, bars)}
            for place, bar in enumerate(bars)
            if bar.start is not None and bar.end is not None
        ],
        "bargap": 0.3,
        "dragmode": False,
    }
    return {"data": [trace], "layout": layout}


def constraints_hint(bars: Sequence[Bar]) -> str:
    hint = "Each blue bar is the cost of one more constraint. They bind together, so the split depends on this order."
    kept = _share(bars[-1], bars)
    return hint if kept is None else f"{hint} The plant keeps {percent(kept, 3)} of the free value."


def constraints_table(bars: Sequence[Bar], currency: str) -> Table:
    header = ["Step", f"Value after it ({currency})", f"Change ({currency})"]
    return header, [[bar.label, bar.end, None if bar.is_total else bar.amount] for bar in bars]
