"""What a kind of plant may add to the sidebar, beyond a slider for each of its numbers."""

from abc import ABC, abstractmethod

from layouts.charts import Figure, axis, line
from layouts.sidebar.form import Control, Form
from layouts.theme import ACCENT
from solver.arrays import Floats
from solver.plants.plant import Plant


class PlantForm(ABC):
    # Its name in the list of plants, when it is none of the library's.
    own_title: str

    @abstractmethod
    def arrange(self, title: str, controls: list[Control], form: Form) -> list[Control]:
        """A group's controls, with this kind's own added, and the important ones featured."""

    @abstractmethod
    def heat_rates(self, plant: Plant) -> tuple[Floats, Floats]:
        """Outputs in MW that it can hold, and the MMBtu/MWh at each."""

    def heat_rate_figure(self, plant: Plant) -> Figure:
        hover = "%{x:.0f} MW: %{y:.2f} MMBtu/MWh<extra></extra>"
        layout = {"xaxis": axis("Output (MW)", fixedrange=True), "yaxis": axis("MMBtu/MWh", fixedrange=True)}
        return {"data": [line(*self.heat_rates(plant), "", ACCENT, hovertemplate=hover)], "layout": layout}
