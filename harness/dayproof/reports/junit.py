"""JUnit XML for CI: one test case for each subject."""

import math
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from dayproof.record import Record, Scan, SubjectResult
from dayproof.reports import scan, summary, terminal, text
from dayproof.reports.facts import facts
from dayproof.reports.view import SubjectView

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def render(record: Record) -> str:
    # Some readers keep one result for each name, and so could lose a failure.
    names = text.distinct(map(_name, record.subjects))
    cases = list(map(_case, record.subjects, names)) or [_nothing_checked()]
    cases += _unchecked_cases(record.scan) if record.scan else []
    skipped = sum(case.find("skipped") is not None for case in cases)
    totals = {
        "name": "dayproof",
        "tests": str(len(cases)),
        "failures": str(sum(case.find("failure") is not None for case in cases)),
        "errors": str(sum(case.find("error") is not None for case in cases)),
        "time": _seconds(record.seconds),
    }
    root = Element("testsuites", totals)
    suite = SubElement(root, "testsuite", totals, skipped=str(skipped))
    suite.extend(cases)
    if record.unconfigured:
        SubElement(suite, "system-out").text = summary.UNCONFIGURED
    indent(root)
    return f"{_DECLARATION}{tostring(root, encoding='unicode')}\n"


def _name(subject: SubjectResult) -> str:
    shard = subject.shard
    part = f" shard {text.number(shard.index)}/{text.number(shard.count)}" if shard else ""
    return summary.title(subject) + part


def _case(subject: SubjectResult, name: str) -> Element:
    seconds = _seconds(sum(run.seconds for run in subject.engines))
    case = Element("testcase", classname="dayproof", name=name, time=seconds)
    if summary.was_never_loaded(subject):
        reason = text.clipped(subject.engines[0].summary)
        message = f"the claim was not covered; not begun: {reason}"
        SubElement(case, "error", type="unknown", message=message).text = message
        return case
    said = facts(SubjectView(subject))
    if subject.verdict == "fail":
        failures = [fact for fact in said if fact.tone == "bad"]
        message = "; ".join(fact.text for fact in failures) or "a failure inside the claim"
        kind = failures[0].label if failures else "fail"
        body = SubElement(case, "failure", type=kind, message=message)
    elif subject.verdict == "unknown":
        # Not `skipped`, which a CI system shows as green.
        reasons = (f"{fact.label}: {fact.text}" for fact in said if fact.tone == "doubt")
        message = "; ".join(["the claim was not covered", *reasons])
        body = SubElement(case, "error", type="unknown", message=message)
    else:
        body = SubElement(case, "system-out")
    body.text = terminal.explain(subject)
    return case


def _unchecked_cases(found: Scan) -> list[Element]:
    """They are errors only where they change the exit status."""
    cases = []
    names = text.distinct(f"{text.clipped(each.name)} (not checked)" for each in found.unchecked)
    for each, name in zip(found.unchecked, names, strict=True):
        cases.append(Element("testcase", classname="dayproof", name=name, time="0.000"))
        SubElement(
            cases[-1],
            "error" if found.strict or each.is_configured else "skipped",
            message=scan.why_not(each),
        )
    return cases


def _nothing_checked() -> Element:
    case = Element("testcase", classname="dayproof", name="run", time="0.000")
    SubElement(case, "error", type="unknown", message="nothing was checked")
    return case


def _seconds(seconds: float) -> str:
    return f"{seconds if 0 < seconds < math.inf else 0:.3f}"
