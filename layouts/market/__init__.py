"""The Market page: what the prices and their joint spikes look like."""
