"""The fast scheme: exact price steps, in turn with the plant's own step."""
