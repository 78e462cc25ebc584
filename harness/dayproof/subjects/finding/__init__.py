"""Finding the calendar functions of a project by reading its source, without running any."""
