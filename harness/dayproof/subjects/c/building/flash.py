"""Checking that each read of an AVR's memory is from the one that holds the value.

An AVR has two, with the same addresses. `PROGMEM` puts a table in flash, which only `pgm_read_*`
and `memcpy_P` read; any other read is from RAM. In LLVM's language, reads from flash are those
through an `addrspace(1)` pointer. On the PC, the tables in flash are gathered in one section.
"""

import re

_SECTION = "dayproof_flash"
_FLASH = " addrspace(1)"
_ANNOTATIONS = re.compile(r"^@llvm\.global\.annotations = .*", re.MULTILINE)
_LOAD = re.compile(r"^ +%\S+ = load [^,]+, ptr( addrspace\(1\))? (.+), align \d.*", re.MULTILINE)
_COPY = re.compile(
    r"^ +call .*@llvm\.mem(?:cpy|move)\.\S*?\(ptr.*?, ptr( addrspace\(1\))? (?:align \d+ )?"
    r"(%[-\w.]+|@[-\w.$]+|\w+ [\w ]*\(.*\)), i\d+ .*",
    re.MULTILINE,
)
_ALLOCATED = re.compile(r"(%\S+) = alloca ")

_CHECK = """
declare void @dayproof_wrong_memory(i32)
define internal void @dayproof_check_read(ptr %at, i1 %from_flash) alwaysinline {{
  %after_start = icmp uge ptr %at, {start}
  %before_stop = icmp ult ptr %at, {stop}
  %in_flash = and i1 %after_start, %before_stop
  %right = icmp eq i1 %in_flash, %from_flash
  br i1 %right, label %done, label %wrong
wrong:
  %cause = zext i1 %in_flash to i32
  call void @dayproof_wrong_memory(i32 %cause)
  unreachable
done:
  ret void
}}
"""


def progmem_names(code: str) -> set[str]:
    """The globals of a whole module that are marked `PROGMEM`."""
    marked = "".join(_ANNOTATIONS.findall(code))
    return set(re.findall(r"\{ ptr (@[-\w.$]+), ptr ", marked))


def with_read_checks(entities: dict[str, str], progmem: set[str]) -> dict[str, str]:
    """The functions and globals, by name, with a check before each read if any uses flash."""
    variables = {name: entity for name, entity in entities.items() if entity.startswith("@")}
    tables = {name for name, entity in variables.items() if name in progmem or _FLASH in entity}
    functions = {name: code for name, code in entities.items() if code.startswith("define")}
    if not tables and not any(f"ptr{_FLASH} %" in code for code in functions.values()):
        return entities
    start, stop = (f"@__{end}_{_SECTION}" if tables else "null" for end in ("start", "stop"))
    ends = f"{start} = external hidden global i8\n{stop} = external hidden global i8"
    return {
        **entities,
        **{name: _in_section(variables[name]) for name in tables},
        **{name: _checked(code) for name, code in functions.items()},
        "@dayproof_check_read": _CHECK.format(start=start, stop=stop).strip(),
        "@__start": ends if tables else "",
    }


def _in_section(variable: str) -> str:
    return re.sub(r"(, comdat[^,]*)?, align \d+$", rf', section "{_SECTION}"\g<0>', variable)


def _checked(function: str) -> str:
    own = set(_ALLOCATED.findall(function))

    def check(read: re.Match[str]) -> str:
        from_flash, address = read[1], read[2]
        if address in own:
            return read[0]
        truth = "true" if from_flash else "false"
        return f"  call void @dayproof_check_read(ptr {address}, i1 {truth})\n{read[0]}"

    return _COPY.sub(check, _LOAD.sub(check, function))
