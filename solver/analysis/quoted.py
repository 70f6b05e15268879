"""Sets a scenario's expected prices beside its forward quotes."""

from dataclasses import dataclass

from solver.analysis.contracts import ROUNDING
from solver.analysis.expected import expected_settlement_prices
from solver.model.calendar import Calendar
from solver.model.forward_curve import COMMODITIES, Commodity, Quote
from solver.model.scenario import Scenario


@dataclass(frozen=True)
class ContractMean:
    """A quote, and the mean expected price over those of its hours that lie from `first` up to `end`."""

    commodity: Commodity
    quote: Quote
    first: int
    end: int
    mean: float
    # All of its delivery lies in the period, so the two should agree.
    whole: bool

    @property
    def label(self) -> str:
        """Such as "Power Q2-27 peak"."""
        parts = [self.commodity.capitalize(), self.quote.name, self.quote.load.removeprefix("base")]
        return " ".join(filter(None, parts))

    @property
    def missed(self) -> bool:
        """As when shorter contracts contradict it."""
        return self.whole and abs(self.mean - self.quote.price) > ROUNDING * abs(self.quote.price) + 1e-3

    @property
    def remark(self) -> str:
        return "Not met" if self.missed else "Met" if self.whole else "Partly in the period"


def contract_means(scenario: Scenario) -> list[ContractMean]:
    """For each quote that delivers in the period."""
    if not scenario.forward_curve:
        return []
    calendar = Calendar.of(scenario)
    is_peak = calendar.is_peak
    loads = {"base": is_peak | ~is_peak, "peak": is_peak, "off-peak": ~is_peak}
    means = []
    for commodity, prices in zip(COMMODITIES, expected_settlement_prices(scenario), strict=True):
        for quote in getattr(scenario.forward_curve, commodity).quotes:
            hours = calendar.hours_of(quote.first_day, quote.last_day)
            first, end = (min(max(hour, 0), calendar.horizon) for hour in hours)
            delivered = prices[first:end][loads[quote.load][first:end]]
            if delivered.size:
                means.append(ContractMean(commodity, quote, first, end, float(delivered.mean()), (first, end) == hours))
    return means
