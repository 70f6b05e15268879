"""Background jobs and the result cache. Nothing here imports Dash, so the command line shares it."""
