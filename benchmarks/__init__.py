"""Speed and memory, each measured beside a baseline. Run one with `python -m benchmarks.NAME`."""
