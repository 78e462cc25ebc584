import pytest

from dayproof.options import Options
from dayproof.subjects.javascript.program import prepare


@pytest.fixture
def programs(project, monkeypatch):
    """The ways to call a subject. Its code runs in Node.js, so this needs no worker."""
    monkeypatch.chdir(project.folder)
    monkeypatch.setenv("TZ", "UTC")
    return lambda subject, **options: prepare(Options(subject=subject, **options))


@pytest.fixture
def opened(programs):
    def open_the_likeliest(subject, **options):
        return programs(subject, **options)[0].open(memoryview(bytearray(24)).cast("q"))

    return open_the_likeliest
