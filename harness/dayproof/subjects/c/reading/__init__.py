"""From the user's files to one preprocessed text that holds the function and what it needs."""
