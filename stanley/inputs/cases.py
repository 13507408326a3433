"""Files of problems: one JSON object for each, with the keys ``operator`` and ``terms``."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from typing import Any

from stanley.core.errors import InputError
from stanley.inputs.documents import skip_blanks, split_documents
from stanley.inputs.files import read_text
from stanley.inputs.messages import shown

_OBJECT_START = re.compile(r'\{\s*"')


@dataclass(frozen=True)
class Case:
    """One problem, as written. Its numbers are checked when it is decided."""

    name: str
    operator: Any = field(repr=False)
    terms: Any | None = field(default=None, repr=False)


def read_cases(path: str | os.PathLike[str]) -> list[Case]:
    """Return the cases in a file."""
    return parse_cases(read_text(path), str(path))


def parse_cases(text: str, origin: str) -> list[Case]:
    """Read JSON objects, an array of them, or else one bare operator."""
    start = skip_blanks(text, 0)
    if start < len(text) and text[start] not in "{[" and not _OBJECT_START.search(text):
        return [Case(origin, text)]
    cases = []
    for value, _, line in split_documents(text, origin):
        if not isinstance(value, list):
            cases.append(_case(value, f"line {line}", origin))
        elif value and isinstance(value[0], dict):
            cases += [_case(v, f"line {line}, item {k}", origin) for k, v in enumerate(value, 1)]
        else:
            cases.append(Case(f"line {line}", value))
    return cases


def _case(value: Any, position: str, origin: str) -> Case:
    if not isinstance(value, dict):
        raise InputError(f"{origin}, {position}: expected a JSON object, not {shown(value)}")
    if "operator" not in value:
        raise InputError(f'{origin}, {position}: the key "operator" is missing')
    name = value.get("name")
    return Case(name if isinstance(name, str) else position, value["operator"], value.get("terms"))
