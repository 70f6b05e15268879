"""The terms that come from prices. They are the same for every plant.

The paper writes them in the prices S. Where power follows gas or its risk varies by hour, they are in the deviations X.
"""

from layouts.equation.term import Term, plus, stacked, tex
from layouts.wording import number, percent, regime_names
from solver.model.copulas import Clayton, Comonotone, Copula, Independent
from solver.model.prices import Price, Regime
from solver.model.scenario import HOURS_PER_YEAR, Scenario


def derivatives(scenario: Scenario) -> str:
    """How to read the subscripts."""
    if _is_linked(scenario):
        return "A subscript on V is a derivative: e and g are in Xe and Xg, the prices' deviations from their shapes."
    return "A subscript on V is a derivative."


def market_terms(scenario: Scenario, index: int) -> list[Term]:
    """For the regime `index`. The first begins the equation."""
    regime = scenario.regimes[index]
    linked = _is_linked(scenario)
    price = "X" if linked else "S"
    return [
        _noise(regime, index),
        _reversion(regime, index, linked),
        _spikes(regime, index, price),
        *([_switching(scenario, index)] if scenario.regimes[1:] else []),
        Term(
            "Interest",
            rf"-\, ({tex(scenario.interest_rate)} / {tex(HOURS_PER_YEAR)})\, V",
            "Later cash is worth less. The rate is per year, and time is in hours.",
            ["interest_rate"],
            r"-\, r V",
        ),
    ]


def market_definitions(scenario: Scenario, index: int) -> list[Term]:
    regime = scenario.regimes[index]
    season = Term(
        "Shape",
        stacked(_season("e", regime.power), _season("g", regime.gas)),
        f"The levels that power and gas return to, hour by hour. {_profile_source(scenario, regime)}".strip(),
        _of_both_prices(index, "level", "amplitude", "peak_hour"),
    )
    horizon = Term(
        "Horizon",
        rf"V = 0 \text{{ at }} \tau = 0, \quad \tau = {tex(scenario.horizon)} - t",
        "Nothing is earned after it. The equation is solved backwards from there.",
        ["horizon"],
    )
    return [season, *([_link(scenario)] if _is_linked(scenario) else []), _copula(regime, index), horizon]


def _is_linked(scenario: Scenario) -> bool:
    return bool(scenario.pass_through) or _risk_varies(scenario)


def _risk_varies(scenario: Scenario) -> bool:
    return set(scenario.risk_profile) != {1}


def _of_both_prices(index: int, *keys: str) -> list[str]:
    return [f"regimes.{index}.{commodity}.{key}" for commodity in ("power", "gas") for key in keys]


def _noise(regime: Regime, index: int) -> Term:
    power = tex(regime.power.volatility)
    gas = tex(regime.gas.volatility)
    cross = rf"{plus(regime.correlation)} \cdot {power} \cdot {gas}\, V_{{eg}}" if regime.correlation else ""
    return Term(
        "Noise",
        rf"V_\tau = \tfrac12 \cdot {power}^2\, V_{{ee}} + \tfrac12 \cdot {gas}^2\, V_{{gg}} {cross}",
        "Everyday noise adds value where V curves upward: a rise gains more than a fall loses.",
        [*_of_both_prices(index, "volatility"), f"regimes.{index}.correlation"],
        r"\tfrac12 \sigma_e^2 V_{ee} + \tfrac12 \sigma_g^2 V_{gg} + \rho \sigma_e \sigma_g V_{eg}",
    )


def _reversion(regime: Regime, index: int, linked: bool) -> Term:
    def drift(of: str, price: Price) -> str:
        speed = tex(price.reversion)
        if linked:
            return rf"-\, {speed}\, X_{of} V_{of}"
        return rf"+\, (\Lambda_{of}' + {speed}\, (\Lambda_{of} - S_{of}))\, V_{of}"

    return Term(
        "Mean reversion",
        f"{drift('e', regime.power)} {drift('g', regime.gas)}",
        "The drift μ pulls each price back to its shape Λ, as an Ornstein–Uhlenbeck process.",
        _of_both_prices(index, "reversion"),
        r"+\, \mu_e V_e + \mu_g V_g",
    )


