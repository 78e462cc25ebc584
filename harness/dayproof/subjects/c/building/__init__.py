"""Compiling a subject into a shared library, and loading that."""
