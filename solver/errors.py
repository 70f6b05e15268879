"""The one error that means "the input is at fault"."""


class InputError(ValueError):
    """Bad input. The message is written for the user: it names the cause and the mend."""
