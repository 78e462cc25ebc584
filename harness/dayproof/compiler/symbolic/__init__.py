"""Proofs about a function's source: `python` and `c` make a model, and `search` reasons with it."""
