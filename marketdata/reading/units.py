"""Price units: money over energy."""

import re
import unicodedata
from dataclasses import dataclass

from solver.errors import InputError
from solver.text import quoted

COMMON_UNITS = (
    *("USD/MWh", "EUR/MWh", "GBP/MWh", "AUD/MWh", "CAD/MWh"),
    *("USD/MMBtu", "EUR/MMBtu", "p/therm", "USD/therm", "p/kWh", "EUR cent/kWh"),
    *("EUR/GJ", "AUD/GJ", "CAD/GJ"),
)

_GJ_PER_MMBTU = 1.05505585262
_GIGAJOULES = {"MWh": 3.6, "kWh": 0.0036, "GJ": 1.0, "MMBtu": _GJ_PER_MMBTU, "therm": _GJ_PER_MMBTU / 10}
_ENERGY_SPELLINGS = {
    "MWh": r"mwh(?:e|th|r)?|mega ?watt[ -]?hours?",
    "kWh": r"kwh|kilo ?watt[ -]?hours?",
    "GJ": r"gj|giga ?joules?",
    "MMBtu": r"mm ?btu|million (?:btu|british thermal units)|dth|de[kc]atherms?",
    "therm": r"therms?|thm?",
}
_CODES = (
    "USD EUR GBP AUD CAD NZD SGD CHF DKK NOK SEK PLN CZK HUF RON BGN TRY UAH RUB RSD JPY CNY KRW INR PHP "
    "BRL MXN CLP COP ARS ZAR"
)
# The bare dollar comes last, so that A$ and "CAD $" are not taken for it.
_CURRENCY_SPELLINGS = {
    "AUD": r"au?\$|\$ ?aud?|aud ?\$|australian dollars?",
    "CAD": r"c(?:a|ad|dn)? ?\$|\$ ?(?:cad|cdn)|canadian dollars?",
    "NZD": r"nzd? ?\$|\$ ?nzd?",
    "SGD": r"sg?\$",
    "BRL": r"r\$",
    "EUR": r"€|euros?",
    "GBP": r"£|pounds?(?: sterling)?",
    "JPY": r"yen|円",
    "PLN": r"zł",
    "TRY": r"tl|₺",
    "INR": r"₹|rs\.?",
    "USD": r"(?:usd? ?)?\$|dollars?",
}
_CURRENCIES = {code: "|".join(filter(None, [_CURRENCY_SPELLINGS.get(code), code])) for code in _CODES.split()}
_CURRENCIES["USD"] = _CURRENCIES.pop("USD")
# Hundredths, each with the currency that it implies where it implies one.
_HUNDREDTHS = {"p": "GBP", "pence": "GBP", "gbx": "GBP", "ct": "EUR", "öre": "SEK", "¢": "USD"}

# Every unit in a known currency, the common ones first.
KNOWN_UNITS = tuple(
    dict.fromkeys([*COMMON_UNITS, *(f"{code}/{energy}" for code in _CODES.split() for energy in _GIGAJOULES)])
)

_CURRENCY = "|".join(_CURRENCIES.values())
_HUNDREDTH = "|".join([*_HUNDREDTHS, "cents?", "c", "øre"])
_ENERGY = "|".join(_ENERGY_SPELLINGS.values())
_START, _END = r"(?:(?<![^\W\d])|(?=[$€£¢]))", r"(?![^\W\d])"
_MONEY = re.compile(rf"{_START}(?:{_CURRENCY}){_END}", re.I)
_UNIT = re.compile(
    rf"{_START}(?:(?P<before>{_HUNDREDTH}) ?(?=€|eur))?"
    rf"(?P<currency>{_CURRENCY})?[ -]?(?P<after>{_HUNDREDTH})?"
    rf"(?<=\S)[)\]]? ?(?:/|per|pro|par|je| ) ?[(\[]?(?P<energy>{_ENERGY}){_END}",
    re.I,
)


@dataclass(frozen=True)
class Unit:
    currency: str
    energy: str
    hundredths: bool = False

    def __str__(self) -> str:
        if not self.hundredths:
            return f"{self.currency}/{self.energy}"
        return f"p/{self.energy}" if self.currency == "GBP" else f"{self.currency} cent/{self.energy}"

    def factor_to(self, energy: str) -> float:
        """What to multiply a price by to have it in whole currency per `energy`."""
        return _GIGAJOULES[energy] / _GIGAJOULES[self.energy] / (100 if self.hundredths else 1)


def _plain(text: str) -> str:
    # GBp is pence, and GBP pounds.
    text = unicodedata.normalize("NFKC", text[:400]).replace("GBp", "GBX").replace("_", " ")
    text = re.sub(r"\bUS ?(?=cent|¢)", "USD ", text)
    return " ".join(re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", text).split())


def _named(spelling: str, spellings: dict[str, str]) -> str:
    return next(name for name, pattern in spellings.items() if re.fullmatch(pattern, spelling, re.I))


def find_units(text: str) -> set[Unit]:
    """The units that a header, title or cell states."""
    units = set()
    for match in _UNIT.finditer(_plain(text)):
        hundredth = (match["before"] or match["after"] or "").lower()
        currency = _named(match["currency"], _CURRENCIES) if match["currency"] else _HUNDREDTHS.get(hundredth)
        if currency:
            units.add(Unit(currency, _named(match["energy"], _ENERGY_SPELLINGS), bool(hundredth)))
    return units


def find_currency(text: str) -> str | None:
    match = _MONEY.search(_plain(text))
    return _named(match[0], _CURRENCIES) if match else None


def find_energy(text: str) -> str | None:
    match = re.search(rf"{_START}(?:{_ENERGY}){_END}", _plain(text), re.I)
    return _named(match[0], _ENERGY_SPELLINGS) if match else None


def is_money(text: str) -> bool:
    """Whether the text is a currency or a unit and nothing else."""
    plain = _plain(text)
    return bool(_MONEY.fullmatch(plain) or _UNIT.fullmatch(plain) or plain in _HUNDREDTHS)


def is_unit(text: str) -> bool:
    """Whether the text is a unit of price, money, energy or power and nothing else, in brackets or not."""
    bare = _plain(text).removeprefix("in ").strip("()[] ")
    return is_money(bare) or bool(re.fullmatch(rf"{_ENERGY}|[kMG]Wh?|%", bare, re.I))


def parse_unit(text: str) -> Unit:
    """The unit that a user typed. Any three capitals will do as its currency."""
    if len(units := find_units(text)) == 1:
        return units.pop()
    if match := re.fullmatch(rf"([A-Z]{{3}})/((?i:{_ENERGY}))", text.strip()):
        return Unit(match[1], _named(match[2], _ENERGY_SPELLINGS))
    raise InputError(
        f"{quoted(text)} is not a price unit. Give a currency per MWh, kWh, MMBtu, GJ or therm, "
        "such as EUR/MWh, USD/MMBtu or p/therm."
    )
