"""Symbolic execution: running a function on unknown integers, and asking z3 about the result."""
