"""Judges a column of text by its distinct cells, which are far fewer than its rows."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from marketdata.reading.numbers import is_missing

_SAMPLE = 60


def distinct_sample(column: pd.Series) -> list[str]:
    """Distinct values from the top of the column and from all along it, without marks for "no value"."""
    texts = pd.unique(column.to_numpy())
    picked = np.concatenate([texts[:_SAMPLE], texts[_SAMPLE :: len(texts) // _SAMPLE + 1]])
    return [text for text in picked if not is_missing(text)]


def mostly(column: pd.Series, test: Callable[[str], object]) -> bool:
    """Whether at least half of the column's distinct values pass the test, and not just a footer's."""
    texts = distinct_sample(column)
    passing = [text for text in texts if test(text)]
    if not passing or 2 * len(passing) < len(texts):
        return False
    return len(passing) == len(texts) or 10 * column.isin(passing).sum() >= column.isin(texts).sum()


def each(column: pd.Series, function: Callable[[str], object], dtype: type) -> np.ndarray:
    """The function's value for every row."""
    codes, texts = pd.factorize(column.to_numpy())
    return np.array([function(text) for text in texts], dtype=dtype)[codes]
