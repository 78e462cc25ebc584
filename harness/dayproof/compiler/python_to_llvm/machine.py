"""Builds one LLVM function: its blocks, branches, loops and constant tables.

Wherever Python would raise, or would go beyond what 64 bits hold exactly, the compiled code *gives
up*: it returns at once, and the interpreter runs that input instead. So it never has to reproduce
what Python does in a hard case, only to notice that it has met one.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

from llvmlite import ir

from dayproof.compiler.python_source import Unsupported

# A value or a block of llvmlite, which has no type annotations.
IR: TypeAlias = Any

BIT, BYTE, INT, FLOAT = ir.IntType(1), ir.IntType(8), ir.IntType(64), ir.DoubleType()

# How many times in all a subject's loops may go round on one input. Enough to count years one by
# one, and few enough that the interpreter would not call the input a hang.
MAX_TURNS = 100_000
# Every call is inlined, so a small subject can make a large function. Beyond this many
# blocks, compiling takes seconds.
MAX_BLOCKS = 3000


class Machine:
    """Writes an LLVM function that returns 1 if it ran to its end and 0 if it gave up.

    `code` is llvmlite's builder, placed where the next instruction goes. `give_up` is the block
    that returns 0.
    """

    def __init__(self, name: str, parameters: list[IR]) -> None:
        self.module = ir.Module(name)
        self.function = ir.Function(self.module, ir.FunctionType(INT, parameters), name)
        entry, start, self.give_up = self.block(), self.block(), self.block()
        self._locals = ir.IRBuilder(entry)
        self._locals.position_before(self._locals.branch(start))
        ir.IRBuilder(self.give_up).ret(INT(0))
        self.code = ir.IRBuilder(start)
        self._buffers: list[array[int]] = []
        self._turns_left = self.local(INT)
        self.allow_turns()

    def block(self) -> IR:
        """A new, empty basic block."""
        if len(self.function.blocks) >= MAX_BLOCKS:
            raise Unsupported("too much code")
        return self.function.append_basic_block()

    def local(self, type_: IR) -> IR:
        """A pointer to a new stack slot. It is made in the entry block, so a loop reuses it."""
        return self._locals.alloca(type_)

    def jump(self, target: IR, then: IR = None) -> None:
        """Write a jump to `target`. Later code goes in `then`, or else in an unreachable block."""
        self.code.branch(target)
        self.code.position_at_end(then or self.block())

    def enter(self, block: IR) -> None:
        """Write a jump to a block, and put later code in that block."""
        self.jump(block, block)

    def jump_unless(self, condition: IR, target: IR) -> None:
        """Write a jump to `target` that is taken if a condition is false."""
        onward = self.block()
        self.code.cbranch(condition, onward, target)
        self.code.position_at_end(onward)

    def require(self, condition: IR) -> None:
        """Write a check that gives up if a condition is false."""
        self.jump_unless(condition, self.give_up)

    def if_else(self, condition: IR, then: Callable[[], None], other: Callable[[], None]) -> None:
        """Write an if and an else, whose code is written by calling `then` and `other`."""
        otherwise, after = self.block(), self.block()
        self.jump_unless(condition, otherwise)
        then()
        self.jump(after, otherwise)
        other()
        self.enter(after)

    @contextmanager
    def loop(self) -> Iterator[IR]:
        """Repeat the code written in the `with` block. Yields the block that starts a turn.

        The function gives up after `MAX_TURNS` turns, so no loop is endless.
        """
        top = self.block()
        self.enter(top)
        left = self.code.sub(self.code.load(self._turns_left), INT(1))
        self.code.store(left, self._turns_left)
        self.require(self.code.icmp_signed(">", left, INT(0)))
        yield top
        self.jump(top)

    def allow_turns(self) -> None:
        """Write code that resets the count of turns left to `MAX_TURNS`, as for a new input."""
        self.code.store(INT(MAX_TURNS), self._turns_left)

    def table(self, items: list[IR]) -> IR:
        """Add a constant array to the module, and give a pointer to its first item."""
        type_ = ir.ArrayType(items[0].type, len(items))
        table = ir.GlobalVariable(self.module, type_, self.module.get_unique_name("table"))
        table.initializer, table.global_constant, table.linkage = type_(items), True, "private"
        return self.code.gep(table, [INT(0), INT(0)])

    def buffer(self, numbers: Sequence[int]) -> IR:
        """A pointer to a copy of some integers, which lasts for as long as this object does."""
        self._buffers.append(copy := array("q", numbers))
        return self.code.inttoptr(INT(copy.buffer_info()[0]), INT.as_pointer())

    def intrinsic(self, name: str, *arguments: IR) -> IR:
        """Call one of LLVM's functions from floats to a float."""
        type_ = ir.FunctionType(FLOAT, [FLOAT] * len(arguments))
        function = self.module.declare_intrinsic(f"llvm.{name}", [FLOAT], type_)
        return self.code.call(function, arguments)
