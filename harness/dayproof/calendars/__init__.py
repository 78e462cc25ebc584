"""Calendars, dates as text, and epochs."""
