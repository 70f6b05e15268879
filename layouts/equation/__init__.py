"""The HJB equation with a scenario's numbers, in a banner above every page."""
