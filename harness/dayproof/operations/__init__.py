"""What a calendar function can compute, and how its inputs and answers are spelled."""
