"""Puts the report's templates, compiled, into a wheel. An editable install reads their source."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_PACKAGE = "dayproof/reports/html"


class CompileTemplates(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        if version != "editable":
            templating = runpy.run_path(f"{self.root}/harness/{_PACKAGE}/templating.py")
            folder = Path(self._scratch.name, templating["COMPILED_FOLDER"])
            templating["compile_into"](folder)
            build_data["force_include"][str(folder)] = f"{_PACKAGE}/{folder.name}"

    def finalize(self, *_: object) -> None:
        self._scratch.cleanup()
