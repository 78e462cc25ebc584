"""Compiles a Python function to machine code that gives CPython's answer or gives up."""
