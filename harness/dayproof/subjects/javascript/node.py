"""Starting Node.js."""

from collections.abc import Callable
from pathlib import Path

from dayproof.subjects.runners import toolchain
from dayproof.subjects.runners.process import Runner

# These let the runner link ES modules itself, and resolve an import from any file.
_FLAGS = ("--experimental-vm-modules", "--experimental-import-meta-resolve", "--no-warnings")
# Node.js would parse all of these at each start, which doubles the time that takes.
_NO_CERTIFICATES = {"NODE_EXTRA_CA_CERTS": ""}


def find() -> str:
    return toolchain.find_tool("node", "JavaScript", "apt install nodejs, or see nodejs.org")


def version() -> str:
    return toolchain.run_tool([find(), "--version"]).strip()


def start(script: str, reply: Callable[..., str] | None = None) -> Runner:
    """`script` is a file of the `runner` folder."""
    command = [find(), *_FLAGS, str(Path(__file__).with_name("runner") / script)]
    return Runner(command, _NO_CERTIFICATES, reply)
