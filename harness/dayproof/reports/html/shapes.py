"""What the charts are made of. Places are percentages, so a chart fits any screen unscaled."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Box:
    # Its CSS class.
    style: str
    x: float
    width: float
    y: float = 0
    height: float = 100
    # Shown on hover.
    title: str = ""
    # Drawn inside it.
    glyph: str = ""


@dataclass(frozen=True)
class Tick:
    at: float
    label: str
    # Left out on a narrow screen.
    minor: bool = False
