"""What the user asked for, whether on the command line, in a configuration or from Python."""

import msgspec


class Options(msgspec.Struct, frozen=True, kw_only=True, rename="kebab", omit_defaults=True):
    """One subject, and what is declared about it. Whatever is None is detected or defaulted."""

    subject: str | None = None
    command: str | None = None
    name: str | None = None
    years: str | None = None
    amounts: str | None = None
    zones: str | None = None
    # Whether its timestamps, and its today, are `utc` or `local`.
    instants: str | None = None
    # Another function, which is then the judge.
    against: str | None = None
    # How to build and call it.
    signature: str | None = None
    overload: str | None = None
    call: str | None = None
    target: str | None = None
    include: tuple[str, ...] = ()
    define: tuple[str, ...] = ()
    undefine: tuple[str, ...] = ()
    class_path: tuple[str, ...] = ()
    timeout: float | None = None
    # Its convention.
    operation: str | None = None
    calendar: str | None = None
    arguments: str | None = None
    result: str | None = None
    epoch: str | None = None
    unit: str | None = None
    year_base: int | None = None
    month_base: int | None = None
    day_of_year_base: int | None = None
    weekdays: str | None = None
    format: str | None = None
    result_format: str | None = None
    month_end: str | None = None
    # The rarer parts, as `NAME=VALUE,NAME=VALUE`.
    convention: str | None = None


class Settings(msgspec.Struct, frozen=True, kw_only=True, rename="kebab", omit_defaults=True):
    """What holds for a whole run."""

    time: float | None = None
    jobs: int | None = None
    seed: int | None = None
    shard: str | None = None
    scheduler: str | None = None
    out: str | None = None
    strict: bool | None = None
    # The paths and functions that a scan leaves out.
    exclude: tuple[str, ...] = ()
