import importlib.metadata

from dayproof.runs.versions import versions


def test_the_versions_are_those_that_python_itself_finds():
    found = versions()
    for name in ("dayproof", "hypothesis", "z3-solver", "libclang"):
        assert found[name] == importlib.metadata.version(name)
