from pathlib import Path

import pytest

from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects.c import source


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, shared_cache, monkeypatch):
    monkeypatch.setenv("DAYPROOF_CACHE", str(shared_cache))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cursor():
    return memoryview(bytearray(24)).cast("q")


@pytest.fixture
def programs():
    """Save `text` as the subject's file, and prepare the subject."""

    def prepare(subject, text=None, **options):
        if text is not None:
            Path(subject.partition(":")[0]).write_text(text, encoding="utf-8")
        return source.prepare(Options(subject=subject, **options))

    return prepare


@pytest.fixture
def load(programs, cursor):
    return lambda *subject, **options: programs(*subject, **options)[0].open(cursor)


@pytest.fixture
def refusal(programs):
    def message(*subject, **options):
        with pytest.raises(DayproofError) as error:
            programs(*subject, **options)
        return str(error.value)

    return message
