"""The pictures that a lesson's step may show, by page and name. Each is a CSS selector of a chart, or of a row."""

from layouts.shell import PAGES

PICTURES: dict[str, dict[str, str]] = {page: {} for page in PAGES} | {
    "surfaces": {"headline": ".stats.headline", "control": "#control-graph", "value": "#value-graph"},
    "market": {"prices": "#market-prices", "spikes": "#market-scatter", "dependence": "#market-value"},
    "dispatch": {
        "path": "#dispatch-path",
        "triggers": "#dispatch-triggers",
        "cash": "#dispatch-cash",
        "makeup": "#dispatch-makeup",
    },
}
