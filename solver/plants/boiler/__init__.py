"""The paper's plant: a boiler whose temperature limits what it can do."""

from solver.plants.boiler.plant import Boiler

__all__ = ["Boiler"]
