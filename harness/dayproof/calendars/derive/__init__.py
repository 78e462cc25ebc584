"""Finds the constants of the day-count formulas by search, explains them, and writes code."""
