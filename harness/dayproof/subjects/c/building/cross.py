"""Running code on this PC with the arithmetic of another target.

clang compiles it for the target as far as LLVM's own language, in which every width is explicit
and every check is in place. That is then compiled for the PC.
"""

import re
from pathlib import Path
from typing import NamedTuple

from dayproof.files import digest
from dayproof.subjects.c.building import flash
from dayproof.subjects.c.building.build import CLANG_FEEDBACK, NO_ASSUMPTIONS, BuildError, run
from dayproof.subjects.c.building.cache import cached
from dayproof.subjects.c.toolchain import Dialect

_NAME = r'(?:[-\w.$]+|"[^"]*")'
_REFERENCE = re.compile(rf"@{_NAME}|%(?:struct|class|union)\.[-\w.$]+|%\"[^\"]*\"")
_ENTITY = re.compile(r"^define .*\n(?:.*\n)*?}$|^(?:declare |[@%]).*", re.MULTILINE)
_STRING = re.compile(r'(c?"[^"]*")')
_TARGET_ONLY = re.compile(
    r" addrspace\(\d\)| arm_aapcs(?:_vfp)?cc|,? comdat(?:\(.*?\))?| #\d+|,? ![\w.]+ !\d+| dso_local"
    # Told that a pointer is in bounds, the optimiser would drop the check that it is.
    r"|(?<=getelementptr) inbounds(?: nuw)?"
)
# The functions that the PC may supply. Their answers are exact, so the same on any machine.
_PORTABLE = re.compile(
    r"@(?:llvm\..*|__ubsan_.*|__assert_fail|dayproof_(?:no_result|undefined)"
    r"|dayproof_(?:buffer|take_text|give_text|begin_row|give_cell|end_text)"
    r"|(?:floor|ceil|trunc|round|fmod|fabs)f?)"
)
# clang fills a pointer that is not yet set with this; any other integer is some hardware's address.
_UNSET_POINTER = re.compile(r"inttoptr \(i\d+ -1 to ptr\)")

# These go straight to clang's front end, whose driver knows of no checks for a bare target. An
# access through a pointer is checked on the PC instead, where pointers have their real width.
_FRONT_END = (
    "-fsanitize=signed-integer-overflow,integer-divide-by-zero,shift-base,shift-exponent",
    "-fsanitize=array-bounds,null,float-cast-overflow,bool,enum,vla-bound,unreachable,return",
    "-disable-llvm-passes",
)
_FOR_TARGET = (
    *(*NO_ASSUMPTIONS, "-O1", "-S", "-emit-llvm", "-ftrivial-auto-var-init=pattern"),
    *("-fno-threadsafe-statics", "-fno-exceptions", "-fno-rtti"),
    *(word for option in _FRONT_END for word in ("-Xclang", option)),
)
_FOR_HOST = ("-O2", "-fPIC", "-c", "-fsanitize=local-bounds", "-fsanitize-trap=local-bounds")


class Links(NamedTuple):
    """The functions that one file must define, and those that it may leave to other files."""

    defines: tuple[str, ...]
    supplied: tuple[str, ...]


def host_object(text: str, dialect: Dialect, instrumented: bool, links: Links) -> Path:
    """An object file for this machine."""
    compiler = dialect.compiler
    for_host = (*_FOR_HOST, CLANG_FEEDBACK) if instrumented else _FOR_HOST

    def build(output: Path) -> None:
        code = _for_host(_for_target(text, dialect), dialect, links)
        run(compiler, *for_host, "-o", output, "-x", "ir", "-", text=code)

    own_code = digest(Path(__file__).read_bytes(), Path(flash.__file__).read_bytes())
    installed = str(Path(compiler.command[0]).stat().st_mtime)
    key = digest(text, *dialect.flags, *_FOR_TARGET, *for_host, installed, own_code, repr(links))
    return cached(f"{key}.o", build)


