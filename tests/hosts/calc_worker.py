"""Answers Calc's calls, a JSON line each, through xlwings' CallUDF in the project's environment."""

import json
import sys

from tests.hosts.pywin32_stub import server

NOT_AVAILABLE = -2146826246


def as_com(value):
    """As COM hands values over: tuples, None for an empty cell, and a code for an error."""
    if isinstance(value, list):
        cells = tuple(map(as_com, value))
        return cells[0][0] if len(value) == 1 and isinstance(value[0], list) and len(value[0]) == 1 else cells
    return NOT_AVAILABLE if value is None else None if value == "" else value


if __name__ == "__main__":
    for line in sys.stdin:
        module, name, arguments = json.loads(line)
        print(json.dumps(server().CallUDF(module, name, tuple(map(as_com, arguments)))), flush=True)
