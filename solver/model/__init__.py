"""What is being valued: the plant, its market and the scenario that holds both."""
