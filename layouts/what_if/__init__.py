"""The What if page: the baseline, sweeps and the tornado."""
