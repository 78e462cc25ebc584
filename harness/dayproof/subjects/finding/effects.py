"""Which of a file's functions visibly do more than compute."""

import re
from collections import defaultdict
from collections.abc import Sequence

from dayproof.subjects.finding.listed import Listed

# A call of a plain function, or of a method on the object itself.
_CALL = re.compile(r"(?:(?<![\w.>])|\b(?:self|cls|this)(?:\.|->))(\w+)\s*\(")
_COMMENT_LINE = re.compile(r"^\s*(#|//|/\*|\* |-- ).*", re.MULTILINE)


def visible_effects(functions: Sequence[Listed], pattern: str) -> dict[Listed, str]:
    """For each function that matches the pattern, or calls one that does: what it calls."""
    effects: dict[Listed, str] = {}
    callers: dict[str, list[Listed]] = defaultdict(list)
    for function in functions:
        body = _COMMENT_LINE.sub("", function.body)
        if pattern and (found := re.search(pattern, body)):
            effects[function] = " ".join(found[0].partition("(")[0].strip(". ").split())[:60]
        for name in set(_CALL.findall(body)):
            callers[name].append(function)
    waiting = list(effects)
    while waiting:
        callee = waiting.pop()
        name = re.split(r"\.|::", callee.name)[-1]
        for caller in callers.pop(name, ()):
            if caller not in effects:
                effects[caller] = f"{effects[callee].partition(', through')[0]}, through {name}"
                waiting.append(caller)
    return effects
