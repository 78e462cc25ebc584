from unittest import mock

import pytest

from .measure import WatchedWorker


@pytest.fixture(scope="module", autouse=True)
def watched_workers():
    with mock.patch("dayproof.engines.workers.Worker", WatchedWorker):
        yield
