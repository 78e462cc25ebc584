"""Diagnosis of a function that is given more than a date: an amount, a second date, a weekday.

`sample.py` chooses the inputs, `gather.py` makes the calls, and `diagnose.py` words the cause.
"""
