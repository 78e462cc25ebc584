"""Finding a role by its name."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.operation import Operation
from dayproof.operations.roles import GENERAL_ROLES, Context, Role
from dayproof.operations.spellings import DATE_ROLES


@cache
def roles_of(operation: Operation) -> dict[str, Role]:
    """The roles that a function of this operation can have, by name.

    Beside its own, it can take or give the answer of any operation that needs only a date, as
    `gmtime` gives a weekday.
    """
    borrowed = (_borrowed(other, role) for other, role in facts_of_a_date())
    own = (*operation.inputs, *operation.gives_numbers)
    return {role.name: role for role in (*DATE_ROLES, *borrowed, *GENERAL_ROLES, *own)}


def every_role() -> Iterator[Role]:
    """Operations may each have a role of their own under one name."""
    yield from (*DATE_ROLES, *GENERAL_ROLES)
    for operation in OPERATIONS.values():
        yield from (*operation.inputs, *operation.gives_numbers)


def facts_of_a_date() -> Iterator[tuple[Operation, Role]]:
    for operation in OPERATIONS.values():
        if not operation.inputs:
            yield from ((operation, role) for role in operation.gives_numbers)


@cache
def as_argument(operation: Operation, name: str) -> Role:
    """A role among the arguments, where the operation's own answer has not been worked out."""
    role = roles_of(operation)[name]
    is_answer = role in operation.gives_numbers and role not in operation.inputs
    return _borrowed(operation, role) if is_answer else role


def _borrowed(operation: Operation, role: Role) -> Role:
    """A role that asks its own operation's truth for the answer."""
    truth, value_of_answer = operation.truth, role.value

    def value(at: Context) -> int:
        answer = truth(at.calendar, at.date)
        return value_of_answer(
            Context(at.calendar, at.numbering, at.date, at.nanoseconds, (), answer)
        )

    return replace(role, value=value)
