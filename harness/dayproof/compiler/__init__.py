"""Source code as terms, which a solver can reason about, or as machine code."""
