"""One module for each `stoker` command, with a `run` that takes the parsed options."""
