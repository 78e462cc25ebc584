"""Loading and calling JavaScript and TypeScript in Node.js."""

import json
import shutil

import pytest

from dayproof.errors import DayproofError, Unavailable

pytestmark = pytest.mark.needs("node")

NOON = 1_709_208_000  # 2024-02-29
DAYS = "function f(y, m, d) { return new Date(0).setUTCFullYear(y, m - 1, d) / 864e5 + (SLIP); }"


def package(project, name, manifest, **texts):
    project.write(f"node_modules/{name}/package.json", json.dumps(manifest))
    for stem, text in texts.items():
        project.write(f"node_modules/{name}/{stem}.js", text)


def test_an_unexported_function_of_commonjs_uses_its_neighbour(project, opened):
    project.write("b.js", "exports.two = 2;")
    project.write(
        "a.js", "#!/bin/node\nconst b = require('./b');\nconst f = (year) => year * b.two;"
    )
    assert opened("a.js:f").call((4,)).values == (8,)


def test_strict_mode_is_kept(project, opened):
    project.write("a.js", "'use strict'\nfunction f(year) { undeclared = year; return 1; }")
    assert "ReferenceError" in opened("a.js:f").call((4,)).detail


def test_an_es_module_imports_every_kind_of_file(project, opened):
    package(
        project, "new", {"type": "module", "exports": {"import": "./m.js"}}, m="export default 1"
    )
    package(project, "old", {}, index="module.exports = { ten: 10 };")
    project.write("lib/index.js", "import '../a.js'; export const hundred = await 100;")
    project.write("data.json", "1000")
    project.write(
        "a.js",
        """
        import one from "new"; import { ten } from "old"; import { hundred } from "./lib";
        import thousand from "./data.json"; import { sep } from "node:path";
        const f = async (year) => year * (one + ten + hundred + thousand) * sep.length;
        """,
    )
    assert opened("a.js:f").call((2,)).values == (2222,)


@pytest.mark.needs("esbuild")
def test_typescript_may_pass_types_on_and_use_aliases(project, opened):
    project.write("tsconfig.json", '{"compilerOptions": {"paths": {"@/*": ["./lib/*"]}}}')
    project.write("lib/types.ts", "export type Year = number; export enum Step { One = 1 }")
    project.write("lib/all.ts", "export { Year, Step } from './types.js';")
    project.write(
        "a.tsx",
        """
        import { Year, Step } from "@/all";
        const page = <p />;
        class A { static #next(year: Year): Year { return year + Step.One; } }
        """,
    )
    assert opened("a.tsx:A.#next").call((1,)).values == (2,)
    project.write("bad.ts", "const f = (year: number) => year;\nconst = 1;")
    with pytest.raises(DayproofError, match=r"Expected identifier.* bad\.ts:2:6"):
        opened("bad.ts:f")


def test_a_missing_toolchain_is_named(project, opened, monkeypatch):
    project.write("a.tsx", "const f = (year: number) => year;")
    (project.folder / "node").symlink_to(shutil.which("node"))
    monkeypatch.setenv("PATH", str(project.folder))
    with pytest.raises(Unavailable, match="apt install esbuild"):
        opened("a.tsx:f")
    monkeypatch.setenv("PATH", "/nowhere")
    with pytest.raises(Unavailable, match="apt install nodejs"):
        opened("node", call="year")


@pytest.mark.parametrize(
    "rest", ["document.title = 1;", "const x = require('absent');", "process.exit(3);"]
)
def test_what_stops_a_file_loading_is_left_out_if_the_function_does_not_need_it(
    project, opened, rest
):
    project.write("a.js", f"const t = [1]; t[0] = 2; {rest} function f(year) {{ return t[0]; }}")
    function = opened("a.js:f")
    assert function.call((4,)).values == (2,)
    assert "Only the part" in function.program.notes[0]


def test_what_the_function_needs_and_lacks_is_an_error_and_no_answer(project, opened):
    project.write(
        "a.js",
        """
        const x = require("absent");
        const early = (year) => x(year);
        const late = (year) => require("absent");
        const paged = (year) => moment(year);
        function outer(n) { const inner = (year) => year + n; }
        """,
    )
    for name, cause in [
        ("early", r"a\.js imports absent, which is not installed"),
        ("late", "not installed"),
        ("paged", "moment is not defined"),
        ("inner", "it uses n, a parameter"),
        ("erly", "did you mean 'early'"),
    ]:
        with pytest.raises(DayproofError, match=cause):
            opened(f"a.js:{name}").call((1,))


def test_a_function_inside_another_and_one_under_another_name(project, opened):
    project.write(
        "a.js",
        """
        function outer(year) { const k = 2; const inner = (year) => year * k; }
        function own(year) { return year * 3; }
        module.exports = { renamed: own };
        """,
    )
    assert opened("a.js:inner").call((4,)).values == (8,)
    assert opened("a.js:renamed").call((4,)).values == (12,)


