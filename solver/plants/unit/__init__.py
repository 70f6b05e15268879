"""A plant as its data sheet gives it: the unit of the unit commitment problem."""

from solver.plants.unit.plant import Unit

__all__ = ["Unit"]
