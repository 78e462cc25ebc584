"""Reading SQL files. Nothing here runs any SQL."""
