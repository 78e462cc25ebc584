"""The C that calls the user's function with plain numbers, and reads plain numbers back."""
