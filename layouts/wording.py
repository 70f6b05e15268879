"""Numbers and users' text, made fit to show."""

import html
import math

from solver.model.scenario import Scenario

MINUS = "−"


def number(value: float, digits: int = 3) -> str:
    """To `digits` significant figures, but never rounded above the units: 1,234,567 and 0.0123."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else "–"
    decimals = min(max(digits - 1 - math.floor(math.log10(abs(value))), 0), 12)
    text = f"{value:,.{decimals}f}"
    return (text.rstrip("0").rstrip(".") if decimals else text).replace("-", MINUS)


def whole(value: float) -> str:
    return f"{round(value):,}".replace("-", MINUS)


def money(value: float, digits: int = 5) -> str:
    """Whole units, to `digits` significant figures: 159,710."""
    return whole(round(value, min(digits - len(str(abs(round(value)))), 0)))


def signed(text: str) -> str:
    return text if text == "0" or text.startswith(MINUS) else f"+{text}"


def percent(share: float, digits: int = 2) -> str:
    return f"{number(100 * share, digits)}%"


def regime_names(scenario: Scenario) -> dict[str, str]:
    """By index as text, which is how a control holds it."""
    return {str(index): regime.name or f"Regime {index}" for index, regime in enumerate(scenario.regimes)}


def plain(text: str) -> str:
    """A user's text for a chart. Plotly reads tags in any label, and %{...} in a hover template."""
    return html.escape(text, quote=False).replace("%", "&#37;")
