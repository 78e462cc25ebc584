"""Finding a role by its name."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from msgspec.structs import replace

from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.operation import SECOND_DATE, Operation
from dayproof.operations.roles import GENERAL_ROLES, Context, Role
from dayproof.operations.spellings import DATE_ROLES
from dayproof.operations.variants import HOUR


@cache
def roles_of(operation: Operation) -> dict[str, Role]:
    """The roles that a function of this operation can have, by name.

    Beside its own, it can take or give the answer of any operation that needs only a date, as
    `gmtime` gives a weekday.
    """
    dates = date_roles().values()
    seconds = map(of_second_date, dates) if (SECOND_DATE,) in operation.inputs else ()
    own = (*operation.input_roles, *operation.gives_numbers)
    return {role.name: role for role in (*dates, *seconds, *GENERAL_ROLES, *own)}


@cache
def date_roles() -> dict[str, Role]:
    """The roles that follow from a date alone: its spellings, and the facts about it."""
    borrowed = (_borrowed(operation, role) for operation, role in facts_of_a_date())
    return {role.name: role for role in (*DATE_ROLES, *borrowed)}


def every_role() -> Iterator[Role]:
    """Operations may each have a role of their own under one name."""
    for operation in OPERATIONS.values():
        yield from roles_of(operation).values()


def facts_of_a_date() -> Iterator[tuple[Operation, Role]]:
    for operation in OPERATIONS.values():
        if not operation.value_names and not operation.policies:
            yield from ((operation, role) for role in operation.gives_numbers)


def as_argument(operation: Operation, name: str) -> Role:
    """A role among the arguments, where the operation's own answer has not been worked out."""
    role = roles_of(operation)[name]
    return date_roles().get(name, role) if role in operation.gives_numbers else role


@cache
def of_second_date(role: Role) -> Role:
    """The second date's time of day is `given.later` quarters of a day after the first's."""
    value_of_date = role.value

    def value(at: Context) -> Any:
        time = at.nanoseconds + at.given.later * 6 * HOUR
        return value_of_date(Context(at.calendar, at.numbering, at.answer, time, at.given, 0))

    return replace(role, name=f"{role.name}2", names="", value=value)


def _borrowed(operation: Operation, role: Role) -> Role:
    """A role that asks its own operation's truth for the answer."""
    truth, value_of_answer = operation.truth, role.value

    def value(at: Context) -> Any:
        answer = truth(at.calendar, at.date)
        return value_of_answer(
            Context(at.calendar, at.numbering, at.date, at.nanoseconds, (), answer)
        )

    return replace(role, value=value)
