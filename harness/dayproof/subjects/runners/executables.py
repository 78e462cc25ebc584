"""What Go and Rust share when they run: each runner is an executable of its own."""

import os
from pathlib import Path

from dayproof.subjects.runners.process import Runner


def start(executable: Path) -> Runner:
    """Go and Rust's libraries do not heed `TZDIR`, so they are given the zone's own file."""
    zone = Path(os.environ.get("TZDIR", ""), os.environ.get("TZ", ""))
    return Runner([executable], {"TZ": str(zone)} if zone.is_absolute() and zone.is_file() else {})
