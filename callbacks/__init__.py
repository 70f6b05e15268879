"""Wiring between the pages and the solver."""
