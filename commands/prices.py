"""`stoker prices`."""

import argparse

from commands.output import Output, table
from commands.price_files import listed, read_series
from marketdata.reading import describe

_MOST_OTHERS = 12


def run(options: argparse.Namespace) -> Output:
    series, top = read_series(options.file, options)
    notes = list(series.notes)
    if others := series.other_series:
        more = f"; and {len(others) - _MOST_OTHERS:,} more" if len(others) > _MOST_OTHERS else ""
        notes.append(f"Other choices for --series: {'; '.join(others[:_MOST_OTHERS])}{more}.")
    parts = [table(list(describe(series).items()), text_columns=2), listed(notes), top]
    return Output(series.summary(), "\n\n".join(parts))
