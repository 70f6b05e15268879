"""The figures of Safarov and Atkinson's paper: which preset each shows, and where its panels slice it."""

from dataclasses import dataclass
from string import ascii_lowercase

from layouts.surfaces.figures import Quantity
from solver.schemes.slices import Ranges, Variable

AXES: Ranges = {"power": (0, 150), "gas": (0, 20), "temperature": (20, 600)}
FIXED_GAS, ONE_REGIME, TWO_REGIMES = "paper-fixed-gas", "paper-single-regime", "paper-two-regimes"
# The paper's first figure is market data, and has no slices.
PRICES_FIGURE = 1


@dataclass(frozen=True)
class Cut:
    """One panel."""

    quantity: Quantity
    held: Variable
    position: float
    regime: int = 0


@dataclass(frozen=True)
class PaperFigure:
    title: str
    preset: str
    cuts: tuple[Cut, ...]
    note: str = ""

    @property
    def panels(self) -> dict[str, Cut]:
        return dict(zip(ascii_lowercase, self.cuts, strict=False))


def _cuts(quantity: Quantity, held: Variable, *positions: float, regimes: tuple[int, ...] = (0,)) -> tuple[Cut, ...]:
    return tuple(Cut(quantity, held, position, regime) for regime in regimes for position in positions)


_BOTH = (0, 1)
_SPIKES = (
    "With its spikes counted, this market's mean power price lies far beyond the axis. The paper's jump term, as "
    "printed, leaves out what they earn: choose that method to see the shape that it describes."
)
_CHOSEN = "The paper does not say where it slices this figure. Stoker takes the {} of Figure {}."

FIGURES = {
    1: PaperFigure(
        "Power and gas prices", TWO_REGIMES, (),
        "These prices are simulated. The paper's figure shows British day-ahead prices from 2009 to 2015, which "
        "are not Stoker's to ship.",
    ),
    2: PaperFigure("Fuel rate, with gas fixed", FIXED_GAS, _cuts("burn", "gas", 3.5), _SPIKES),
    3: PaperFigure("Value, with gas fixed", FIXED_GAS, _cuts("value", "gas", 3.5), _SPIKES),
    4: PaperFigure("Fuel rate at four gas prices", ONE_REGIME, _cuts("burn", "gas", 0, 10, 14, 20)),
    5: PaperFigure("Value at three gas prices", ONE_REGIME, _cuts("value", "gas", 0, 10, 20)),
    6: PaperFigure(
        "Fuel rate and value at three power prices", ONE_REGIME,
        _cuts("burn", "power", 0, 60, 150) + _cuts("value", "power", 0, 60, 150),
    ),
    7: PaperFigure("Fuel rate at four temperatures", ONE_REGIME, _cuts("burn", "temperature", 20, 300, 420, 600)),
    8: PaperFigure("Value against both prices", ONE_REGIME, _cuts("value", "temperature", 320)),
    9: PaperFigure("Fuel rate in regime 0", TWO_REGIMES, _cuts("burn", "gas", 0, 10, 14, 20)),
    10: PaperFigure("Fuel rate in regime 1", TWO_REGIMES, _cuts("burn", "gas", 0, 10, 14, 20, regimes=(1,))),
    11: PaperFigure(
        "Value by regime, at one gas price", TWO_REGIMES, _cuts("value", "gas", 10, regimes=_BOTH),
        _CHOSEN.format("middle gas price", 5),
    ),
    12: PaperFigure(
        "Fuel rate by regime and temperature", TWO_REGIMES,
        _cuts("burn", "temperature", 20, 320, 600, regimes=_BOTH),
    ),
    13: PaperFigure(
        "Fuel rate by regime and power price", TWO_REGIMES, _cuts("burn", "power", 0, 60, 150, regimes=_BOTH)
    ),
    14: PaperFigure(
        "Value by regime, at one power price", TWO_REGIMES, _cuts("value", "power", 60, regimes=_BOTH),
        _CHOSEN.format("middle power price", 13),
    ),
    15: PaperFigure(
        "Value by regime, at one temperature", TWO_REGIMES, _cuts("value", "temperature", 320, regimes=_BOTH),
        _CHOSEN.format("temperature", 8),
    ),
}  # fmt: skip
MOST_PANELS = max(len(figure.cuts) for figure in FIGURES.values())
