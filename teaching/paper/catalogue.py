"""The paper's figures: which preset each shows, where its panels slice it, and why correcting the paper changes it."""

from dataclasses import dataclass
from string import ascii_lowercase
from typing import Literal

from solver.schemes.slices import Ranges

CITATION = "Safarov and Atkinson, 2016, arXiv:1607.01207"
PAPER_URL = "https://arxiv.org/abs/1607.01207"

Axis = Literal["power", "gas", "temperature"]
Height = Literal["burn", "value"]

# In USD/MWh, USD/MMBtu and °C.
AXES: Ranges = {"power": (0, 150), "gas": (0, 20), "temperature": (20, 600)}
FIXED_GAS = "paper-fixed-gas"
ONE_REGIME = "paper-single-regime"
TWO_REGIMES = "paper-two-regimes"
# The paper's first figure is market data, and has no slices.
PRICES_FIGURE = 1


@dataclass(frozen=True)
class FigurePanel:
    """The fuel rate or the value over two of the axes, with the third held at `position`."""

    quantity: Height
    held: Axis
    position: float
    regime: int = 0


@dataclass(frozen=True)
class PaperFigure:
    title: str
    preset: str
    panels: tuple[FigurePanel, ...]
    # Why the figure by the paper's printed equations differs from the corrected one.
    difference: str
    note: str = ""

    @property
    def lettered(self) -> dict[str, FigurePanel]:
        """The panels by their letters in the paper."""
        return dict(zip(ascii_lowercase, self.panels, strict=False))


def _panels(
    quantity: Height, held: Axis, *positions: float, regimes: tuple[int, ...] = (0,)
) -> tuple[FigurePanel, ...]:
    return tuple(FigurePanel(quantity, held, position, regime) for regime in regimes for position in positions)


_BOTH = (0, 1)
_LOST_SPIKES = (
    "The paper's jump term leaves out what spikes earn. Counted, they lift the mean power price to 727 USD/MWh"
)
_FUEL = (
    "The paper's jump term leaves out what gas spikes cost, so its plant expects cheaper gas and heats more readily."
)
_VALUE = (
    "The paper's jump term leaves out what gas spikes cost, and its grid smears prices as if they were more "
    "volatile. Both raise the value."
)
_CHOSEN = "The paper does not say where it slices this figure. Stoker takes the {} of Figure {}."

FIGURES = {
    1: PaperFigure(
        "Power and gas prices", TWO_REGIMES, (), "",
        "These prices are simulated. The paper's figure shows British day-ahead prices from 2009 to 2015, which "
        "are not Stoker's to ship.",
    ),
    2: PaperFigure(
        "Fuel rate, with gas fixed", FIXED_GAS, _panels("burn", "gas", 3.5),
        f"{_LOST_SPIKES}, and full burn is always best.",
    ),
    3: PaperFigure(
        "Value, with gas fixed", FIXED_GAS, _panels("value", "gas", 3.5),
        f"{_LOST_SPIKES}, and the value over a hundredfold.",
    ),
    4: PaperFigure("Fuel rate at four gas prices", ONE_REGIME, _panels("burn", "gas", 0, 10, 14, 20), _FUEL),
    5: PaperFigure("Value at three gas prices", ONE_REGIME, _panels("value", "gas", 0, 10, 20), _VALUE),
    6: PaperFigure(
        "Fuel rate and value at three power prices", ONE_REGIME,
        _panels("burn", "power", 0, 60, 150) + _panels("value", "power", 0, 60, 150),
        "The paper's jump term leaves out what gas spikes cost, so its plant heats more readily and is worth more.",
    ),
    7: PaperFigure(
        "Fuel rate at four temperatures", ONE_REGIME, _panels("burn", "temperature", 20, 300, 420, 600), _FUEL
    ),
    8: PaperFigure("Value against both prices", ONE_REGIME, _panels("value", "temperature", 320), _VALUE),
    9: PaperFigure("Fuel rate in regime 0", TWO_REGIMES, _panels("burn", "gas", 0, 10, 14, 20), _FUEL),
    10: PaperFigure(
        "Fuel rate in regime 1", TWO_REGIMES, _panels("burn", "gas", 0, 10, 14, 20, regimes=(1,)),
        "They hardly do: in the downturn the plant seldom heats, whether or not the jump term counts gas spikes.",
    ),
    11: PaperFigure(
        "Value by regime, at one gas price", TWO_REGIMES, _panels("value", "gas", 10, regimes=_BOTH), _VALUE,
        _CHOSEN.format("middle gas price", 5),
    ),
    12: PaperFigure(
        "Fuel rate by regime and temperature", TWO_REGIMES,
        _panels("burn", "temperature", 20, 320, 600, regimes=_BOTH), _FUEL,
    ),
    13: PaperFigure(
        "Fuel rate by regime and power price", TWO_REGIMES, _panels("burn", "power", 0, 60, 150, regimes=_BOTH), _FUEL
    ),
    14: PaperFigure(
        "Value by regime, at one power price", TWO_REGIMES, _panels("value", "power", 60, regimes=_BOTH), _VALUE,
        _CHOSEN.format("middle power price", 13),
    ),
    15: PaperFigure(
        "Value by regime, at one temperature", TWO_REGIMES, _panels("value", "temperature", 320, regimes=_BOTH), _VALUE,
        _CHOSEN.format("temperature", 8),
    ),
}  # fmt: skip
MOST_PANELS = max(len(figure.panels) for figure in FIGURES.values())
