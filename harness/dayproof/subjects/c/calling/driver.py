"""The C that calls a subject's entry with numbers from outside. It is valid C++ as well."""

from collections.abc import Iterable

from msgspec import Struct

from dayproof.subjects.c.toolchain import Language

REAL_TYPES = ("float", "double", "long double")


class Driver(Struct, frozen=True):
    language: Language
    # The types of the entry's arguments and results, as this machine spells them.
    arguments: tuple[str, ...]
    results: tuple[str, ...]
    # Whether `std::exception` is declared, so that a message can be had from one.
    knows_exceptions: bool = False

    def prototype(self) -> str:
        parameters = [*self.arguments, *(f"{ctype} *" for ctype in self.results)]
        return f"void dayproof_entry({', '.join(parameters)});\n"

    def invoke(self, values: Iterable[str]) -> str:
        """Statements that call the entry, and leave its results in r0, r1..."""
        variables = "".join(f"{ctype} r{i}; " for i, ctype in enumerate(self.results))
        passed = [
            f"({ctype})({value})" for ctype, value in zip(self.arguments, values, strict=True)
        ]
        passed += [f"&r{i}" for i in range(len(self.results))]
        return f"{variables}dayproof_entry({', '.join(passed)});"

    def plain(self) -> str:
        """`dayproof_call`, the `plain_call` of runtime.c."""
        body = self.invoke(f"in[{i}].{_member(ctype)}" for i, ctype in enumerate(self.arguments))
        body += "".join(f" out[{i}].{_member(t)} = r{i};" for i, t in enumerate(self.results))
        declarations = "union dayproof_cell { long long whole; double real; };"
        if self.language == "c++":
            declarations += ' extern "C" void dayproof_caught(const char *), dayproof_raise();'
            named = "catch (const std::exception &error) { dayproof_caught(error.what()); }"
            body = (
                f"try {{ {body} return; }} {named if self.knows_exceptions else ''}"
                ' catch (...) { dayproof_caught(""); } dayproof_raise();'
            )
        return (
            f'# 1 "<driver>"\n{declarations}\n{exported(self.language)}\n'
            "void dayproof_call(const union dayproof_cell *in, union dayproof_cell *out) {\n"
            f"{body}\n}}\n"
        )


def exported(language: Language) -> str:
    """The words to put before a definition so that Python can find it in the library."""
    linkage = 'extern "C" ' if language == "c++" else ""
    return f'{linkage}__attribute__((visibility("default"), externally_visible))'


def cell_format(ctypes: Iterable[str]) -> str:
    """How `struct` packs values of these types as the cells of a plain call."""
    return "".join("d" if t in REAL_TYPES else "Q" if "unsigned" in t else "q" for t in ctypes)


def _member(ctype: str) -> str:
    return "real" if ctype in REAL_TYPES else "whole"
