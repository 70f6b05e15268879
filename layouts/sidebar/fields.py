"""Which of a scenario's values the sidebar has, in which groups, and which of them are in view at first.

A name is a dotted path into the scenario, except that `regime.` stands for the regime being edited and `settings.`
for the solver's settings.
"""

from collections.abc import Mapping

from solver.model.catalogue import Entry, catalogue
from solver.model.copulas import FAMILIES
from solver.model.jumps import LAWS
from solver.model.prices import Price
from solver.model.scenario import MAX_REGIMES, Scenario
from solver.parameter import declared

_LAWS = {law: law.replace("_", " ").title() for law in LAWS}
CHOICES: dict[str, tuple[str, dict[str, str]]] = {
    "start.regime": ("Regime", {}),
    "regime.power.jump_size.law": ("Spike size law", _LAWS),
    "regime.gas.jump_size.law": ("Spike size law", _LAWS),
    "regime.copula.family": ("Family", {family: family.replace("_", " ").title() for family in FAMILIES}),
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
    "risk_profile": "Risk by hour (m)",
}
_SWITCH_RATES = [f"regime.switch_rates.{index}" for index in range(MAX_REGIMES)]
# The few that move the value most. Each kind of plant adds its own.
FEATURED = {
    "start.power_price",
    "start.gas_price",
    *_SWITCH_RATES,
    "regime.copula.theta",
    "regime.power.level",
    "regime.power.volatility",
    "regime.power.jump_rate",
    "regime.gas.level",
    "horizon",
}


def groups(scenario: Scenario, entries: Mapping[str, Entry] | None = None) -> dict[str, list[str]]:
    """Names by the title of their group. A regime may lack some, as its spike law or copula decides.

    `entries` is the scenario's catalogue, for a caller that has made it already.
    """
    plant = [path for path in entries or catalogue(scenario) if path.startswith("plant.")]
    starts = [path for path in plant if path.startswith("plant.starts.")]
    copula = dict.fromkeys(key for family in FAMILIES.values() for key in declared(family))
    return {
        "Plant": [path for path in plant if path not in starts],
        "Starts": starts,
        "Now": ["start.power_price", "start.gas_price", f"start.{scenario.plant.state_axis.key}", "start.regime"],
        "Regimes": [*_SWITCH_RATES, "regime.name"],
        "Copula": [*(f"regime.copula.{key}" for key in copula), "regime.copula.family", "regime.correlation"],
        "Power": _price("power"),
        "Gas": _price("gas"),
        "All regimes": ["pass_through", "risk_profile"],
        "Period": ["horizon", "interest_rate"],
        "Solver": ["settings.accuracy", "settings.method"],
        "Labels": ["name", "currency"],
    }


def path_of(name: str, editing: int) -> str:
    return f"regimes.{editing}.{name.removeprefix('regime.')}" if name.startswith("regime.") else name


def _price(commodity: str) -> list[str]:
    sizes = dict.fromkeys(key for law in LAWS.values() for key in declared(law))
    keys = [*declared(Price), "jump_size.law", *(f"jump_size.{key}" for key in sizes), "profile"]
    return [f"regime.{commodity}.{key}" for key in keys]
