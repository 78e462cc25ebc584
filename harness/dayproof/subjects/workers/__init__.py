"""The processes in which subjects run, so that nothing a subject does can harm the run."""

import os

from dayproof.errors import Unavailable

if os.name != "posix":
    raise Unavailable("subjects can be run on Linux, which on Windows means WSL")
