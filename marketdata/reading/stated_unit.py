"""Finds the unit that a file states for the chosen series."""

import re
from dataclasses import replace

from marketdata.reading import words
from marketdata.reading.candidates import SeriesCandidate
from marketdata.reading.columns import distinct_sample
from marketdata.reading.report import Report
from marketdata.reading.units import Unit, find_currency, find_energy, find_units

_OTHER_DOLLARS = {"AUD", "CAD", "NZD", "SGD"}


def _statements(chosen: SeriesCandidate) -> list[list[str]]:
    """The places where a unit may stand, nearest to the prices first."""
    cells = chosen.cells
    beside = [name for name in cells.columns if words.says(name, words.UNIT) and name != chosen.column]
    in_cells = {re.sub(r"[\d.,()+-]", "", text) for text in distinct_sample(cells[chosen.column])}
    titles_say = any(map(find_units, chosen.table.titles))
    return [
        sorted(in_cells),
        [chosen.column],
        [text for name in beside for text in distinct_sample(cells[name])],
        list(chosen.aliases),
        list(chosen.table.titles) if titles_say else list(chosen.table.captions),
    ]


def _stated(statements: list[list[str]]) -> tuple[set[Unit], str]:
    """The units of the nearest statement that has any, and its text."""
    currencies: set[str] = set()
    for texts in statements:
        units = {unit for text in texts for unit in find_units(text)}
        if units and currencies:
            # A title's EUR/MWh does not speak for a column in DKK.
            units = {unit for unit in units if unit.currency in currencies}
        if units:
            return units, " ".join(texts)
        if texts is not statements[-2]:
            currencies |= {currency for text in texts if (currency := find_currency(text))}
    near = [text for texts in statements[:3] for text in texts]
    energies = {energy for text in near if (energy := find_energy(text))}
    if len(energies) == len(currencies) == 1 and not re.search(r"cent|pence|øre|öre|/ ?\d", " ".join(near), re.I):
        return {Unit(currencies.pop(), energies.pop())}, " ".join(near)
    return set(), ""


def settle_unit(chosen: SeriesCandidate, given: Unit | None, report: Report) -> str | None:
    statements = _statements(chosen)
    units, source = _stated(statements)
    listed = " and ".join(sorted(map(str, units)))
    if given:
        if units and given not in units:
            report.note(f"The file says {listed}, but the prices are read in {given}, as you asked.")
        return str(given)
    if len(units) != 1:
        report.note(f"The file mentions both {listed}." if units else "The file does not state its unit.")
        return None
    unit = units.pop()
    if unit.currency != "USD" or re.search(r"(?<![a-z])u\.?s", source, re.I):
        return str(unit)
    dollars = {find_currency(text) for texts in statements for text in texts} & _OTHER_DOLLARS
    if len(dollars) == 1:
        return str(replace(unit, currency=str(dollars.pop())))
    report.note("Dollars are taken to be US dollars.")
    return str(unit)
