"""From requests to a record: running the engines, and summing up what they found."""
