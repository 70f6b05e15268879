"""Which controls the sidebar has, in which groups.

A name is a dotted path into the scenario, except that `regime.` stands for the regime being edited and `settings.`
for the solver's settings.
"""

from solver.model.catalogue import Entry, catalogue
from solver.model.copulas import FAMILIES
from solver.model.jumps import LAWS
from solver.model.prices import Price
from solver.model.scenario import MAX_REGIMES, Scenario
from solver.model.start import State
from solver.parameter import declared
from solver.plants.boiler import Boiler as Plant
from solver.plants.boiler.physics import Equilibrium

LAW_LABELS = {"inverse_gaussian": "Inverse Gaussian", "normal": "Normal", "exponential": "Exponential"}
CHOICES: dict[str, tuple[str, dict[str, str]]] = {
    "start.regime": ("Regime", {}),
    "regime.power.jump_size.law": ("Spike size law", LAW_LABELS),
    "regime.gas.jump_size.law": ("Spike size law", LAW_LABELS),
    "regime.copula.family": (
        "Family",
        {
            "skewed_clayton": "Skewed Clayton",
            "clayton": "Clayton",
            "independent": "Independent",
            "comonotone": "Comonotone",
        },
    ),
    "settings.accuracy": ("Accuracy", {"draft": "Draft", "standard": "Standard", "fine": "Fine"}),
    "settings.method": (
        "Method",
        {"fast": "Fast", "paper": "Paper, corrected", "paper-as-printed": "Paper, as printed"},
    ),
}
TEXTS = {
    "name": "Scenario name",
    "currency": "Currency",
    "regime.name": "Regime name",
    "regime.power.profile": "Hourly profile",
    "regime.gas.profile": "Hourly profile",
}


def _price(commodity: str) -> list[str]:
    sizes = dict.fromkeys(key for law in LAWS.values() for key in declared(law))
    keys = [*declared(Price), "jump_size.law", *(f"jump_size.{key}" for key in sizes), "profile"]
    return [f"regime.{commodity}.{key}" for key in keys]


GROUPS = {
    "Current state": [*(f"start.{key}" for key in declared(State) if key != "status"), "start.regime"],
    "Plant": [
        *(f"plant.{key}" for key in declared(Plant)),
        *(f"plant.equilibrium.{key}" for key in declared(Equilibrium)),
    ],
    "Power": _price("power"),
    "Gas": _price("gas"),
    "Copula": [
        "regime.copula.family",
        *(f"regime.copula.{key}" for key in declared(FAMILIES["skewed_clayton"])),
        "regime.correlation",
    ],
    "Regimes": ["regime.name", *(f"regime.switch_rates.{index}" for index in range(MAX_REGIMES))],
    "Horizon and accuracy": ["horizon", "interest_rate", "settings.accuracy", "settings.method"],
    "Labels": ["name", "currency"],
}
NAMES = [name for names in GROUPS.values() for name in names]


def path_of(name: str, editing: int) -> str:
    return f"regimes.{editing}.{name.removeprefix('regime.')}" if name.startswith("regime.") else name


def example_entries() -> dict[str, Entry]:
    """An entry for every number control, to give it its label and help."""
    normal = {"jump_size": {"law": "normal"}}
    scenario = Scenario.from_dict({"regimes": [{}, {"power": normal, "gas": normal}, {}]})
    entries = catalogue(scenario)
    return {name: entries[path] for name in NAMES for index in (1, 0) if (path := path_of(name, index)) in entries}
