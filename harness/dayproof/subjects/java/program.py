"""One way to call a Java method, with the classes that were compiled for it."""

from pathlib import Path
from typing import ClassVar

from msgspec.structs import replace

from dayproof import files
from dayproof.operations.convention import Convention
from dayproof.subjects.interface import Slot
from dayproof.subjects.java import building, generating, jdk, standard_types
from dayproof.subjects.java.generating import LOOP, RUNNER, Entry
from dayproof.subjects.runners.process import Runner
from dayproof.subjects.runners.program import RunnerProgram


class JavaProgram(RunnerProgram, frozen=True, kw_only=True):
    language: ClassVar[str] = "java"

    # The project's classes and the runner's; and the libraries that those need.
    jar: bytes
    class_path: tuple[Path, ...]
    # Which of the runner's forms it is, and the method that makes that call.
    form: int
    entry: Entry
    # The zone in which a moment has its date; empty for the machine's.
    zone_of_moments: str
    # Whether it is passed that zone, as a `ZoneId` or a `TimeZone`, or within a `Clock`.
    is_given_zone: bool
    # The subject's class as the JVM names it. It is loaded first, since that may be slow.
    owner: str

    def start(self, loop: str = "") -> Runner:
        class_path = [building.stored(self.jar), *self.class_path]
        if loop:
            texts = {f"{LOOP}.java": loop}
            class_path.insert(0, building.compile_texts(texts, class_path, files.digest(self.jar)))
        name = f"{self.entry.package}.{LOOP if loop else RUNNER}".lstrip(".")
        command = jdk.java_command(class_path, is_long_lived=bool(loop))
        return Runner(
            [*command, "dayproof.Runner", name, str(self.form), self.zone_of_moments, self.owner]
        )

    def with_arguments_in(self, zone: str) -> "JavaProgram | None":
        """Arguments that are made in the machine's zone have been through every zone already."""
        if not (self.is_given_zone and self.zone_of_moments == "UTC"):
            return None
        template = self.signature.template.replace('ZoneId.of("UTC")', f'ZoneId.of("{zone}")')
        signature = replace(self.signature, template=template)
        return replace(self, zone_of_moments=zone, signature=signature)

    def loop_source(self, convention: Convention) -> tuple[str, int] | None:
        return generating.loop(self.entry, self.signature.arguments, convention)

    def slots_named(self, name: str) -> tuple[Slot, ...]:
        return standard_types.result_named(name)
