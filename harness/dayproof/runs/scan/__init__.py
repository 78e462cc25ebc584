"""A scan: finding the calendar functions of a project, and checking all that can be."""
