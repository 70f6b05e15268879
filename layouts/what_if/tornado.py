"""The inputs ranked by how far each moves the value."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from layouts.charts import Figure, Trace, axis
from layouts.sweeps import Table, name_of
from layouts.theme import ACCENT, BLUE
from layouts.what_if.loading import amount, outcome, target, targets
from layouts.wording import money, number, plain, signed
from solver.analysis.sweeps import Changes, Point
from solver.model.catalogue import Entry

ROWS_SHOWN = 15
_ENDS = (("Input lowered", BLUE), ("Input raised", ACCENT))


@dataclass(frozen=True)
class TornadoRow:
    entry: Entry
    # The value with nothing moved, and the points with this input lowered and raised.
    centre: float | None
    ends: tuple[Point, Point]

    def change(self, end: Point) -> float | None:
        return None if end.value is None or self.centre is None else end.value - self.centre

    @property
    def span(self) -> float:
        changes = [0.0, *(self.change(end) or 0.0 for end in self.ends)]
        return max(changes) - min(changes)


def ranked(rows: Sequence[TornadoRow]) -> list[TornadoRow]:
    return sorted(rows, key=lambda row: -row.span)


def tornado_figure(rows: Sequence[TornadoRow], undo: Changes, currency: str) -> Figure:
    """`undo` takes the scenario back to the centre, if one of the bars has been loaded."""
    reach = 1.18 * max(abs(row.change(end) or 0) for row in rows for end in row.ends) or 1
    centre = f" from {money(rows[0].centre)}" if rows[0].centre is not None else ""
    names = {"tickvals": list(range(len(rows))), "ticktext": [plain(name_of(row.entry)) for row in rows]}
    loadable = [_target(row, end, undo, currency) for row in rows for end in row.ends]
    layout = {
        "xaxis": axis(f"Change in value{centre} ({currency})", range=[-reach, reach], tickformat=",.7~r"),
        "yaxis": names | {"range": [len(rows) - 0.4, -0.6], "showgrid": False, "zeroline": False},
        "barmode": "overlay",
        "bargap": 0.3,
        "hovermode": "closest",
        "dragmode": False,
        "legend": {"itemclick": False, "itemdoubleclick": False, "x": 0.5, "xanchor": "center"},
        "meta": targets(loadable, 2, downwards=True),
    }
    return {"data": [_bars(rows, side, currency) for side in range(2)], "layout": layout}


def _bars(rows: Sequence[TornadoRow], side: int, currency: str) -> Trace:
    name, colour = _ENDS[side]
    changes = [row.change(row.ends[side]) for row in rows]
    # Where both ends move the value the same way, the two bars share the row and neither hides the other.
    shared = [(row.change(row.ends[0]) or 0) * (row.change(row.ends[1]) or 0) > 0 for row in rows]
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "x": changes,
        "y": [place + 0.2 * (2 * side - 1) * halved for place, halved in enumerate(shared)],
        "width": [0.38 if halved else 0.7 for halved in shared],
        "marker": {"color": colour, "line": {"width": 0}},
        "text": [
            number(row.ends[side].changes[row.entry.path], 4) if change and not halved else ""
            for row, change, halved in zip(rows, changes, shared, strict=True)
        ],
        "textposition": "outside",
        "textfont": {"size": 11},
        "constraintext": "none",
        "customdata": [2 * place + side for place in range(len(rows))],
        "hovertext": ["<br>".join(map(plain, _lines(row, row.ends[side], currency))) for row in rows],
        "hovertemplate": "%{hovertext}<extra></extra>",
    }


def _lines(row: TornadoRow, end: Point, currency: str) -> list[str]:
    entry = row.entry
    change = row.change(end)
    return [
        outcome(end, currency) + ("" if change is None else f" ({signed(money(change, 4))})"),
        f"{name_of(entry)}: from {number(entry.value, 5)} to {amount(end.changes[entry.path], entry)}",
    ]


def _target(row: TornadoRow, end: Point, undo: Changes, currency: str) -> dict[str, Any]:
    path = row.entry.path
    return target(
        ", ".join(_lines(row, end, currency)),
        None if end.refusal else undo | end.changes,
        tornado_moved=path,
        tornado_from=row.entry.value,
        tornado_to=end.changes[path],
    )


def tornado_table(rows: Sequence[TornadoRow], currency: str) -> Table:
    values = (f"{name} ({currency})" for name in ("Value at the centre", "Value if low", "Value if high", "Span"))
    return ["Input", "Unit", "Centre", "Low", "High", *values, "Why an end is left out"], [
        [
            *(name_of(row.entry), row.entry.parameter.unit, row.entry.value),
            *(end.changes[row.entry.path] for end in row.ends),
            *(row.centre, *(end.value for end in row.ends), row.span),
            row.ends[0].refusal or row.ends[1].refusal,
        ]
        for row in rows
    ]
