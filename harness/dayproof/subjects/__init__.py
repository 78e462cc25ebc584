"""The functions under test."""
