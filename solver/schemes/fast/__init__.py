"""The fast scheme: exact price steps and temperature steps along the boiler's path."""
