"""Figures that stand where there is no price: zeros for days without trade or not yet published, and −9999."""

import numpy as np
import pandas as pd

from marketdata.reading.options import Question
from marketdata.reading.report import Report
from marketdata.reading.steps import DAY, HOUR, usual_step
from solver.text import counted

_NINES = ("-999999", "-99999", "-9999", "-999", "9999", "99999", "999999")
_SENTINELS = [float(nines + decimals) for nines in _NINES for decimals in ("", ".9", ".99")]
# Markets do clear at −999 and 9,999. Such a figure is no price only if it is so many times any other.
_SENTINEL_RATIO = 10
# A price is near zero below this share of the median.
_NEAR_ZERO = 0.1
# Daily prices that go below zero may also land on it, but not as often as this.
_RARE_SHARE = 0.02
_SHORTEST_END = 3 * HOUR


def _placeholder_zeros(prices: pd.Series) -> np.ndarray:
    """Power does clear at exactly zero, for hours on end. It then comes near zero at other times too."""
    values = prices.to_numpy()
    zero = values == 0
    if zero.all() or not zero.any():
        return np.zeros(len(values), dtype=bool)
    low = ~zero & (values < _NEAR_ZERO * np.median(np.abs(values[~zero])))
    step = usual_step(pd.DatetimeIndex(prices.index))
    if step >= DAY:
        return zero & (not low.any() or zero.mean() > _RARE_SHARE)

    found = np.zeros(len(values), dtype=bool)
    runs = np.flatnonzero(np.diff(zero, prepend=False, append=False)).reshape(-1, 2)
    for first, end in runs:
        length = (end - first) * step
        at_an_end = first == 0 or end == len(values)
        abrupt = not low[max(first - 1, 0) : end + 1].any()
        if length >= DAY:
            found[first:end] = at_an_end or abrupt
        else:
            found[first:end] = at_an_end and length >= _SHORTEST_END and not low.any() and len(runs) <= 2
    return found


def _placeholder_sentinels(prices: pd.Series) -> np.ndarray:
    sentinel = prices.isin(_SENTINELS)
    largest = prices[~sentinel].abs().max()
    return (sentinel & ((prices.abs() > _SENTINEL_RATIO * largest) | (prices.abs() > 10_000))).to_numpy()


def _where(prices: pd.Series) -> str:
    return f"{counted(len(prices), 'row')}, the first on {prices.index[0]:%Y-%m-%d}"


def drop_placeholders(prices: pd.Series, untraded: pd.Index, rule: str | None, report: Report) -> pd.Series:
    """The prices without their placeholders. Zeros at the times `untraded` are accounted for elsewhere.

    `rule` is "keep" for none, "drop" for every zero and figure such as −9999, or None to judge each.
    """
    if rule == "keep":
        return prices
    judged = prices.drop(untraded)
    zero = (judged == 0).to_numpy()
    sentinel = judged.isin(_SENTINELS).to_numpy()
    if len(judged) > 1 and (zero | sentinel).all():
        raise Question(
            "placeholders", "Every price is zero or a mark for no value. Is this the right series?", ["keep"]
        )
    zeros = judged[zero if rule else _placeholder_zeros(judged)]
    sentinels = judged[sentinel if rule else _placeholder_sentinels(judged)]

    for dropped in (zeros, sentinels):
        if len(dropped):
            figure = "exactly zero" if dropped is zeros else f"{dropped.iloc[0]:g}"
            report.drop(len(dropped), "a placeholder")
            report.note(
                f"A price of {figure} is taken as no price in {_where(dropped)}. If it is one, set the placeholders."
            )
    kept = judged.drop(zeros.index).drop(sentinels.index)
    doubtful = kept[kept.isin(_SENTINELS) | ((kept == 0) & bool((kept >= 0).all()))]
    if len(doubtful):
        figure = f"{doubtful.iloc[0]:g}" if doubtful.iloc[0] else "exactly zero"
        report.note(f"A price of {figure} was kept in {_where(doubtful)}. If it means no price, set the placeholders.")
    return prices.drop(zeros.index).drop(sentinels.index)