def _spikes(regime: Regime, index: int, price: str) -> Term:
    def law(of: str, one: Price) -> str:
        return rf"\lambda_{of} = {tex(one.jump_rate)},\ \bar z_{of} = {tex(one.jump_size.moments()[0])}"

    integral = rf"+ \textstyle\int (V({price} + z) - V({price}))\, \nu(dz)"
    return Term(
        "Spikes",
        stacked(integral, rf"\quad \nu:\ {law('e', regime.power)};\ \ {law('g', regime.gas)}"),
        "What a jump z changes, times its rate: λ an hour, of mean size z̄. This corrects the paper's term.",
        _of_both_prices(index, "jump_rate", "jump_size"),
        integral,
    )


def _switching(scenario: Scenario, index: int) -> Term:
    names = regime_names(scenario)
    others = {other: rate for other, rate in enumerate(scenario.regimes[index].switch_rates) if other != index}
    return Term(
        "Regimes",
        " ".join(rf"+\, {tex(rate)}\, (V^{{({other})}} - V)" for other, rate in others.items()),
        f"At rate q the market switches to {' or '.join(names[str(other)] for other in others)}, at the same prices.",
        [f"regimes.{index}.switch_rates"],
        r"+ \textstyle\sum_j q_j (V^{(j)} - V)",
    )


def _season(of: str, price: Price) -> str:
    swing = rf"{plus(price.amplitude)} \cos(2\pi (t {plus(-price.peak_hour)}) / 24)" if price.amplitude else ""
    profile = r"+ \text{profile}(t)" if price.profile else ""
    return rf"\Lambda_{of} = {tex(price.level)} {swing} {profile}"


def _profile_source(scenario: Scenario, regime: Regime) -> str:
    if scenario.forward_curve:
        return "The profile also puts them on the forward curve."
    return "The profile adds an offset for each hour." if regime.power.profile or regime.gas.profile else ""


def _link(scenario: Scenario) -> Term:
    risk = r"m(t)\," if _risk_varies(scenario) else ""
    from_gas = rf"+ {tex(scenario.pass_through)}\, X_g" if scenario.pass_through else ""
    span = f"{number(min(scenario.risk_profile))} to {number(max(scenario.risk_profile))}"
    links = {
        "power follows gas at the market's heat rate": from_gas,
        f"power's own risk m varies by hour, from {span}": risk,
    }
    return Term(
        "Prices",
        rf"S_e = \Lambda_e + {risk} X_e {from_gas}, \quad S_g = \Lambda_g + X_g",
        f"Beyond the paper: {', and '.join(words for words, shown in links.items() if shown)}.",
        ["pass_through"],
    )


def _copula(regime: Regime, index: int) -> Term:
    rate = regime.power.jump_rate
    share = f" Gas joins {percent(regime.common_jump_rate / rate)} of power spikes." if rate else ""
    return Term(
        "Joint spikes",
        f"F(x, y) = {_joint_rate(regime.copula)}",
        f"A Lévy copula: the rate at which spikes coincide.{share}",
        [f"regimes.{index}.copula"],
    )


def _joint_rate(copula: Copula) -> str:
    if isinstance(copula, Independent):
        return "0"
    if isinstance(copula, Comonotone):
        return r"\min(x, y)"
    theta = tex(copula.theta)
    skew = "" if isinstance(copula, Clayton) else rf"({tex(copula.alpha)}\, y^{{-{tex(copula.beta)}}} + 1)\,"
    root = "-1" if copula.theta == 1 else f"-1/{theta}"
    return rf"({skew} x^{{-{theta}}} + y^{{-{theta}}})^{{{root}}}"
