"""Methods that do nothing that depends on the input: those of constant strings, and of loggers."""

import sys
from functools import partial

from dayproof.compiler.python_to_terms import operators
from dayproof.compiler.python_to_terms.protocols import Function
from dayproof.compiler.python_to_terms.protocols import PythonProtocols as Frame
from dayproof.compiler.symbolic.values import Value

# How many arguments each takes. None can raise an error if they are strings.
_STRING_METHODS = {
    **dict.fromkeys(("lower", "upper", "casefold", "title", "capitalize"), (0, 0)),
    **dict.fromkeys(("strip", "lstrip", "rstrip"), (0, 1)),
    **dict.fromkeys(("startswith", "endswith", "removeprefix", "removesuffix"), (1, 1)),
    "replace": (2, 2),
}
_LEVELS = {"debug": 10, "info": 20, "warning": 30, "error": 40, "critical": 50}
_MAX_LOGGED = 64


def method(owner: Value, name: str) -> Function | None:
    """The model of a method, which is given its owner first; or None if it is not one of these."""
    if type(owner) is str and name in _STRING_METHODS:
        least, most = _STRING_METHODS[name]
        return Function(partial(_of_string, name), least + 1, most + 1)
    logging = sys.modules.get("logging")  # If nothing has imported it, there is no logger.
    is_logger = logging and type(owner) in (logging.Logger, logging.RootLogger)
    if is_logger and name in _LEVELS and name not in vars(owner):
        return Function(partial(_log, _LEVELS[name]), 2, _MAX_LOGGED)
    return None


def _of_string(name: str, frame: Frame, text: str, *arguments: Value) -> Value:
    if any(type(each) is not str for each in arguments):
        frame.machine.refuse(f"a call of {name} with such arguments")
    result = getattr(text, name)(*arguments)
    # Only the very same string merges with itself.
    return sys.intern(result) if type(result) is str else result


def _log(level: int, frame: Frame, logger: Value, *arguments: Value) -> None:
    """A message below the logger's level is dropped. Any other goes to handlers of any kind."""
    # The application may set another level than the one that holds here.
    operators.require_printable(frame.machine, arguments)
    if logger.isEnabledFor(level):
        frame.machine.stop_at_unread_code("a message that is logged")
