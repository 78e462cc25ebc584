"""Find out on which dates a calendar function is right."""
