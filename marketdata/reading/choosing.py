"""Picks the series that the user means."""

import re
from collections.abc import Callable

from marketdata.reading import words
from marketdata.reading.candidates import JOINER, SeriesCandidate
from marketdata.reading.options import Question
from marketdata.reading.ranks import Rank, is_plain_price
from marketdata.reading.report import Report
from marketdata.reading.words import folded
from solver.text import quoted


def _is_word_of(part: str, alias: str) -> bool:
    return part in alias and bool(re.search(rf"(?<![^\W_]){re.escape(part)}(?![^\W_])", alias))


def _narrow(candidates: list[SeriesCandidate], part: str) -> list[SeriesCandidate]:
    """The candidates that the part names whole, or else as a word, or else at all."""
    tests: tuple[Callable[[str, str], bool], ...] = (str.__eq__, _is_word_of, lambda part, alias: part in alias)
    for test in tests:
        if found := [one for one in candidates if any(test(part, folded(alias)) for alias in one.aliases)]:
            return found
    return []


def _matching(candidates: list[SeriesCandidate], wanted: str) -> list[SeriesCandidate]:
    if exact := [one for one in candidates if one.name == wanted]:
        return exact[:1]
    wanted = folded(wanted)
    if found := [one for one in candidates if folded(one.name) == wanted] or _narrow(candidates, wanted):
        return found
    if len(candidates) == 1 and any(wanted in folded(title) for title in candidates[0].table.titles):
        return candidates
    for part in re.split(rf"[\s,{JOINER.strip()}]+", wanted):
        candidates = _narrow(candidates, part)
    return candidates


def _stands_out(best: SeriesCandidate, others: list[SeriesCandidate]) -> bool:
    """Whether its name sets it above series of a lower rank."""
    if best.rank == Rank.UNNAMED:
        # Beside a bid price and an ask price, it may be their spread.
        return not any(words.says(one.column, words.PRICE) and words.says(one.column, words.QUOTE) for one in others)
    # One column with "price" in its name may be just one zone among several.
    unnamed = sum(one.rank == Rank.UNNAMED for one in others)
    return unnamed == 0 or (unnamed == 1 and is_plain_price(best.column))


def choose(candidates: list[SeriesCandidate], wanted: str | None, report: Report) -> SeriesCandidate:
    """Among several matches, only a price beside its own components or side figures goes unasked."""
    matches = _matching(candidates, wanted) if wanted else candidates
    if not matches:
        raise Question("series", f"No series is called {quoted(wanted)}.", (one.name for one in candidates))
    top = max(one.rank for one in matches)
    best, *rivals = [one for one in matches if one.rank == top]
    rivals += [one for one in matches if one.table is not best.table]
    if rivals or not _stands_out(best, [one for one in matches if one is not best]):
        question = f"Several series match {quoted(wanted)}." if wanted else "The file holds several series."
        ranked = sorted(matches, key=lambda one: -one.rank)
        raise Question("series", f"{question} Which one do you want?", (one.name for one in ranked))
    if top == Rank.QUANTITY and not wanted and best.column.upper() != "MW":
        question = (
            f"{quoted(best.name)} looks like a quantity, and the file holds nothing more like a price. Is it one?"
        )
        raise Question("series", question, [best.name])
    if len(matches) > 1:
        report.note(f"Of {len(matches):,} series, {quoted(best.name)} looks like the main price and was read.")
    if top == Rank.QUANTITY:
        report.note(f"Prices come from {quoted(best.column)}, though it looks like a quantity.")
    return best
