"""What a version of an original answers on the original's inputs, in a child process.

The child imports nothing of dayproof. A mutant differs if its answers are not the original's.
"""

import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from .corpus import Original

# Far more than any original needs. It counts CPU time, so a busy machine cannot make a hang.
_CPU_SECONDS = 2
_LOADED = "loaded"

_PYTHON_DRIVER = """
import resource, sys
from datetime import date, datetime, timedelta

resource.setrlimit(resource.RLIMIT_CPU, ({seconds}, {seconds} + 1))
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
module = dict(__name__="__main__")
exec(open("{file}").read(), module)
scope = module | dict(f=module["{function}"], date=date, datetime=datetime, timedelta=timedelta)
call = eval({call!r}, scope)
print("{loaded}", flush=True)
for line in sys.stdin:
    try:
        print(repr(call(*map(int, line.split()))))
    except Exception:
        print("refuses")
"""
_C_DRIVER = """
#include "{file}"
#include <stdio.h>
#include <sys/resource.h>

#define f {function}
#define BCD(value) ((value) / 10 * 16 + (value) % 10)
#define SHOW(...) {{ \\
    long long shown[] = {{__VA_ARGS__}}; \\
    for (size_t i = 0; i < sizeof shown / sizeof *shown; i++) printf("%lld ", shown[i]); \\
    puts(""); }}

int main(void) {{
    long long {names};
    setrlimit(RLIMIT_CPU, &(struct rlimit){{{seconds}, {seconds} + 1}});
    setrlimit(RLIMIT_CORE, &(struct rlimit){{0, 0}});
    puts("{loaded}");
    fflush(stdout);
    while ({read}) {{ {call} }}
}}
"""
_C_FLAGS = ("-O0", "-fsanitize=undefined", "-fsanitize-undefined-trap-on-error")


class DoesNotLoad(Exception):
    """The source does not compile or import, so its author would have seen the slip at once."""


def answers(original: Original, source: str) -> list[str]:
    """A line for each input. After a hang, a crash or undefined behaviour, the last says so."""
    rows = "".join(" ".join(map(str, row)) + "\n" for row in original.inputs.rows())
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / original.file).write_text(source)
        command = _c(original, folder) if original.file.endswith(".c") else _python(original)
        child = subprocess.run(
            command, cwd=folder, input=rows, capture_output=True, text=True, errors="replace"
        )
    if child.returncode in (-signal.SIGKILL, -signal.SIGTERM, -signal.SIGINT):
        raise RuntimeError(f"{original.subject} was stopped from outside")
    lines = child.stdout.splitlines()
    if lines[:1] != [_LOADED]:
        raise DoesNotLoad(child.stderr)
    return lines[1:] + ([f"ended with status {child.returncode}"] if child.returncode else [])


def _python(original: Original) -> list[str]:
    call = f"lambda {original.inputs.names}: {original.call}"
    return [sys.executable, "-I", "-S", "-c", _driver(_PYTHON_DRIVER, original, call=call)]


def _c(original: Original, folder: Path) -> list[str]:
    names = original.inputs.names
    read = " && ".join(f'scanf("%lld", &{name}) == 1' for name in names.split(", "))
    driver = _driver(_C_DRIVER, original, names=names, read=read, call=original.call)
    (folder / "driver.c").write_text(driver)
    command = ["cc", *_C_FLAGS, "driver.c", "-o", "driver"]
    built = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if built.returncode:
        raise DoesNotLoad(built.stderr)
    return [str(folder / "driver")]


def _driver(template: str, original: Original, **more: str) -> str:
    return template.format(
        file=original.file, function=original.function, seconds=_CPU_SECONDS, loaded=_LOADED, **more
    )
