"""Ways to look for failures."""
