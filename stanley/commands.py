"""What ``stanley decide`` and ``stanley verify`` do, once their options are read."""

from __future__ import annotations

import json
import os
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import Any

import stanley.decide
from stanley.batch.audit import holds_results, verify_results
from stanley.certificates import verify
from stanley.cli import Exit
from stanley.core.budget import budget
from stanley.core.errors import CertificateError, InputError, TimeLimitError, TooLargeError
from stanley.core.verdict import Verdict
from stanley.inputs.cases import Case, parse_cases
from stanley.inputs.documents import split_documents
from stanley.inputs.files import read_stream, read_text
from stanley.inputs.messages import shown
from stanley.problems import problem_of

_NAME_LABEL = re.compile(r'\{\s*"name"\s*:\s*("(?:[^"\\]|\\.)*")\s*,')
_KEYS = (
    *("recurrence", "diagonal", "algebraic_equation", "hypergeometric", "sum", "example"),
    *("offset", "lower", "upper", "variables"),
)
"""The options that are also keys of a case."""
_FILE_SUFFIXES = (".json", ".jsonl", ".gz", ".txt")


def run(options: Namespace) -> Exit:
    """Run the chosen command."""
    try:
        return _decide_all(options) if options.command == "decide" else _verify_all(options)
    except InputError as error:
        return _refuse(error)


def _decide_all(options: Namespace) -> Exit:
    cases = _cases(options)
    statuses: list[Exit] = []
    for case in cases:
        label = case.name if len(cases) > 1 else None
        if label is not None and statuses and not options.json:
            print()
        statuses.append(_decide(case, label, options))
    return max(statuses)


def _cases(options: Namespace) -> list[Case]:
    """Return the cases that the options name, with the terms and settings that they add."""
    if [options.source, options.recurrence_file, options.terms_file].count("-") > 1:
        raise InputError("standard input can stand for only one file")
    given = {key: getattr(options, key) for key in _KEYS if getattr(options, key) is not None}
    if options.recurrence_file is not None:
        given["recurrence"] = _read(options.recurrence_file)[0]
    terms = options.terms if options.terms_file is None else _read(options.terms_file)[0]
    if options.source is None and terms is None and not given:
        raise InputError("give an operator, a file, terms or another series: see decide --help")
    cases = [Case("the command line")] if options.source is None else _cases_in(options, terms)
    if (given or terms is not None) and len(cases) > 1:
        raise InputError(f"terms are for one case, and there are {len(cases)}: add --name")
    if options.egf:
        given["egf"] = True
    return [_with_options(case, terms, given) for case in cases]


def _with_options(case: Case, terms: str | None, given: dict[str, Any]) -> Case:
    others = dict(case.others)
    if case.operator is not None and "offset" in given:
        # The file's other forms would claim the offset for themselves.
        others = {"egf": others.get("egf")}
    if terms is not None and case.operator is None:
        others["data"] = None
    return Case(case.name, case.operator, case.terms if terms is None else terms, others | given)


def _cases_in(options: Namespace, terms: str | None) -> list[Case]:
    source = options.source
    if source == "-" or os.path.exists(source) or source.endswith(_FILE_SUFFIXES):
        cases = parse_cases(*_read(source))
    elif terms is None and not any(sign in source for sign in "={"):
        raise InputError(f"there is no file {shown(source)}; if it is an operator, add --terms")
    else:
        cases = parse_cases(source, "the command line")
    if options.name is not None:
        cases = [case for case in cases if case.name == options.name]
        if not cases:
            raise InputError(f"no case is named {shown(options.name)}")
    return cases


def _decide(case: Case, label: str | None, options: Namespace) -> Exit:
    algorithm = getattr(stanley.decide, options.algorithm)
    settings = {"method": options.method} if options.method else {}
    try:
        problem = problem_of(case.as_dict())
        verdict = algorithm(
            problem, time_limit=options.time_limit, progress=options.progress, **settings
        )
    except InputError as error:
        if options.json and label is not None:
            print(json.dumps({"name": label, "error": str(error)}), flush=True)
        return _refuse(error, label)
    for line in _report(verdict, label, options):
        print(line, flush=True)
    return _exit_status(verdict)


def _report(verdict: Verdict, label: str | None, options: Namespace) -> Iterator[str]:
    """Yield the output piece by piece, so that the verdict shows before what is slow."""
    if options.json:
        yield verdict.to_json() if label is None else _labelled_line(verdict.to_json(), label)
        return
    remark = "% " if options.latex else ""
    if label is not None:
        yield f"{remark}== {label} =="
    yield verdict._latex_() if options.latex else str(verdict)
    if options.minimal_operator:
        yield f"{remark}Minimal operator: {_on_demand(verdict, 'minimal_operator', options)}"
    if options.polynomial:
        found = "none is known, since the series was not proved algebraic"
        if verdict.status == "algebraic":
            found = _on_demand(verdict, "polynomial", options)
        yield f"{remark}Minimal polynomial: {found}"
    if options.evidence:
        for finding in verdict.evidence or ["none"]:
            yield f"{remark}Evidence (not a proof): {finding}"


def _on_demand(verdict: Verdict, attribute: str, options: Namespace) -> str:
    try:
        with budget(options.time_limit, options.progress):
            value = getattr(verdict, attribute)
    except (TooLargeError, TimeLimitError) as error:
        return f"not computed: {error}"
    return str(value)


def _labelled_line(certificate: str, name: str) -> str:
    return f'{{"name": {json.dumps(name)}, {certificate[1:]}'


def _verify_all(options: Namespace) -> Exit:
    text, origin = _read(options.source)
    if holds_results(text):
        return verify_results(text)
    documents = split_documents(text, origin)
    statuses = []
    for document in documents:
        text, label = document.text, f"line {document.line}" if len(documents) > 1 else None
        # The name that `decide` puts first is a label, and no part of the proof.
        if named := _NAME_LABEL.match(text):
            text, label = "{" + text[named.end() :], json.loads(named[1])
        try:
            verdict = verify(text)
        except CertificateError as error:
            statuses.append(_refuse(f"certificate rejected: {error}", label))
        else:
            heading = "" if label is None else ("\n" if statuses else "") + f"== {label} ==\n"
            print(f"{heading}{verdict}", flush=True)
            statuses.append(_exit_status(verdict))
    return max(statuses)


def _read(source: str) -> tuple[str, str]:
    """Return the text of a file or of standard input, and what to call it in an error."""
    if source == "-":
        return read_stream(sys.stdin.buffer, "standard input"), "standard input"
    return read_text(source), source


def _exit_status(verdict: Verdict) -> Exit:
    return Exit.UNDECIDED if verdict.status == "undecided" else Exit.DECIDED


def _refuse(reason: object, label: str | None = None) -> Exit:
    print(f"stanley: {'' if label is None else label + ': '}{reason}", file=sys.stderr)
    return Exit.BAD_INPUT
