"""Makes a figure's points loadable. `assets/scripts/pages/sweep.js` reads what is written here."""

from typing import Any

from layouts.wording import money, number
from solver.analysis.sweeps import Changes, Point
from solver.model.catalogue import Entry


def amount(value: float, entry: Entry) -> str:
    return f"{number(value, 5)} {entry.parameter.unit}".strip()


def outcome(point: Point, currency: str) -> str:
    if point.value is None:
        return "Left out" if point.refusal else "Not valued yet"
    return f"{money(point.value)} {currency}"


def target(words: str, changes: Changes | None, **view: Any) -> dict[str, Any]:
    """One point: what is read out for it, and the changes and view keys that load it, if it can be loaded."""
    return {"words": words, "changes": changes, "view": view}


def targets(points: list[dict[str, Any]], columns: int, downwards: bool = False, **view: Any) -> dict[str, Any]:
    """A figure's `meta`, for points that lie in rows. A trace's `customdata` gives each mark's place among them."""
    return {"points": points, "columns": columns, "downwards": downwards, "view": view}
