"""A JavaScript subject: `file.js:function`."""

from dataclasses import dataclass
from pathlib import Path

import tree_sitter_javascript

from dayproof import files
from dayproof.errors import unknown_name
from dayproof.operations.convention import Convention
from dayproof.options import Options
from dayproof.subjects.interface import Program, Signature, Slot
from dayproof.subjects.javascript import results
from dayproof.subjects.runners import shapes, sources, toolchain, trees
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.program import RunnerProgram

_MAIN = Path(__file__).with_name("runner") / "main.cjs"


@dataclass(frozen=True, kw_only=True)
class JavaScriptProgram(RunnerProgram):
    language = "javascript"
    min_loop_calls = 5000
    has_settable_clock = True

    path: str
    entry: str

    def start(self, loop: str = "") -> Runner:
        runner = Runner([toolchain.find_tool("node", "JavaScript", "apt install nodejs"), _MAIN])
        source = files.read_text(Path(self.path)) + "\n;globalThis.dayproof_scope = (c) => eval(c);"
        runner.ask("load", [str(Path(self.path).resolve()), source])
        runner.ask("entry", [self.entry, "local"])
        if loop:
            runner.ask("loop", [loop])
        return runner

    def loop_source(self, convention: Convention) -> tuple[str, int] | None:
        from dayproof.subjects.javascript import loop

        return loop.source(convention)

    def slots_named(self, name: str) -> tuple[Slot, ...]:
        return results.slots_named(name)


def prepare(options: Options) -> list[Program]:
    path, name = sources.named_in(options)
    root = trees.parse(tree_sitter_javascript.language(), files.read_text(path))
    functions = {
        trees.field_text(node, "name"): node
        for node in root.named_children
        if node.type == "function_declaration"
    }
    if name not in functions:
        raise unknown_name("function", name, functions)
    node = functions[name]
    names = [trees.text_of(each) for each in trees.parts_of(node.child_by_field_name("parameters"))]
    number, text = (
        shapes.Shape((Slot(),), "{0}", "{0}"),
        shapes.Shape((shapes.text("string"),), "{0}", '"{0}"'),
    )
    make = f"{name}({', '.join(f'{{{index}}}' for index in range(len(names)))})"
    call = shapes.call_of({each: text if each == "text" else number for each in names}, make)
    cells = [f"dayproof_{index}" for index in range(len(call.slots))]
    return [
        JavaScriptProgram(
            signature=Signature(name, call.slots, None, call.shown, trees.comment_above(node)),
            fingerprint=sources.fingerprint([path], call.make),
            files_to_send=sources.files_to_send([path]),
            source=trees.text_of(node),
            path=sources.relative(path),
            entry=f"() => ({', '.join(cells)}) => {call.make.format(*cells)}",
        )
    ]
