"""`stoker curve`."""

import argparse
import re
from pathlib import Path
from typing import Any

from commands.output import Output, load_scenario, table
from commands.price_files import blaming, listed, read_options, worded
from commands.scenario_file import check_target, write_scenario
from marketdata.curves.applying import OtherCurrency, Quotes, choose_period, in_model_units, on_quotes
from marketdata.curves.reader import QuoteList, read_quotes
from marketdata.hourly import MODEL_ENERGY
from solver.analysis.forward import curve_notes
from solver.analysis.quoted import ContractMean, contract_means
from solver.errors import InputError
from solver.model.calendar import Calendar, days_text
from solver.model.forward_curve import COMMODITIES, Commodity
from solver.model.scenario import Scenario
from solver.text import counted, printable

_MOST_ROWS = 60


def run(options: argparse.Namespace) -> Output:
    target = Path(options.output)
    files: dict[Commodity, str] = {one: path for one in COMMODITIES if (path := getattr(options, one))}
    check_target(target, *map(Path, files.values()))
    scenario = load_scenario(options.scenario, options.plant)
    if options.currency:
        with blaming("--currency"):
            scenario = scenario.replace({"currency": options.currency.strip().upper()})
    if options.carbon_price is not None:
        with blaming("--carbon-price"):
            scenario = scenario.replace({"plant.carbon_price": options.carbon_price})
    if options.exchange_rate is not None and "gas" not in files:
        raise InputError("--exchange-rate converts a gas curve. Give one with --gas, or leave the rate out.")
    peak_hours = _peak_hours(options.peak) if options.peak else Calendar.of(scenario).peak_hours
    with blaming("--from, --to and --timezone"):
        period = choose_period(scenario, options.first_day, options.last_day, options.timezone)

    lists = {}
    for commodity, path in files.items():
        reading = read_options(options, commodity).model_copy(update={"timezone": period["timezone"]})
        with worded(commodity):
            lists[commodity] = read_quotes(path, commodity, options=reading, peak_hours=peak_hours)
    quotes = {commodity: _converted(read, commodity, scenario, options) for commodity, read in lists.items()}
    scenario = on_quotes(scenario, quotes, period, peak_hours)
    write_scenario(target, scenario)
    notes = [note for commodity, read in lists.items() for note in _reading_notes(read, commodity, scenario)]
    return _output(scenario, notes, target)


def _peak_hours(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"\s*(\d\d?)(?::00)?\s*[-–]\s*(\d\d?)(?::00)?\s*", text)
    if not found or not int(found[1]) < int(found[2]) <= 24:
        raise InputError("--peak: Give the hour at which peak begins and a later one at which it ends, such as 8-20.")
    return int(found[1]), int(found[2])


def _converted(read: QuoteList, commodity: Commodity, scenario: Scenario, options: argparse.Namespace) -> Quotes:
    try:
        return in_model_units(read, commodity, scenario.currency, options.exchange_rate)
    except OtherCurrency as error:
        raise InputError(printable(f"{error} For that, add --currency {error.currency}.")) from None
    except InputError as error:
        raise InputError(printable(f"--exchange-rate: {error}")) from None


def _reading_notes(read: QuoteList, commodity: Commodity, scenario: Scenario) -> list[str]:
    unit = f"{scenario.currency}/{MODEL_ENERGY[commodity]}"
    what = counted(len(read.quotes), "quote") + f" of {read.series}" * bool(read.series)
    if read.unit is None:
        what += f". The file states no unit, so they are taken to be in {unit} (--{commodity}-unit)"
    else:
        what += f" in {read.unit}" + f", converted to {unit}" * (str(read.unit) != unit)
    name = commodity.capitalize()
    return [f"{name} is {what}.", *(f"{name}: {note}" for note in read.notes)]


def _output(scenario: Scenario, notes: list[str], target: Path) -> Output:
    calendar = Calendar.of(scenario)
    means = contract_means(scenario)
    header = ("Contract", "Delivery", "Unit", "", "Quote", "Expected")
    rows = [_row(one, scenario.currency) for one in means[:_MOST_ROWS]]
    parts = [
        printable(f"{scenario.name}: {calendar.describe()}, {calendar.zone}, {calendar.horizon:,} hours"),
        table([header, *rows], text_columns=4) if rows else "",
        f"and {len(means) - len(rows):,} more contracts, which --json lists" if means[_MOST_ROWS:] else "",
        listed(notes),
        printable(f"Wrote {target}. Value it with `stoker value`, or load it in the dashboard."),
    ]
    data = {
        "file": str(target),
        "start": scenario.start.time,
        "timezone": scenario.timezone,
        "horizon": scenario.horizon,
        "currency": scenario.currency,
        "contracts": list(map(_contract, means)),
        "notes": notes,
    }
    output = Output(data, "\n\n".join(filter(None, parts))).about(scenario)
    return Output(output.data | {"warnings": [*output.data["warnings"], *curve_notes(scenario)]}, output.text)


def _row(one: ContractMean, currency: str) -> tuple[str, ...]:
    quote = one.quote
    unit = f"{currency}/{MODEL_ENERGY[one.commodity]}"
    return (
        one.label,
        days_text(quote.first_day, quote.last_day),
        unit,
        one.remark,
        f"{quote.price:,.3f}",
        f"{one.mean:,.3f}",
    )


def _contract(one: ContractMean) -> dict[str, Any]:
    compared = {"expected": one.mean, "wholly_in_period": one.whole, "missed": one.missed}
    return {"commodity": one.commodity} | one.quote.model_dump(mode="json") | compared
