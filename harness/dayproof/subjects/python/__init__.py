"""Python subjects."""
