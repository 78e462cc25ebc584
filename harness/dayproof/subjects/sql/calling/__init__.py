"""How a subject is called: from rows of numbers and texts to SQL values, and back."""
