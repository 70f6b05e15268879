"""From all of a file's prices to one curve: one commodity, one hub or product, and one trading day."""

from collections import Counter
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from typing import NamedTuple, TypeVar

from marketdata.curves.blocks import sides
from marketdata.curves.deliveries import Delivery
from marketdata.curves.entries import Entry
from marketdata.curves.vocabulary import PLACE, commodity_of, load_of, series_part
from marketdata.reading import Question
from marketdata.reading.report import Report
from marketdata.reading.words import says, words
from solver.errors import InputError
from solver.model.forward_curve import Commodity, Load
from solver.text import counted, quoted

_UNNAMED = "Unnamed"
# A screen of last prices dates each by its own last trade, and some contracts do not trade every day.
_STALEST = timedelta(days=7)
Found = TypeVar("Found")


class Candidate(NamedTuple):
    entry: Entry
    delivery: Delivery
    traded: date | None
    load: Load


def candidates(
    entries: list[Entry], deliveries: list[Delivery | None], day_of: Callable[[str], date | None]
) -> list[Candidate]:
    """The entries whose period is understood."""
    # PL is peak load beside BL, and otherwise Poland.
    abbreviated = any("bl" in words(text) for entry in entries for text in entry.texts)

    def load(text: str) -> Load | None:
        return load_of(text) or ("peak" if abbreviated and "pl" in words(text) else None)

    return [
        Candidate(entry, delivery, day_of(entry.traded), _first(map(load, entry.texts)) or "base")
        for entry, delivery in zip(entries, deliveries, strict=True)
        if delivery
    ]


def of_commodity(found: list[Candidate], commodity: Commodity) -> list[Candidate]:
    """Those that are not labelled as another commodity."""
    labels = [_first(map(commodity_of, one.entry.texts)) for one in found]
    return [one for one, label in zip(found, labels, strict=True) if label in (commodity, None)]


def one_series(found: list[Candidate], wanted: str | None) -> tuple[list[Candidate], str, tuple[str, ...]]:
    """The chosen series' entries and its name, and the names of all. A file with one series has no names."""
    names = _series_names(found)
    available = tuple(dict.fromkeys(names)) if len(set(names)) > 1 else ()
    pairs = list(zip(found, names, strict=True))
    if wanted:
        chosen = [(one, name) for one, name in pairs if name.casefold() == wanted.casefold()]
        chosen = chosen or [(one, name) for one, name in pairs if _mentions(one.entry, wanted, str.__eq__)]
        chosen = chosen or [(one, name) for one, name in pairs if _mentions(one.entry, wanted, str.__contains__)]
        if not chosen and available:
            raise Question("series", f"No series is named {quoted(wanted)}. Which is meant?", available)
        if not chosen:
            raise InputError(f"No series is named {quoted(wanted)}, and the file holds only one. Leave the series out.")
        pairs = chosen
    if len(left := tuple(dict.fromkeys(name for _, name in pairs))) > 1:
        raise Question("series", f"The file holds {len(left):,} curves. Which is meant?", left)
    return [one for one, _ in pairs], left[0] if available else "", available


def one_day(found: list[Candidate], wanted: date | None, report: Report) -> list[Candidate]:
    """The quotes of the trading day that is wanted, or of the latest."""
    days = sorted({one.traded for one in found if one.traded and sides(one.entry.price)})
    if not days:
        return found
    if wanted and wanted not in days:
        raise Question("date", f"No quotes are from {wanted}. Which trading day is meant?", map(str, reversed(days)))
    contracts = {(one.entry.contract or one.delivery, one.load) for one in found}
    if not wanted and days[1:] and len(contracts) == len(found) and days[-1] - days[0] <= _STALEST:
        report.note(f"Each contract is quoted once, on a day from {days[0]} to {days[-1]}. All are used.")
        return found
    day = wanted or days[-1]
    among = f", the latest of {counted(len(days), 'trading day')}" if days[1:] and not wanted else ""
    report.note(f"The quotes are those of {day}{among}.")
    return [one for one in found if one.traded in (day, None)]


def _first(values: Iterable[Found | None]) -> Found | None:
    return next(filter(None, values), None)


def _mentions(entry: Entry, wanted: str, matches: Callable[[str, str], bool]) -> bool:
    said = " ".join([entry.contract, *entry.texts]).casefold().replace("_", " ").split()
    return all(any(matches(word, part) for word in said) for part in wanted.casefold().replace("_", " ").split())


def _facets(entry: Entry) -> dict[str, str]:
    """What might tell its series from another, by where it stands."""
    facets = {"heading": entry.heading, "product": entry.product.upper()}
    facets |= {f"column {heading}": cell for heading, cell in entry.labels}
    facets |= {"title": entry.titles[0], "sheet": entry.titles[-1]}
    return {place: series_part(text) for place, text in facets.items()}


def _series_names(found: list[Candidate]) -> list[str]:
    """Columns of prices and of places always tell series apart. Other text does so only if it must.

    A column of codes differs from row to row, and so would otherwise make a series of each contract.
    """
    facets = [_facets(one.entry) for one in found]
    places = list(dict.fromkeys(place for own in facets for place in own))
    variety = {place: len({own.get(place, "") for own in facets}) for place in places}
    places = [place for place in places if variety[place] > 1]

    def names(used: list[str]) -> list[str]:
        return [" ".join(dict.fromkeys(filter(None, map(own.get, used)))) or _UNNAMED for own in facets]

    def clashes(used: list[str]) -> int:
        keys = Counter(
            (name, one.delivery[:2], one.traded, one.load) for name, one in zip(names(used), found, strict=True)
        )
        return len(found) - len(keys)

    used = [place for place in places if place == "heading" or says(place, PLACE)]
    while left := clashes(used):
        # The fewest series that settle the most clashes. Each price in its own series settles all, and tells nothing.
        gains = {place: (left - clashes([*used, place])) / variety[place] for place in places if place not in used}
        if not any(gains.values()):
            break
        used.append(max(gains, key=gains.__getitem__))
    return names(used)
