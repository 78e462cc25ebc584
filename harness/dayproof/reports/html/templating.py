"""The Jinja environment of the page.

Compiling the templates takes a tenth of a second, so a wheel holds them compiled. `hatch_build.py`
runs this file for that, which is why it imports nothing of dayproof.
"""

import re
from pathlib import Path

import jinja2

_HERE = Path(__file__).parent
# One version of Jinja cannot be trusted to run what another has compiled.
COMPILED_FOLDER = f"compiled-by-jinja-{jinja2.__version__}"
# A browser would break a line at a date's hyphen. A longer date may not fit on a phone unbroken.
_SHORT_DATE = re.compile(r"((?<![0-9])-?[0-9]{4,12}-[0-9]{2}-[0-9]{2})")


def environment(compiled: Path = _HERE / COMPILED_FOLDER) -> jinja2.Environment:
    """It reads the templates' source unless there is a folder of them compiled."""
    source = jinja2.FileSystemLoader(_HERE / "templates")
    made = jinja2.Environment(
        loader=jinja2.ModuleLoader(compiled) if compiled.is_dir() else source,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        # Looking for constants takes longer than it saves.
        optimized=False,
    )
    made.filters["split_at_dates"] = _SHORT_DATE.split
    return made


def compile_into(folder: Path) -> None:
    """Make a new folder of the compiled templates."""
    environment(compiled=folder).compile_templates(folder, zip=None, ignore_errors=False)
