"""Colours and chart templates. Figures name only colours that suit both themes; the browser adds the template."""

from typing import Any

ACCENT = "#e8590c"
BLUE = "#3b82c4"
GREEN = "#2f9e74"
PURPLE = "#9170c9"
GREY = "#868e96"
POWER, GAS = BLUE, ACCENT
SERIES = [ACCENT, BLUE, GREEN, PURPLE, GREY]

# Perceptually uniform, and diverging for differences. Inferno's black end would vanish in the dark theme.
FUEL_SCALE = [
    [index / 7, colour]
    for index, colour in enumerate(
        ["#320a5e", "#61136e", "#8f2469", "#bc3754", "#e25734", "#f8850f", "#fbbc21", "#f3f586"]
    )
]
VALUE_SCALE = "Viridis"
DIFFERENCE_SCALE = [[0, "#2166ac"], [0.25, "#7fb5d6"], [0.5, "#e8e6e3"], [0.75, "#f0a070"], [1, "#b8400a"]]
REGION_COLOURS = ["#3d5a98", "#d9776a", "#f7d154"]

FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif"
MANTINE = {
    "fontFamily": FONT,
    "primaryColor": "ember",
    "primaryShade": {"light": 8, "dark": 8},
    "defaultRadius": "sm",
    "colors": {
        "ember": [
            *("#fff4ec", "#ffe5d3", "#ffc9a6", "#ffab75", "#ff904b"),
            *("#fb7a2b", "#e8590c", "#d24e0b", "#c2410c", "#9a3412"),
        ]
    },
}


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def _template(card: str, text: str, muted: str, grid: str, line: str) -> dict[str, Any]:
    axis = {"gridcolor": grid, "linecolor": line, "zerolinecolor": line, "tickfont": {"size": 11, "color": muted}}
    flat = axis | {"automargin": True, "ticklabelstandoff": 3, "title": {"standoff": 8, "font": {"size": 12}}}
    deep = axis | {"gridcolor": line, "showspikes": False, "title": {"font": {"size": 12}}}
    return {
        "layout": {
            "font": {"family": FONT, "size": 12, "color": text},
            "paper_bgcolor": card,
            "plot_bgcolor": card,
            "colorway": SERIES,
            "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
            "xaxis": flat,
            "yaxis": flat,
            "scene": {"xaxis": deep, "yaxis": deep, "zaxis": deep},
            "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", "font": {"size": 11}},
            "hoverlabel": {"bgcolor": card, "bordercolor": line, "font": {"family": FONT, "color": text}},
        }
    }


TEMPLATES = {
    "light": _template("#ffffff", "#1f2329", "#5c636e", "#eef0f2", "#d3d7dc"),
    "dark": _template("#1c1f24", "#e4e6ea", "#a0a7b2", "#282c33", "#434953"),
}
