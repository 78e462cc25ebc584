"""The processes in which subjects run, so that nothing a subject does can harm the run."""
