"""What a scheme leaves behind: V on its grid, at every whole hour or at checkpoints."""

from dataclasses import dataclass

from solver.arrays import Floats


@dataclass(frozen=True)
class Table:
    # [regime, node]: the deviations Xe and Xg if `deviations`, and otherwise prices.
    power_nodes: Floats
    gas_nodes: Floats
    deviations: bool
    # The plant's state at each of its nodes.
    states: Floats
    step_hours: float
    # [layer, regime, state, gas, power], in float32. Layer k is at hour k × stride, and the last is at the horizon.
    # For an hourly plant it is the continuation value: what each state is worth after that hour.
    values: Floats
    # [regime, node, node]: a last half price step, left until a layer is read because few ever are.
    finish: Floats | None = None
    stride: int = 1
    # What it takes to step again from a checkpoint: each regime's price step, and the cells asked of the plant.
    price_steps: Floats | None = None
    state_cells: int = 0

    def finished(self, layer: Floats, regime: int) -> Floats:
        """One regime's V from a layer, as [state, gas, power]."""
        values = layer[regime]
        if self.finish is None:
            return values
        return (values.reshape(len(values), -1) @ self.finish[regime]).reshape(values.shape)
