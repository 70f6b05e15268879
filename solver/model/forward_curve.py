"""The forward quotes that a dated scenario carries, so that its expected prices can be put back on them."""

from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from solver.model.prices import PRICE_LIMITS
from solver.parameter import Section
from solver.problems import Conflict

# On weekdays, from 08:00 until 20:00.
DEFAULT_PEAK_HOURS = (8, 20)
# A year of days, each base and peak, with room for longer contracts.
MAX_QUOTES = 800
# Ten years: the longest strips that are traded.
MAX_CONTRACT_DAYS = 3660
# The dates that a contract or a period may have.
EARLIEST_DAY = date(1970, 1, 1)
LATEST_DAY = date(2199, 12, 31)

Commodity = Literal["power", "gas"]
COMMODITIES: tuple[Commodity, Commodity] = ("power", "gas")
Load = Literal["base", "peak", "off-peak"]
_Price = Annotated[float, Field(ge=PRICE_LIMITS[0], le=PRICE_LIMITS[1], strict=True)]
_Hour = Annotated[int, Field(ge=0, le=24, strict=True)]


class Quote(Section):
    """The mean price of a contract's hours, in the scenario's currency for a MWh of power or an MMBtu of gas."""

    name: Annotated[str, Field(max_length=60)] = ""
    # Local days, both included.
    first_day: date
    last_day: date
    load: Load = "base"
    price: _Price

    @model_validator(mode="after")
    def _check_days(self) -> Self:
        if not EARLIEST_DAY <= self.first_day <= LATEST_DAY:
            raise Conflict("first_day", f"must lie in the years {EARLIEST_DAY.year} to {LATEST_DAY.year}")
        if not 1 <= self.days <= MAX_CONTRACT_DAYS:
            raise Conflict("last_day", "must be the first day, or up to ten years after it")
        return self

    @property
    def days(self) -> int:
        return (self.last_day - self.first_day).days + 1

    @property
    def label(self) -> str:
        """Such as "Q2-27 peak"."""
        name = self.name or f"{self.first_day} to {self.last_day}"
        return name if self.load == "base" else f"{name} {self.load}"


class Curve(Section):
    """One commodity's quotes, and what was added to its `profile` to meet them."""

    quotes: Annotated[tuple[Quote, ...], Field(max_length=MAX_QUOTES)] = ()
    # They are an example, and the scenario's notes say so.
    made_up: bool = False
    # Rows of (first hour, off-peak shift, peak shift). Each holds until the next. Stoker writes them.
    shifts: Annotated[tuple[tuple[int, _Price, _Price], ...], Field(max_length=MAX_QUOTES)] = ()


class ForwardCurve(Section):
    """A record of what the profiles were made to meet. The solver reads the profiles alone."""

    # Local hours on weekdays: the first, and the one after the last.
    peak_hours: tuple[_Hour, _Hour] = DEFAULT_PEAK_HOURS
    power: Curve = Curve()
    gas: Curve = Curve()

    @model_validator(mode="after")
    def _check_peak_hours(self) -> Self:
        if self.peak_hours[0] >= self.peak_hours[1]:
            raise Conflict("peak_hours", "must be an earlier hour and then a later one, such as [8, 20]")
        return self
