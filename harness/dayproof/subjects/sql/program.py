"""An SQL subject: `file.sql:function`, or `sqlite`, `duckdb` or `postgres` with `--call`."""

from collections.abc import Sequence
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError, unknown_name
from dayproof.options import Options
from dayproof.subjects.interface import Cursor, Function, Program, Signature
from dayproof.subjects.sql import databases
from dayproof.subjects.sql.calling import forms
from dayproof.subjects.sql.calling.forms import Form
from dayproof.subjects.sql.databases.database import SqlError
from dayproof.subjects.sql.function import SqlFunction
from dayproof.subjects.sql.reading import needs, surroundings
from dayproof.subjects.sql.reading.routines import Routine, routines_in
from dayproof.subjects.sql.reading.statements import Statement
from dayproof.subjects.sql.reading.tokens import Token, code_of
from dayproof.subjects.sql.setup import Setup


class SqlProgram(Program, frozen=True, kw_only=True):
    """It holds all the SQL that it needs, so no file is sent with it."""

    setup: Setup
    form: Form
    batched = True

    def open(self, cursor: Cursor) -> Function:
        database = self.setup.open().database
        if database.version != self.build["database"]:
            raise DayproofError(
                f"the run began on {self.build['database']}, but this is {database.version}"
            )
        return SqlFunction(cursor, database, self.form)

    def open_modules(self) -> tuple[str, ...]:
        return (databases.module_of(self.setup.database),)

    def loop_modules(self, calls: int) -> tuple[str, ...]:
        return ("dayproof.subjects.sql.loop",)


def prepare(options: Options) -> list[Program]:
    assert options.subject is not None
    if options.subject.lower() in databases.NAMES:
        if not options.call:
            raise DayproofError(f"{options.subject} needs --call, with the expression to check")
        return _programs(Setup(options.subject.lower()), None, options.call)
    where, _, name = options.subject.rpartition(":")
    if not where.lower().endswith(".sql"):
        where, name = options.subject, ""
    if not (name or options.call):
        raise DayproofError(f"name a function in it, as {where}:function")
    script = needs.script_of(Path(where))
    routines = routines_in(script)
    if not routines:
        raise DayproofError(f"{where} defines no PostgreSQL function and no DuckDB macro")
    overloads = _named(name, routines) if name else []
    call = "".join(f"{each.name}() " for each in overloads[:1]) + (options.call or "")
    setup = _setup(Path(where), (overloads or routines)[-1].database, script, code_of(call))
    if options.call:
        return _programs(setup, overloads[-1] if overloads else None, options.call)
    programs, errors = [], []
    for routine in overloads:
        try:
            programs += _programs(setup, routine, None, is_overloaded=len(overloads) > 1)
        except DayproofError as error:
            errors.append(error)
    if not programs:
        raise errors[0]
    return programs


def _named(name: str, routines: Sequence[Routine]) -> list[Routine]:
    """The overloads of a name, which may leave out its schema. A later one replaces an earlier."""
    wanted = name.replace('"', "").lower()
    found = [each for each in routines if wanted in (each.plain_name, each.statement.name)]
    if not found:
        raise unknown_name("function", name, dict.fromkeys(each.plain_name for each in routines))
    if len(names := {each.plain_name.removeprefix("public.") for each in found}) > 1:
        found = [each for each in found if each.plain_name == wanted]
        if not found:
            raise DayproofError(
                f"{name} is in several schemas: name one of {', '.join(sorted(names))}"
            )
    return list({each.overload: each for each in found}.values())


def _setup(path: Path, database: str, script: list[Statement], call: list[Token]) -> Setup:
    statements = needs.needed(script, call)
    statements = needs.from_neighbours(path, statements, Setup(database).functions()) + statements
    if empty := needs.empty_tables(statements):
        raise DayproofError(f"it reads the table {empty[0]}, which {path} does not fill")
    return Setup(database, tuple(statements))


def _programs(
    setup: Setup, routine: Routine | None, call: str | None, is_overloaded: bool = False
) -> list[Program]:
    database, notes = setup.open()
    name = routine.name if routine else ""
    own = [routine.statement] if routine and not call else []
    # Another overload of the same name counts only if the subject calls it.
    others = [each for each in setup.statements if each not in own]
    code = code_of(call or "") + (code_of(routine.body) if routine else [])
    code += (token for each in needs.needed(others, code) for token in each.code)
    declared = [token for each in own for token in each.code]
    zones = surroundings.zones_named(code + declared)
    zone = zones.pop() if len(zones) == 1 else ""
    if call:
        found = [forms.from_call(call, name, database, zone)]
    else:
        assert routine is not None
        try:
            found = forms.forms_of(routine, database, zone)
        except SqlError as error:
            raise DayproofError(f"{database.version} cannot call {name}: {error}") from None
    zoned = {function for function, is_zoned in setup.functions().items() if is_zoned}
    texts = [text for each in setup.statements for text in (each.text, each.data or "")]
    return [
        SqlProgram(
            signature=Signature(
                routine.short_name if routine else "f",
                *(form.slots, form.result.slots, form.template),
                comment=routine.comment if routine else "",
                overload=routine.overload if routine and is_overloaded else "",
            ),
            fingerprint=files.digest(database.version, repr(form.call), *texts),
            source=routine.statement.text if routine else call or "",
            build={"database": database.version},
            notes=notes + _about_defaults(form),
            may_use_zone=surroundings.may_use_zone(code + declared, zoned),
            unsettable_clock=_clock_words(code, routine, form),
            setup=setup,
            form=form,
        )
        for form in found
    ]


def _clock_words(code: list[Token], routine: Routine | None, form: Form) -> str:
    """A default such as `current_date` counts only if it is left to apply."""
    defaults = [token for each in form.left_out for token in code_of(each.default)]
    parameters = routine.parameters if routine else ()
    given = [each.name.lower() for each in parameters if each not in form.left_out]
    return ", ".join(surroundings.clock_words(code + defaults, given))


def _about_defaults(form: Form) -> tuple[str, ...]:
    names = ", ".join(each.name or each.type for each in form.left_out)
    return (f"Left at their defaults, and not tried: {names}.",) if names else ()
