"""Diagnosis of a function that is given more than a date: an amount, a second date, a weekday.

`sample.py` chooses the inputs, `gather.py` calls the function, and `diagnose.py` finds the sentence.
"""
