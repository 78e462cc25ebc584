"""Which module lists the functions of a file."""

import importlib
from pathlib import Path
from typing import cast

from dayproof.subjects.finding.listed import Listing

# Each language's listing module in `subjects`, with the suffixes of its files.
LISTINGS = {
    "python.listing": ".py .pyw",
    "javascript.listing": ".js .cjs .mjs .jsx .ts .cts .mts .tsx",
    "go.listing": ".go",
    "rust.listing": ".rs",
    "sql.listing": ".sql",
    "c.listing": ".c .cc .cpp .cxx .c++ .h .hh .hpp .hxx .h++ .inl .ipp .ino .pde",
    "java.listing": ".java",
}
_BY_SUFFIX = {suffix: name for name, suffixes in LISTINGS.items() for suffix in suffixes.split()}


def is_source(path: Path) -> bool:
    return path.suffix.lower() in _BY_SUFFIX


def listing_for(path: Path) -> Listing:
    """The module for a file of which `is_source` holds."""
    name = _BY_SUFFIX[path.suffix.lower()]
    return cast(Listing, importlib.import_module(f"dayproof.subjects.{name}"))
