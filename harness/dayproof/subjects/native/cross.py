"""Running code on this PC with the arithmetic of another target.

clang compiles it for the target as far as LLVM's own language, in which every width is explicit
and every check is in place. That is then compiled for the PC.
"""

import re
from pathlib import Path

from dayproof.files import digest
from dayproof.subjects.native.build import CHECKS, FAITHFUL, BuildError
from dayproof.subjects.native.cache import cached
from dayproof.subjects.native.toolchain import Dialect, first_error

_NAME = r'(?:[-\w.$]+|"[^"]*")'
_REFERENCE = re.compile(rf"@{_NAME}|%(?:struct|class|union)\.[-\w.$]+|%\"[^\"]*\"")
_ENTITY = re.compile(r"^define .*\n(?:.*\n)*?}$|^(?:declare |[@%]).*", re.MULTILINE)
_STRING = re.compile(r'(c?"[^"]*")')
_TARGET_ONLY = re.compile(
    r" addrspace\(\d\)| arm_aapcs(?:_vfp)?cc| comdat(?:\(.*?\))?| #\d+| !\w+ !\d+| dso_local"
)
_ATTACHMENT = re.compile(r", (?:![\w.]+ !\d+|comdat(?:\(.*?\))?|section \"[^\"]*\")")
# What may be taken from the PC's C library: the answers of these are exact, so the same anywhere.
_EXACT = re.compile(
    r"@(?:llvm\..*|__ubsan_.*|__assert_fail|dayproof_no_result|(?:floor|ceil|trunc|round|fmod|modf|fabs|sqrt)f?)"
)


def host_object(text: str, dialect: Dialect, instrumented: bool) -> Path:
    """An object file for this machine that defines `dayproof_entry`."""
    compiler = dialect.compiler
    coverage = ("-fsanitize-coverage=trace-cmp,inline-8bit-counters",) * instrumented

    def run(*arguments: str | Path, text: str) -> str:
        done = compiler.run(*arguments, text=text)
        if done.returncode:
            raise BuildError(first_error(done.stderr))
        return done.stdout

    def build(output: Path) -> None:
        # The driver would refuse these checks for a target that has no library to report them.
        checks = CHECKS.replace("shift", "shift-base,shift-exponent").replace(
            "bounds", "array-bounds"
        )
        front = (f"-fsanitize={checks.replace('object-size,', '')}", "-disable-llvm-passes")
        code = run(
            *(*dialect.flags, *FAITHFUL, "-O1", "-S", "-emit-llvm", "-o", "-"),
            *("-ftrivial-auto-var-init=pattern", "-fno-threadsafe-statics", "-fno-exceptions"),
            *(word for option in front for word in ("-Xclang", option)),
            *dialect.preprocessed_input,
            text=text,
        )
        run(
            *("-O2", "-fPIC", "-c", *coverage, "-o", output),
            *("-fsanitize=local-bounds", "-fsanitize-trap=local-bounds", "-x", "ir", "-"),
            text=_for_host(code, dialect),
        )

    version = str(Path(compiler.command[0]).stat().st_mtime)
    own = Path(__file__).read_bytes()
    return cached(f"{digest(text, repr(dialect), version, own, *coverage)}.o", build)


def _for_host(code: str, dialect: Dialect) -> str:
    entities = _needed(code)
    for name, entity in entities.items():
        _refuse_if_unfaithful(name, entity, dialect)
    lines = []
    for name, entity in entities.items():
        # An AVR aligns nothing. The records of the checks are the runtime's, and stay as they are.
        packed = dialect.target == "avr" and not entity.startswith("de") and not _is_check(name)
        pieces = _STRING.split(re.sub(r', section "[^"]*"', "", entity))
        for index in range(0, len(pieces), 2):
            pieces[index] = _TARGET_ONLY.sub("", _ATTACHMENT.sub("", pieces[index]))
            if packed:
                pieces[index] = re.sub(r"<?\{", "<{", re.sub(r"\}>?", "}>", pieces[index]))
        lines.append("".join(pieces))
    return "\n".join(sorted(lines, key=lambda line: not line.startswith("%"))) + "\n"


def _needed(code: str) -> dict[str, str]:
    """The functions, variables and types that the entry leads to, by name."""
    entities = {}
    for entity in _ENTITY.findall(code):
        function = entity.startswith("de")
        name = re.search(f"@{_NAME}" if function else f"[@%]{_NAME}", entity)
        entities[name[0] if name else ""] = entity
    needed = {
        name: entities[name]
        for name in ("@dayproof_entry", "@llvm.global_ctors")
        if name in entities
    }
    queue = list(needed.values())
    for entity in queue:
        for name in _REFERENCE.findall(re.sub(r'c"[^"]*"', "", entity)):
            if name in entities and name not in needed:
                needed[name] = entities[name]
                queue.append(entities[name])
    return needed


def _is_check(name: str) -> bool:
    """Whether a global is clang's own rather than the subject's."""
    return bool(re.fullmatch(r"@\d+|@llvm\..*|@anon\..*", name))


def _refuse_if_unfaithful(name: str, entity: str, dialect: Dialect) -> None:
    code = _STRING.sub("", entity)
    external = code.startswith("declare") or " = external " in code
    if external and not _EXACT.fullmatch(name):
        raise BuildError(f"{name[1:]} is not defined", (name[1:],))
    if re.search(r"\basm\b", code) and not external:
        cause = "inline assembly"
    elif "inttoptr" in code:
        cause = "an integer as an address"
    elif not _is_check(name) and re.search(r"\[\d+ x ptr|= type .*\bptr\b", code):
        cause = "a struct or an array that holds pointers"
    else:
        return
    raise BuildError(f"it uses {cause}, which cannot be run on a PC as on {dialect.target}")
