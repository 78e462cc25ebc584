"""What the project around a source file says about how to build it."""
