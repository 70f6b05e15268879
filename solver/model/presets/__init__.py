"""The scenarios that ship with Stoker, each with a sentence on what it shows."""

from pathlib import Path

DEFAULT_PRESET = "paper-two-regimes"
PRESETS = {
    "paper-two-regimes": "The paper's full model: a normal market that can fall into a downturn.",
    "paper-single-regime": "The paper's normal market alone, with small spikes in both prices.",
    "paper-fixed-gas": "Gas is fixed and power spikes are so large that full burn always pays.",
    "spiky-market": "Large spikes that often strike power and gas together, above all in a cold snap.",
    "ercot-2022": (
        "Texas, fitted to January to December 2022: ERCOT's day-ahead North hub prices, and Henry Hub gas "
        "from the US EIA."
    ),
    "great-britain-2018": (
        "Fitted to January to December 2018: Elexon's Market Index (contains BMRS data © Elexon Limited "
        "copyright and database right 2018), and National Gas Transmission's System Average Price from the "
        "ONS (Open Government Licence v3.0)."
    ),
    "forward-year": "An H-class combined cycle for 2027, on made-up power and gas quotes in a made-up European market.",
}


def preset_path(name: str) -> Path:
    return Path(__file__).with_name(f"{name}.json")
