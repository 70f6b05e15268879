"""Picks the series that the user means."""

import re
from collections.abc import Callable

from marketdata.reading.offers import JOINER, Offer, Rank
from marketdata.reading.options import Question
from marketdata.reading.report import Report
from marketdata.reading.words import plain
from solver.text import quoted


def _folded(text: str) -> str:
    return " ".join(plain(text).casefold().split())


def _is_word_of(part: str, alias: str) -> bool:
    return part in alias and bool(re.search(rf"(?<![^\W_]){re.escape(part)}(?![^\W_])", alias))


def _narrow(offers: list[Offer], part: str) -> list[Offer]:
    """The offers that the part names whole, or else as a word, or else at all."""
    tests: tuple[Callable[[str, str], bool], ...] = (str.__eq__, _is_word_of, lambda part, alias: part in alias)
    for test in tests:
        if found := [offer for offer in offers if any(test(part, _folded(alias)) for alias in offer.aliases)]:
            return found
    return []


def _matching(offers: list[Offer], wanted: str) -> list[Offer]:
    if exact := [offer for offer in offers if offer.name == wanted]:
        return exact[:1]
    wanted = _folded(wanted)
    if found := [offer for offer in offers if _folded(offer.name) == wanted] or _narrow(offers, wanted):
        return found
    if len(offers) == 1 and any(wanted in _folded(title) for title in offers[0].table.titles):
        return offers
    for part in re.split(rf"[\s,{JOINER.strip()}]+", wanted):
        offers = _narrow(offers, part)
    return offers


def choose(offers: list[Offer], wanted: str | None, report: Report) -> Offer:
    """Among several matches, only a price beside its own components or side figures goes unasked."""
    matches = _matching(offers, wanted) if wanted else offers
    if not matches:
        raise Question("series", f"No series is called {quoted(wanted)}.", (offer.name for offer in offers))
    top = max(offer.rank for offer in matches)
    best, *rivals = [offer for offer in matches if offer.rank == top]
    rivals += [offer for offer in matches if offer.table is not best.table]
    # One column with "price" in its name may be just one zone among several.
    unnamed = [offer for offer in matches if offer.rank == Rank.UNNAMED]
    if rivals or len(unnamed) > 1:
        question = f"Several series match {quoted(wanted)}." if wanted else "The file holds several series."
        ranked = sorted(matches, key=lambda offer: -offer.rank)
        raise Question("series", f"{question} Which one do you want?", (offer.name for offer in ranked))
    if top == Rank.QUANTITY and not wanted and best.column.upper() != "MW":
        question = f"{quoted(best.column)} looks like a quantity, and no other column holds prices. Is it one?"
        raise Question("series", question, [best.name])
    if len(matches) > 1:
        report.note(f"Of {len(matches):,} series, {quoted(best.name)} looks like the main price and was read.")
    if top == Rank.QUANTITY:
        report.note(f"Prices come from the column {quoted(best.column)}, the only one that can hold them.")
    return best
