"""The LLVM function being written, and its one way to give up.

Wherever Python would raise, or would go beyond what 64 bits hold exactly, the compiled code
*doubts*: it returns at once and the interpreter takes the input over. So it never has to say what
Python does in a hard case, only to notice that it has met one.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from llvmlite import ir

from dayproof.compiler.python_source import Unsupported

# A value or a block of llvmlite, which has no type annotations.
IR: TypeAlias = Any

BIT, BYTE, INT, FLOAT = ir.IntType(1), ir.IntType(8), ir.IntType(64), ir.DoubleType()

# The turns that a subject's loops may take on one input. Enough to count years one by one, and few
# enough that the interpreter would not call the input a hang.
MAX_TURNS = 100_000
# Calls are written out in place, so a small subject can make a large function. Beyond this many
# blocks, compiling takes seconds.
MAX_BLOCKS = 3000


class Machine:
    """Writes a function that returns 1 if it ran to its end and 0 if it doubted."""

    def __init__(self, name: str, parameters: list[IR]) -> None:
        self.module = ir.Module(name)
        self.function = ir.Function(self.module, ir.FunctionType(INT, parameters), name)
        entry, start, self.doubt = self.block(), self.block(), self.block()
        self._locals = ir.IRBuilder(entry)
        self._locals.position_before(self._locals.branch(start))
        ir.IRBuilder(self.doubt).ret(INT(0))
        self.code = ir.IRBuilder(start)
        self._turns = self.local(INT)
        self.allow_turns()

    def block(self) -> IR:
        if len(self.function.blocks) >= MAX_BLOCKS:
            raise Unsupported("too much code")
        return self.function.append_basic_block()

    def local(self, type_: IR) -> IR:
        return self._locals.alloca(type_)

    def jump(self, target: IR, then: IR = None) -> None:
        """Go to a block, and write on in another: by default one that nothing reaches."""
        self.code.branch(target)
        self.code.position_at_end(then or self.block())

    def enter(self, block: IR) -> None:
        self.jump(block, block)

    def leave_unless(self, condition: IR, target: IR) -> None:
        onward = self.block()
        self.code.cbranch(condition, onward, target)
        self.code.position_at_end(onward)

    def require(self, condition: IR) -> None:
        self.leave_unless(condition, self.doubt)

    def either(self, condition: IR, then: Callable[[], None], other: Callable[[], None]) -> None:
        otherwise, after = self.block(), self.block()
        self.leave_unless(condition, otherwise)
        then()
        self.jump(after, otherwise)
        other()
        self.enter(after)

    @contextmanager
    def loop(self) -> Iterator[IR]:
        """Repeat what is written inside; yields the top. Counting turns makes every loop end."""
        top = self.block()
        self.enter(top)
        left = self.code.sub(self.code.load(self._turns), INT(1))
        self.code.store(left, self._turns)
        self.require(self.code.icmp_signed(">", left, INT(0)))
        yield top
        self.jump(top)

    def allow_turns(self) -> None:
        self.code.store(INT(MAX_TURNS), self._turns)

    def array(self, items: list[IR]) -> IR:
        """A pointer to the first of some constants of one type."""
        type_ = ir.ArrayType(items[0].type, len(items))
        array = ir.GlobalVariable(self.module, type_, self.module.get_unique_name("table"))
        array.initializer, array.global_constant, array.linkage = type_(items), True, "private"
        return self.code.gep(array, [INT(0), INT(0)])

    def intrinsic(self, name: str, *arguments: IR) -> IR:
        """Call one of LLVM's functions from floats to a float."""
        type_ = ir.FunctionType(FLOAT, [FLOAT] * len(arguments))
        function = self.module.declare_intrinsic(f"llvm.{name}", [FLOAT], type_)
        return self.code.call(function, arguments)
