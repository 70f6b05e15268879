"""The unit behind the plants' interface."""

from solver.plants.unit.data_sheet import DataSheet
from solver.plants.unit.slips import slips
from solver.plants.unit.states import StatusAxis

# Hours shown past the last one that matters, so that a surface is seen to level off.
_SHOWN_BEYOND = 2


class Unit(DataSheet):
    hourly = True
    actions = ("Stay off", "Stop", "Start", "Run at least load", "Run at full load")

    @property
    def state_axis(self) -> StatusAxis:
        return StatusAxis(
            low=-self.cold_hours - _SHOWN_BEYOND, high=self.min_up + _SHOWN_BEYOND, default=-self.cold_hours
        )

    def warnings(self) -> dict[str, str]:
        return dict(slips(self)) | super().warnings()