def test_results_of_each_kind(opened):
    call = "[2n ** 70n, { y: 1 }, new Date(0), null, () => 1][count] ?? [null][count - 3].x"
    function = opened("node", call=call)
    outcomes = list(function.call_each([(index,) for index in range(5)]))
    assert [each.values for each in outcomes[:3]] == [(2**70,), (1,), (1970, 1, 1, 0, 0, 0, 0)]
    assert [each.kind for each in outcomes[3:]] == ["raises", "wrong"]


def test_a_date_is_made_and_read_by_its_own_kind_of_fields(project, opened, monkeypatch):
    project.write(
        "a.js",
        """
        function local(date) { date.setDate(date.getUTCHours()); }
        function utc(date) { return new Date(Date.UTC(2000, 0, date.getUTCHours())); }
        """,
    )
    monkeypatch.setenv("TZ", "Asia/Tokyo")
    assert opened("a.js:local").call((2024, 2, 1, 12, 0, 0, 0)).values[:4] == (2024, 2, 3, 12)
    assert opened("a.js:utc").call((2024, 2, 1, 12, 0, 0, 0)).values[:4] == (2000, 1, 12, 0)


@pytest.mark.parametrize("day", ["new Date().getDate()", "new Date(Date.now()).getDate()", "early"])
def test_the_clock_can_be_set_even_for_what_was_worked_out_on_loading(project, opened, day):
    early = "const early = new Date().getDate();" if day == "early" else ""
    project.write("a.js", f"{early} const f = () => {day};")
    function = opened("a.js:f")
    outcomes = function.call_each_at([(), ()], [NOON, NOON + 86400])
    assert [each.values for each in outcomes] == [(29,), (1,)]
    assert function.has_read_clock()


def test_the_fingerprint_follows_imports_and_a_late_one_is_reported(project, programs, opened):
    project.write("b.js", "exports.k = 1;")
    project.write("c.js", "exports.k = 1;")
    project.write("a.js", "const b = require('./b'); const f = (year) => b.k + require('./c').k;")
    before = programs("a.js:f")[0].fingerprint
    project.write("b.js", "exports.k = 2;")
    function = opened("a.js:f")
    assert function.program.fingerprint != before
    function.call((1,))
    assert list(function.files()) == ["c.js"]


def test_the_loop_finds_the_one_wrong_day_and_goes_on_after_an_exception(project):
    slip = "y === 2010 && m === 5 && d === 6 ? null.x : y === 1990 && m === 7 && d === 8"
    project.write("a.js", DAYS.replace("SLIP", slip))
    result = project.run("sweep", "a.js:f", years="1900..2100")
    found = {(each.date, each.kind) for each in result.failures}
    assert found == {("1990-07-08", "wrong"), ("2010-05-06", "raises")}
    assert result.engines[0].path == "javascript"


@pytest.mark.slow
@pytest.mark.parametrize(("act", "kind"), [("process.exit(1)", "crash"), ("spin()", "hang")])
def test_a_crash_or_a_hang_is_pinned_on_its_date(project, act, kind):
    slip = f"y === 2010 && m === 5 && d === 6 && {act}"
    project.write("a.js", "function spin() { for (;;); }" + DAYS.replace("SLIP", slip))
    result = project.run("sweep", "a.js:f", years="1980..2020", timeout=2)
    assert [(each.date, each.kind) for each in result.failures] == [("2010-05-06", kind)]


@pytest.mark.slow
def test_shards_merge_to_the_whole_result(project):
    project.write("a.js", DAYS.replace("SLIP", "y === 2010 && m === 5 && d === 6"))
    for shard in "12":
        project.dayproof("sweep", "a.js:f", "--shard", f"{shard}/2", "--out", shard)
    assert project.dayproof("report", "1", "2").status == 1
    (subject,) = project.record()["subjects"]
    assert ([each["date"] for each in subject["failures"]], subject["unexamined"]) == (
        ["2010-05-06"],
        [],
    )


@pytest.mark.slow
@pytest.mark.needs("esbuild")
def test_a_scan_finds_the_wrong_function_and_runs_none_with_effects(project):
    project.write(
        "src/a.ts",
        """
        import { writeFileSync } from "fs";
        export const isLeapYear = (year: number) => year % 4 === 0;
        export const daysInMonth = (year: number, month: number) =>
          [31, year % 4 ? 28 : 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 30][month - 1];
        export function closeMonth(year: number, month: number) { writeFileSync("closed", ""); }
        """,
    )
    assert project.dayproof("scan").status == 1
    verdicts = {each["name"]: each["verdict"] for each in project.record()["subjects"]}
    assert verdicts == {"src/a.ts:isLeapYear": "pass", "src/a.ts:daysInMonth": "fail"}
    assert not (project.folder / "closed").exists()


def test_one_variable_of_a_long_var_is_run_without_the_rest(project, opened):
    project.write(
        "a.js",
        """
        (function (moment) {
          var page = window.document, has = !!moment, step = 4,
              isLeap = function (year) { return year % step; };
        })();
        """,
    )
    assert opened("a.js:isLeap").call((2023,)).values == (3,)
