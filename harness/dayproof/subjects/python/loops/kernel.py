"""A walk and its subject as one machine-code function."""

import ctypes
import struct

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm import values
from dayproof.compiler.python_to_llvm.functions import Translator
from dayproof.compiler.python_to_llvm.library import Primitive
from dayproof.compiler.python_to_llvm.machine import BYTE, INT, IR, Machine
from dayproof.compiler.python_to_llvm.values import Group, Known, Number, Value
from dayproof.operations.roles import Row
from dayproof.operations.variants import Variant
from dayproof.operations.walk import Walk
from dayproof.subjects.interface import AT, Cursor
from dayproof.subjects.python.loops.interpreter import Entry

_BODY = """\
begin(index)
{names}, = numbers(entry{arguments})
if {differs}:
    fail(index)"""
_WORD = 8
_NAME = "walk"


class Kernel:
    """Making one translates the subject, or raises `Unsupported`."""

    def __init__(self, entry: Entry, walk: Walk) -> None:
        # The function takes the walk's numbers, then the cursor, the failures and room for a row.
        self._numbers_given = len(walk.start_at(0, walk.convention.variants[0])) + 2
        pointers = [INT.as_pointer(), BYTE.as_pointer(), INT.as_pointer()]
        self._machine = machine = Machine(_NAME, [INT] * self._numbers_given + pointers)
        *numbers, self._cursor, self._failed, out = machine.function.args
        for pointer in (self._cursor, self._failed, out):
            pointer.add_attribute("noalias")
        names = [f"part{place}" for place in range(len(walk.convention.result))]
        body = _BODY.format(
            names=", ".join(names), arguments=walk.arguments, differs=walk.differs(names)
        )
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
        from dayproof.compiler.python_to_llvm import jit  # Loading LLVM takes a while.

        # The engine owns the machine code, so it must live as long as this does.
        self._engine = jit.load(self._machine.module)
        types = [*[ctypes.c_int64] * self._numbers_given, *[ctypes.c_void_p] * 3]
        prototype = ctypes.CFUNCTYPE(ctypes.c_int64, *types)
        self._function = prototype(self._engine.get_function_address(_NAME))

    def run(
        self,
        variant: Variant,
        origin: int,
        start: int,
        stop: int,
        cursor: Cursor,
        failed: bytearray,
    ) -> Row | None:
        """Walk as the interpreter would. None means that it gave up at the cursor."""
        cursor[AT] = start
        numbers = (*self._walk.start_at(origin + start, variant), start, stop)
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
