"""What a heading or a product's name says about a forward price."""

import re
from enum import IntEnum
from functools import lru_cache

from marketdata.reading.units import find_units, is_money
from marketdata.reading.words import CALENDAR, DERIVED, IDENTIFIER, NO_PRICE, PRICE, QUANTITY, says, says_only, words
from solver.model.forward_curve import Load


def _set(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


PERIOD = _set(
    "contract contracts period delivery month strip tenor maturity product instrument term year kontrakt "
    "lieferperiode lieferzeitraum contrato contrat mmy"
)
TRADED = _set("trade trading traded business settlement asof as quote report session handelstag valuation curve biz")
# Dates that are neither the delivery's nor the quote's.
OTHER_DATE = _set("expiry expiration expire expires last timestamp created creation updated notice")
STRIKE = _set("strike strk basispreis")
PLACE = _set("hub zone area region location country market node")

# Lengths in months. A product's name may give the length of a contract whose start alone is dated.
MONTHS_IN = {"month": 1, "monthly": 1, "quarter": 3, "quarterly": 3, "season": 6, "seasonal": 6}
MONTHS_IN |= {"year": 12, "yearly": 12, "calendar": 12, "cal": 12, "annual": 12}
DAYS_IN = {"day": 1, "daily": 1, "weekend": 2, "week": 7, "weekly": 7}

_LOADS: dict[Load, re.Pattern[str]] = {
    "off-peak": re.compile(r"\b(?:off ?peak(?:load)?|llh|wrap)\b"),
    "peak": re.compile(r"\b(?<!off )(?:(?:on ?)?peak(?:load)?|pk|ftk|hlh|spitze(?:nlast)?|punta|pointe|picco)\b"),
    "base": re.compile(r"\b(?:base(?:load)?|bl|ftb|grundlast|atc|rtc|flat)\b"),
}
_COMMODITIES = {
    "power": _set("power electricity electric elec strom electricite"),
    "gas": _set("gas gaz erdgas natgas ttf nbp henry psv peg ztp"),
    "other": _set("carbon co eua uka emission emissions coal oil brent spark dark"),
}


class Kind(IntEnum):
    """What a column of numbers holds. Of several for one product, the first here is read."""

    SETTLEMENT = 0
    MID = 1
    CLOSE = 2
    PRICE = 3
    BID = 4
    ASK = 5
    LAST = 6
    UNKNOWN = 7


_KINDS = {
    Kind.SETTLEMENT: _set("settlement settle settl settlem abrechnungspreis dkr rozliczeniowy reference fix fixing"),
    Kind.MID: _set("mid midpoint"),
    Kind.CLOSE: _set("close closing schlusskurs"),
    Kind.BID: _set("bid geld"),
    Kind.ASK: _set("ask offer brief"),
    Kind.LAST: _set("last latest first average avg vwap weighted"),
    Kind.PRICE: PRICE | _set("value kurs quote forward"),
}
_NO_PRICE = (QUANTITY - {"load"}) | NO_PRICE | DERIVED | IDENTIFIER
_NO_PRICE |= _set("open high low min max prev hours days lots lot size oi strike turnover number diff efp efs year")
_NO_PRICE |= STRIKE | _set("opening delta limit")
_YESTERDAY = re.compile(r"\b[DT] ?- ?1\b|%|\+/-", re.I)
# Words that tell no series from another.
_NOISE = _set("best load on off peak future futures per of the mwh kwh mm btu mmbtu therm gj th fixed").union(
    *_KINDS.values(), MONTHS_IN, DAYS_IN, PERIOD, ("power", "gas")
)


def _spaced(text: str) -> str:
    return " ".join(words(re.sub("5x16", " peak ", re.sub("7x24|24x7", " base ", text))))


@lru_cache(maxsize=16384)
def load_of(text: str) -> Load | None:
    """None if the text names no load, or several."""
    named = [load for load, pattern in _LOADS.items() if pattern.search(_spaced(text))]
    return named[0] if len(named) == 1 else None


@lru_cache(maxsize=16384)
def commodity_of(text: str) -> str | None:
    """One of power, gas and other. None if the text names none, or several."""
    named = {commodity for commodity, vocabulary in _COMMODITIES.items() if says(text, vocabulary)}
    if any(not unit.energy.endswith("Wh") for unit in find_units(text)):
        named.add("gas")
    return named.pop() if len(named) == 1 else None


def kind_of(heading: str) -> Kind | None:
    """None for a column that is not the day's price, such as a volume or a change."""
    if says(heading, _NO_PRICE) or says_only(heading, PERIOD | CALENDAR - {"settlement"}) or _YESTERDAY.search(heading):
        return None
    named = (kind for kind, vocabulary in _KINDS.items() if says(heading, vocabulary))
    implied = find_units(heading) or load_of(heading) or commodity_of(heading)
    return next(named, Kind.PRICE if implied else Kind.UNKNOWN)


@lru_cache(maxsize=16384)
def series_part(text: str) -> str:
    """What tells one hub or product from another: the text without its load, length, unit and kind of price."""

    def tells(token: str) -> bool:
        own = [word for word in words(token) if word not in _NOISE and len(word) > 1 and not is_money(word)]
        return bool(own) and not load_of(token) and not find_units(token)

    return " ".join(filter(tells, re.split(r"[\s_|,;()\[\]]+", text)))
