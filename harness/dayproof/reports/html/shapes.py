"""What the charts are made of. Places are percentages, so a chart fits any screen unscaled."""

from msgspec import Struct


class Box(Struct, frozen=True):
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


class Tick(Struct, frozen=True):
    at: float
    label: str
    # Left out on a narrow screen.
    minor: bool = False
