"""Independent calendar implementations. None imports another, or the harness."""
