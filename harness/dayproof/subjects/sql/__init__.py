"""SQL subjects: a function or macro of a file, or an expression, on a private database."""
