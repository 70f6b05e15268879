"""Made-up forward quotes, for trying the Your data page. They are no real market's."""

from solver.model.forward_curve import Commodity

# Base and peak power, and gas, all in EUR/MWh: dear in winter, and with solar power cheapening the summer's peak.
_QUOTES: dict[str, tuple[float, ...]] = {
    "Jan": (108.50, 131.00, 35.80),
    "Feb": (101.25, 119.50, 35.40),
    "Mar": (88.00, 97.75, 34.10),
    "Q2": (74.50, 70.25, 31.30),
    "Q3": (82.75, 81.50, 30.90),
    "Cal": (89.40, 97.60, 32.55),
}
_TITLE = "Made-up quotes: written for Stoker and not from any real market"


def sample_quotes(commodity: Commodity, year: int) -> bytes:
    """A CSV file. Its year and its first three quarters imply the fourth."""
    header = "Contract,Base (EUR/MWh),Peak (EUR/MWh)" if commodity == "power" else "Contract,Gas (EUR/MWh)"
    columns = slice(2) if commodity == "power" else slice(2, None)
    rows = (",".join([f"{name}-{year % 100:02}", *map(str, prices[columns])]) for name, prices in _QUOTES.items())
    return "\n".join([_TITLE, header, *rows, ""]).encode()
