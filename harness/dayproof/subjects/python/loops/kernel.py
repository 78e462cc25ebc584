"""A walk and its subject as one machine-code function."""

import ctypes
import struct

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm import values
from dayproof.compiler.python_to_llvm.functions import Translator
from dayproof.compiler.python_to_llvm.library import Primitive
from dayproof.compiler.python_to_llvm.machine import BYTE, INT, IR, Machine
from dayproof.compiler.python_to_llvm.values import Group, Known, Number, Value
from dayproof.operations.convention import Row
from dayproof.subjects.interface import AT, Cursor
from dayproof.subjects.python.loops.interpreter import Entry
from dayproof.subjects.python.loops.walk import Walk

_BODY = """\
begin(index)
{names}, = numbers({call})
if {differs}:
    fail(index)"""
# The numbers that a walk is given. The cursor, the failures and room for its last row follow.
_NUMBERS = 6
_WORD = 8
_NAME = "walk"
_PROTOTYPE = ctypes.CFUNCTYPE(ctypes.c_int64, *[ctypes.c_int64] * _NUMBERS, *[ctypes.c_void_p] * 3)


class Kernel:
    """Making one translates the subject, or raises `Unsupported`. Only `compile` needs Numba."""

    def __init__(self, entry: Entry, walk: Walk) -> None:
        pointers = [INT.as_pointer(), BYTE.as_pointer(), INT.as_pointer()]
        self._machine = machine = Machine(_NAME, [INT] * _NUMBERS + pointers)
        *numbers, self._cursor, self._failed, out = machine.function.args
        for pointer in (self._cursor, self._failed, out):
            pointer.add_attribute("noalias")
        names = [f"part{place}" for place in range(len(walk.convention.result))]
        body = _BODY.format(names=", ".join(names), call=walk.call, differs=walk.differs(names))
        writers = {"begin": self._begin, "numbers": self._numbers, "fail": self._fail}
        primitives = {name: Primitive(name, write) for name, write in writers.items()}
        self._walk = walk
        loop = walk.function(body, {"entry": entry, **primitives})
        translator = Translator(machine)
        row = translator.call(loop, [*map(Number, numbers), Known(None)], {})
        self._row = struct.Struct(self._put(row, out))
        machine.code.ret(INT(1))
        self.outside = translator.outside

    def compile(self) -> None:
        """The module goes straight to Numba's code generator.

        Numba's front end would infer types by rules that are not Python's, and is far slower.
        """
        from numba.core.codegen import JITCPUCodegen
        from numba.core.compiler_lock import global_compiler_lock

        with global_compiler_lock:
            # The generator owns the machine code, so it must live as long as this does.
            self._generator = JITCPUCodegen(_NAME)
            library = self._generator.create_library(_NAME)
            library.add_ir_module(self._machine.module)
            self._function = _PROTOTYPE(library.get_pointer_to_function(_NAME))

    def run(
        self, origin: int, start: int, stop: int, cursor: Cursor, failed: bytearray
    ) -> Row | None:
        """Walk as the interpreter would. None means a doubt about the input at the cursor."""
        cursor[AT] = start
        numbers = (*self._walk.start_at(origin + start), start, stop)
        if any(ctypes.c_int64(number).value != number for number in numbers):
            return None
        row = bytearray(self._row.size)
        buffers = [ctypes.byref(ctypes.c_char.from_buffer(b)) for b in (cursor, failed, row)]
        return self._row.unpack(row) if self._function(*numbers, *buffers) else None

    def _begin(self, machine: Machine, index: Number) -> Value:
        # An atomic store cannot be put off to the end of the loop, where the parent would miss it.
        place = machine.code.gep(self._cursor, [INT(AT)])
        machine.code.store_atomic(index.ir, place, "monotonic", _WORD)
        machine.allow_turns()
        return Known(None)

    def _numbers(self, machine: Machine, result: Value) -> Value:
        size = len(self._walk.convention.result)
        if size == 1 and isinstance(result, Number):
            return Group(tuple, (result,))
        if (
            size > 1
            and isinstance(result, Group)
            and values.kind_and_length(result) == (tuple, size)
        ):
            return Group(tuple, tuple(map(values.number, result.items)))
        raise Unsupported(f"{values.describe(result)} as the result")

    def _fail(self, machine: Machine, index: Number) -> Value:
        machine.code.store(BYTE(1), machine.code.gep(self._failed, [index.ir]))
        return Known(None)

    def _put(self, row: Value, out: IR) -> str:
        """Store a row, and give its format for `struct`."""
        code = self._machine.code
        parts = [values.number(part) for part in values.items(self._machine, row)]
        for place, part in enumerate(parts):
            code.store(code.bitcast(part.ir, INT), code.gep(out, [INT(place)]))
        return "".join("d" if part.real else "q" for part in parts)
