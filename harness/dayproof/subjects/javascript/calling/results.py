"""The slots of what a JavaScript function gives, which only calling it tells."""

import json

from msgspec.structs import replace

from dayproof.operations.spellings import DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.interface import Slot
from dayproof.subjects.runners import shapes

# A `Date` lies within 100,000,000 days of 1970. These are the whole years of that.
YEARS = Span(-271_820, 275_759)
DATETIME_SLOTS = shapes.date_slots("Date", (*DATE, *TIME, "millisecond"), YEARS)

# By what `typeof` says.
PLAIN_SLOTS = {
    "number": Slot(),
    "bigint": Slot(type="bigint", real=False),
    "boolean": shapes.BOOLEAN,
    "string": shapes.text("string"),
}
_WHOLE_RESULTS = {
    **{name: (slot,) for name, slot in PLAIN_SLOTS.items()},
    "date": DATETIME_SLOTS[: len(DATE)],
    "datetime": DATETIME_SLOTS,
    "page": (replace(PLAIN_SLOTS["string"], name="grid"),),
}


def slots_named(name: str) -> tuple[Slot, ...]:
    """`name` is what `slotsOf` in runner/values.cjs gives."""
    if name in _WHOLE_RESULTS:
        return _WHOLE_RESULTS[name]
    return tuple(replace(PLAIN_SLOTS[type], name=field[:100]) for field, type in json.loads(name))
