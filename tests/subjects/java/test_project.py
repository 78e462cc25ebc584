"""Where a file's neighbours and libraries are found."""

import pytest

from dayproof.errors import DayproofError
from dayproof.subjects.java.project import project_of
from dayproof.subjects.java.sources import Sources
from dayproof.subjects.java.syntax import Unit

MAIN = "app/src/main/java/com/example/Dates.java"
POM = """\
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <properties><joda>2.12</joda></properties>
  <dependencies>
    <dependency><groupId>org.joda</groupId><artifactId>time</artifactId><version>${joda}</version>
    </dependency>
    <dependency><groupId>junit</groupId><artifactId>junit</artifactId><version>4</version>
      <scope>test</scope></dependency>
  </dependencies>
</project>
"""


@pytest.fixture(autouse=True)
def _own_home(project, monkeypatch):
    monkeypatch.setenv("HOME", str(project.folder / "home"))
    monkeypatch.delenv("CLASSPATH", raising=False)
    monkeypatch.delenv("GRADLE_USER_HOME", raising=False)
    monkeypatch.chdir(project.folder)
    project.write(".git", "")


@pytest.mark.parametrize(
    ("name", "text"),
    [("pom.xml", POM), ("build.gradle", "dependencies { implementation 'org.joda:time:2.12' }")],
)
def test_a_build_files_libraries_are_taken_from_those_already_fetched(project, name, text):
    project.write(f"app/{name}", text)
    jar = project.write("home/.m2/repository/org/joda/time/2.12/time-2.12.jar", "")
    project.write("home/.m2/repository/org/joda/time/2.13/time-2.13.jar", "")
    project.write("home/.m2/repository/junit/junit/4/junit-4.jar", "")
    assert project_of(project.write(MAIN, ""), "com.example", ()).class_path == [jar]


def test_a_class_path_is_written_as_for_java(project):
    jars = [project.write(name, "") for name in ("one.jar", "more/a.jar", "more/b.jar")]
    main = project.write(MAIN, "")
    assert project_of(main, "com.example", ["one.jar:more/*"]).class_path == jars
    with pytest.raises(DayproofError, match=r"--class-path: there is no two\.jar"):
        project_of(main, "com.example", ["two.jar"])


def test_only_the_files_that_it_names_are_needed_even_from_another_module(project):
    project.write("pom.xml", "<project/>")
    text = "package com.example; import com.core.*; class Dates { Near a; Far b; }"
    main = project.write(MAIN, text)
    for name in ("Near", "Unused"):
        project.write(MAIN.replace("Dates", name), f"package com.example; class {name} {{}}")
    project.write("core/src/main/java/com/core/Far.java", "package com.core; public class Far {}")
    sources = Sources(Unit(main, text), project_of(main, "com.example", ()).source_roots)
    assert {each.path.stem for each in sources.needed()} == {"Dates", "Near", "Far"}
