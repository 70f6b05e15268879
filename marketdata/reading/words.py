"""What a column's name says about it, in the languages of the main power markets."""

import re
import unicodedata
from functools import lru_cache


def _set(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


YEAR = _set("year yr jahr annee ano anno jaar ar rok vuosi")
MONTH = _set("month monat mois mes mese maand maned manad")
DAY = _set("day tag jour dia giorno dag")
HOUR = _set("hour hours hr he hb stunde heure heures hora ora uur timme godzina hodina tunti saat")
MINUTE = _set("minute minutes minuto")
PERIOD = _set("period periode periodo interval sp isp ptu slot block quarter qh halfhour tp")
DATE = _set("date datetime timestamp datum fecha data dato dt mtu epoch unix ts zeitstempel")
TIME = _set("time zeit uhrzeit tid tijd aika")
WHEN = YEAR | MONTH | DAY | HOUR | MINUTE | PERIOD | DATE | TIME

START = _set("start starting begin beginning from hb von beginn debut inicio inizio van fra")
END = _set("end ending ended he to until bis ende fin fine tot til")
DELIVERY = _set(
    "delivery flow for contract liefertag lieferung lieferdatum lieferbeginn livraison entrega consegna levering "
    "dostawy"
)
#: Beside another date, the day of the trade. Alone, Australia's "trading date" is that of delivery.
TRADING = _set("trading traded session handelstag handelsdatum negociacion negoziazione cotation sesion")
#: Times about the record, not about the delivery.
RECORD = _set(
    "created published publish publication lastchanged update updated modified generated exported trade auction run "
    "issued issue printed downloaded emision erstellt"
)
CLOCK_CHANGE = _set("dst repeated repeat duplicate daylight")
CALENDAR = WHEN | START | END | DELIVERY | _set("week weekday dow of opr trading settlement local num number")

PRICE = _set(
    "price prices preis preise prix precio preco prezzo prijs pris cena hinta lmp lbmp spp rrp mcp smp hoep "
    "prc close settle last цена"
)
#: With these beside it, "price" is still the market's own.
MARKET = _set(
    "day ahead dayahead da dam real time rt spot market auction clearing settlement point total hourly daily "
    "locational marginal pool index average avg wtd weighted reference final px power electricity gas"
)
#: Parts of a price.
COMPONENT = _set("congestion cong loss losses component mcc mce mcl mlc mec ghg mghg ene")
#: Prices beside the main one.
QUOTE = _set("open high low bid ask min max")
DERIVED = _set("rolling moving forecast previous prior adj")
QUANTITY = _set(
    "volume vol volumen quantity qty demand totaldemand load generation consumption capacity trades count "
    "interest voltage temperature mw turnover import export saldo объем"
)
#: Marks a price that is not, or not yet, the market's.
UNSETTLED = _set(
    "forecast forecasts fcst predispatch predicted prediction projected estimate estimated indicative provisional "
    "preliminary simulated prognose prognoza prognos prevision previsto previsione 予測 予想 预测 прогноз"
)
KIND = _set("type kind typ tipo scenario product producto produkt")
#: Marks the time of day, week or year.
SEASON = _set(
    "peak offpeak onpeak on off shoulder mid base night day weekend weekday workday working business holiday "
    "season summer winter spring autumn fall q fy"
)
NO_PRICE = _set("change chg percent pct flag status")
IDENTIFIER = _set("id ptid code version nbr sequence seq group pos runno intervention row key index")
PLACE = _set("node pnode hub zone area region location point country market currency unit")
UNIT = _set("unit units uom currency einheit wahrung unite unidad measure")


_RUN_TOGETHER = re.compile(
    r"interval|settlement|delivery|datetime|timestamp|flag\b"
    r"|(?:start|end)(?=time|date)|(?:geo|period|region|node|zone)(?=id\b)"
)


def plain(text: str) -> str:
    """The text without accents or typographic forms."""
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def folded(text: str) -> str:
    """The text as it is compared with what a user types."""
    return " ".join(plain(text).casefold().split())


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """The words of a name, be it spaced, snake_case, CamelCase or RUNTOGETHER."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", plain(name[:300])).lower()
    spaced = _RUN_TOGETHER.sub(r" \g<0> ", spaced)
    return tuple(re.findall(r"[^\W\d_]+", spaced))


def says(name: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(name))


def says_only(name: str, vocabulary: frozenset[str]) -> bool:
    return bool(words(name)) and vocabulary.issuperset(words(name))


def is_of_the_calendar(name: str) -> bool:
    """As "Settlement date" and "Last day of delivery" are. Alone, "Settlement" and "Last" are prices."""
    return says_only(name, CALENDAR | {"first", "last"}) and not says_only(name, frozenset({"settlement", "last"}))
