"""The ways to call a JavaScript function with plain numbers and texts."""
