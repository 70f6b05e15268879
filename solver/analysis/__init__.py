"""What a desk asks of a solved plant: simulation, bounds, hedges and sweeps."""
