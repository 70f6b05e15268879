"""The scenarios that ship with Stoker, each with a sentence on what it shows."""

from pathlib import Path

DEFAULT_PRESET = "paper-two-regimes"
PRESETS = {
    "paper-two-regimes": "The paper's full model: a normal market that can fall into a downturn.",
    "paper-single-regime": "The paper's normal market alone, with small spikes in both prices.",
    "paper-fixed-gas": "Gas is fixed and power spikes are so large that full burn always pays.",
    "spiky-market": "Large spikes that often strike power and gas together, above all in a cold snap.",
}


def preset_path(name: str) -> Path:
    return Path(__file__).with_name(f"{name}.json")
