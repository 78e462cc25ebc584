"""Checks for undefined behaviour that the compiler lacks, written into the subject's text."""
