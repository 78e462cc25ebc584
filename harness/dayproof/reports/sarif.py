"""SARIF 2.1.0, by which a code host shows each of a scan's findings at its file and line."""

import hashlib
import json
import os
from typing import Any
from urllib.parse import quote

from dayproof.record import Place, Record, SubjectResult, Unchecked
from dayproof.reports import facts, scan, text, urgency
from dayproof.reports.view import SubjectView

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)


def render(record: Record) -> str:
    """There is a result for each function that fails, and a rule for each of their operations."""
    failing = [each for each in urgency.most_urgent_first(record) if each.verdict == "fail"]
    rules = {each.operation: _rule(each) for each in failing}
    driver = {
        "name": "dayproof",
        "version": record.versions.get("dayproof", ""),
        "rules": list(rules.values()),
    }
    unchecked = record.scan.unchecked if record.scan else []
    invocation = {
        "executionSuccessful": not record.interrupted,
        "toolExecutionNotifications": list(map(_notification, unchecked)),
    }
    run = {
        "tool": {"driver": driver},
        "invocations": [invocation],
        "results": [_result(record, each) for each in failing],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _rule(subject: SubjectResult) -> dict[str, Any]:
    return {
        "id": subject.operation,
        "shortDescription": {"text": f"A function that computes {subject.operation} is wrong"},
        "fullDescription": {"text": SubjectView(subject).operation.summary},
        "help": {"text": "The finding gives a call that fails, and a command that repeats it."},
        "defaultConfiguration": {"level": "error"},
    }


def _result(record: Record, subject: SubjectResult) -> dict[str, Any]:
    failure, wait = scan.leading_failure(record, subject)
    lines = [f"{text.clipped(subject.name)} fails {wait}."]
    if failure:
        lines.append(facts.failed(SubjectView(subject), failure).text)
    if subject.diagnosis:
        lines.append(f"Pattern: {text.clipped(subject.diagnosis)}")
    if failure and failure.replay:
        lines.append(f"Replay: {text.visible(failure.replay)}")
    # It stays the same when the function moves within its file, or its next failure passes.
    file = subject.place.file if subject.place else ""
    identity = ascii((file, subject.name.partition(":")[2] or subject.name, subject.operation))
    return {
        "ruleId": subject.operation,
        "level": "error",
        "message": _message("\n".join(lines)),
        "locations": _locations(subject.place),
        "partialFingerprints": {"function/v1": hashlib.sha256(identity.encode()).hexdigest()},
    }


def _notification(unchecked: Unchecked) -> dict[str, Any]:
    return {
        "level": "note",
        "message": _message(f"{text.clipped(unchecked.name)}: {scan.why_not(unchecked)}"),
        "locations": _locations(unchecked.place),
    }


def _message(words: str) -> dict[str, str]:
    """In a message, `[text](target)` would be a link, and `{0}` a placeholder."""
    return {"text": words.replace("](", "] (").replace("{", "{{").replace("}", "}}")}


def _locations(place: Place | None) -> list[dict[str, Any]]:
    if place is None:
        return []
    file = {"uri": quote(os.fsencode(place.file)), "uriBaseId": "%SRCROOT%"}
    return [{"physicalLocation": {"artifactLocation": file, "region": {"startLine": place.line}}}]
