"""Plants. `plant.py` says what one must offer, and each kind has a package with all of its own dynamics."""
