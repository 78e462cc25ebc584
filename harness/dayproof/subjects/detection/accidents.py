"""Readings that would fit too many functions by accident to say anything about one."""

from collections.abc import Sequence

from dayproof.operations.convention import Convention
from dayproof.operations.roles import ANYTHING, Layout
from dayproof.operations.spellings import ANY_MONTH, AS_ISO_WEEK_DATE, AS_YEAR_AND_DAY, COUNT
from dayproof.subjects.detection import purpose_words
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.detection.probing import Probe
from dayproof.subjects.interface import Slot

# A validator has no more answers than these: yes, and a code for each thing that can be wrong.
_VERDICTS = 5
# These spell a date, but they are also the answers of operations of their own.
_ANSWERS = (AS_ISO_WEEK_DATE.roles, AS_YEAR_AND_DAY.roles)


def is_far_fetched(reading: Convention, bindings: Bindings, slots: Sequence[Slot]) -> bool:
    """Whether a reading would fit too many functions to say anything about this one."""
    operation, signature, main = reading.operation, bindings.signature, reading.main_result
    if main == (ANYTHING,):
        return not purpose_words.is_hinted_by_name(operation, signature)
    if not operation.gives_date:
        return main[0] in reading.arguments or (
            operation.error_unit == "week" and "iso_week" in reading.arguments
        )
    if operation.respells:
        return _is_another_operation(reading, main) or _spells_out_a_year(reading, bindings)
    if main in _ANSWERS and main != reading.argument_spelling.roles:
        # An ISO week that is one too high is the right one, seven days later.
        return not purpose_words.is_hinted(operation, signature)
    if not operation.value_names or len(main) > 1 or main[0] in (*reading.arguments, "day", "text"):
        return False
    if main == COUNT and reading.takes_the_clock and purpose_words.names_a_deadline(signature):
        return False
    if main == COUNT and not purpose_words.is_plain(operation, signature):
        return not bindings.binding(
            reading, "result", slots[reading.result.index("count")], "epoch"
        )
    return not purpose_words.is_hinted(operation, signature)


def _is_another_operation(asked: Convention, main: Layout) -> bool:
    """Whether a conversion has an operation of its own, as that to or from a count has."""
    return main in _ANSWERS or ("count" in asked.arguments) != (main == COUNT)


def _spells_out_a_year(reading: Convention, bindings: Bindings) -> bool:
    """A small count gives a day of the first January, which looks like the first day of a year."""
    if reading.scale.grain != "year":
        return False
    slot = bindings.signature.arguments[reading.arguments.index("year")]
    is_month = any(reading.main_result == each.roles for each in ANY_MONTH)
    return is_month or "year" not in roles_named(slot.name)


def may_validate(reading: Convention, bindings: Bindings, probes: Sequence[Probe]) -> bool:
    """Whatever builds a `date` on its way raises on an impossible one, and is no validator."""
    operation, signature = reading.operation, bindings.signature
    answers = {probe.outcome.values for probe in probes if not probe.outcome.kind}
    gives_a_number = any(len(each) == 1 and not isinstance(each[0], str) for each in answers)
    if reading.main_result == (ANYTHING,):
        # Its number is its verdict, which must not go unjudged.
        return bool(bindings.declared.result) or not gives_a_number
    if bindings.declared.has_operation or purpose_words.is_plain(operation, signature):
        return True
    is_hinted = purpose_words.is_hinted_by_name(operation, signature)
    return len(answers) <= _VERDICTS and (is_hinted or "exception" not in reading.policies.values())


def is_unlikely_spelling(asked: Convention, bindings: Bindings) -> bool:
    """Any three numbers could be an ISO week date, and arithmetic on them often looks right."""
    roles = asked.argument_spelling.roles
    if roles not in _ANSWERS or not asked.operation.policies or bindings.declared.arguments:
        return False
    return not any(roles[1] in roles_named(slot.name) for slot in bindings.signature.arguments)
