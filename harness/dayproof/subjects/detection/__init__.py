"""Finding a function's convention from its signature and a few calls."""