def functions_defined(text: str, dialect: Dialect) -> set[str]:
    """The symbols of those that other files can call."""
    code = _for_target(text, dialect)
    return set(re.findall(r"(?m)^(?:define (?!internal).*?@|@(?=\w+ = .*\balias ))(\w+)", code))


def _for_target(text: str, dialect: Dialect) -> str:
    flags = (*dialect.flags, *_FOR_TARGET, "-o", "-", *dialect.preprocessed_input)
    return run(dialect.compiler, *flags, text=text)


def _for_host(code: str, dialect: Dialect, links: Links) -> str:
    """The target's LLVM code, cut down to what is needed and rewritten for the PC."""
    entities = _needed(code, links.defines)
    for name, entity in entities.items():
        if not (entity.startswith("declare") and name[1:] in links.supplied):
            _refuse_if_not_portable(name, entity, dialect)
    entities = {name: re.sub(r', section "[^"]*"', "", each) for name, each in entities.items()}
    if dialect.target == "avr":
        entities = flash.with_read_checks(entities, flash.progmem_names(code))
    lines = []
    for name, entity in entities.items():
        # An AVR aligns nothing. The records of the checks are the runtime's, and stay as they are.
        packed = (
            dialect.target == "avr" and not entity.startswith("de") and not _is_clangs_own(name)
        )
        pieces = _STRING.split(entity)
        for index in range(0, len(pieces), 2):
            pieces[index] = _TARGET_ONLY.sub("", pieces[index]).replace("addrspacecast", "bitcast")
            if packed:
                pieces[index] = _packed(pieces[index], is_type=name.startswith("%"))
        lines.append("".join(pieces))
    return "\n".join(lines) + "\n"


def _packed(code: str, *, is_type: bool) -> str:
    """The code with its structs unpadded: `{ i8, i32 }` becomes `<{ i8, i32 }>`."""
    if is_type:  # The PC would round up the odd-sized integers that hold bit-fields.
        code = re.sub(r"\bi(24|40|48|56)\b", lambda size: f"[{int(size[1]) // 8} x i8]", code)
    return re.sub(r"<?\{", "<{", re.sub(r"\}>?", "}>", code))


def _needed(code: str, functions: tuple[str, ...]) -> dict[str, str]:
    """The functions, variables and types that some functions lead to, by name."""
    entities = {}
    for entity in _ENTITY.findall(code):
        function = entity.startswith("de")
        name = re.search(f"@{_NAME}" if function else f"[@%]{_NAME}", entity)
        entities[name[0] if name else ""] = entity
    needed = {
        name: entities[name]
        for name in (*(f"@{each}" for each in functions), "@llvm.global_ctors")
        if name in entities
    }
    queue = list(needed.values())
    for entity in queue:
        for name in _REFERENCE.findall(re.sub(r'c"[^"]*"', "", entity)):
            if name in entities and name not in needed:
                needed[name] = entities[name]
                queue.append(entities[name])
    return {name: entity for name, entity in entities.items() if name in needed}


def _is_clangs_own(name: str) -> bool:
    """Whether a global is clang's own rather than the subject's."""
    return bool(re.fullmatch(r"@\d+|@llvm\..*|@anon\..*", name))


def _refuse_if_not_portable(name: str, entity: str, dialect: Dialect) -> None:
    code = _STRING.sub("", entity)
    external = code.startswith("declare") or " = external " in code
    if external and not _PORTABLE.fullmatch(name):
        raise BuildError(f"{name[1:]} is not defined", (name[1:],))
    if re.search(r"\basm\b", code) and not external:
        cause = "inline assembly"
    elif "inttoptr" in _UNSET_POINTER.sub("", code):
        cause = "an integer as an address"
    elif not _is_clangs_own(name) and re.search(r"\[\d+ x ptr|= type .*\bptr\b", code):
        cause = "a struct or an array that holds pointers"
    else:
        return
    raise BuildError(f"it uses {cause}, which cannot be run on a PC as on {dialect.target}")
