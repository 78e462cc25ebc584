"""Subjects that run as machine code: C and C++ source, and shared libraries."""
