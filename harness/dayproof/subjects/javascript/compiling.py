"""Turning TypeScript and JSX into JavaScript, with a compiler that is installed.

Types are only removed, never checked. The project's own esbuild or TypeScript is preferred to an
esbuild on `PATH`, and that to what Node.js 22.13 and later can do alone.
"""

import json
import shutil
import subprocess
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from dayproof.errors import DayproofError, Unavailable
from dayproof.subjects.javascript import node, tsconfig
from dayproof.subjects.javascript.reading import syntax
from dayproof.subjects.runners import protocol, sources
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.trees import field_text, parts_of

# The runner defines it. No markup is ever drawn.
_MARKUP = "dayproof_markup"
_MAX_ERROR = 600


def compiled(path: Path, text: str) -> str:
    """`path` is absolute. Its imports and exports stay as they are."""
    options = tsconfig.meaning_of_code(path)
    esbuild, typescript = _installed(path, ".bin/esbuild"), _installed(path, "typescript")
    # TypeScript 7 is a program that no script can call on one file.
    has_library = typescript and (typescript / "lib/typescript.js").is_file()
    if program := esbuild or (not has_library and shutil.which("esbuild")):
        code = _by_esbuild(program, path, text, options)
    else:
        library = str(typescript) if has_library else ""
        request = [library, str(path), text, json.dumps(options), _MARKUP]
        if not (words := _compiler().ask("compile", request)):
            raise Unavailable(
                f"{sources.relative(path)} needs a compiler, and none is installed: "
                "npm install typescript in the project, or apt install esbuild"
            )
        code = protocol.value_of(words[0])
    # A file that is compiled alone cannot tell a type from a value when it passes one on.
    types = ",".join(_exported_types(path, text))
    return f'{code}\nexport * from "dayproof-types:{types}";' if types else code


def _installed(path: Path, name: str) -> Path | None:
    places = (folder / "node_modules" / name for folder in path.parents)
    return next((each for each in places if each.exists()), None)


def _by_esbuild(program: str | Path, path: Path, text: str, options: dict[str, bool]) -> str:
    loader = "tsx" if path.suffix == ".tsx" else "ts" if syntax.is_typescript(path) else "jsx"
    command = [
        *(program, f"--loader={loader}", f"--sourcefile={sources.relative(path)}"),
        *(f"--jsx-factory={_MARKUP}", f"--jsx-fragment={_MARKUP}", "--target=es2022"),
        *(f"--tsconfig-raw={json.dumps({'compilerOptions': options})}", "--log-level=error"),
    ]
    try:
        given = text.encode(errors="replace")
        done = subprocess.run(command, input=given, capture_output=True, check=False)
    except OSError as error:
        raise DayproofError(f"cannot run {program}: {error.strerror}") from None
    if done.returncode:
        said = " ".join(done.stderr.decode(errors="replace").split("\n\n")[:2]).split("│")[0]
        cause = " ".join(said.split()[:-1]).partition("[ERROR] ")[2] or said
        raise DayproofError(f"esbuild cannot compile it: {cause[:_MAX_ERROR].rstrip(':')}")
    return done.stdout.decode()


@cache
def _compiler() -> Runner:
    return node.start("compiler.cjs")


def _exported_types(path: Path, text: str) -> Iterator[str]:
    for statement in parts_of(syntax.parse(path, text)):
        declared = syntax.child(statement, "declaration")
        if declared and declared.type in ("interface_declaration", "type_alias_declaration"):
            yield field_text(declared, "name")
        for clause in (each for each in parts_of(statement) if each.type == "export_clause"):
            for each in parts_of(clause):
                if syntax.has_word(statement, "type") or syntax.has_word(each, "type"):
                    yield field_text(each, "alias") or field_text(each, "name")
