"""Answers Calc's calls, a JSON line each, through xlwings' CallUDF in the project's environment."""

import json
import sys

from tests.hosts.pywin32_stub import server


def as_com(value):
    return tuple(map(as_com, value)) if isinstance(value, list) else value


if __name__ == "__main__":
    for line in sys.stdin:
        module, name, arguments = json.loads(line)
        print(json.dumps(server().CallUDF(module, name, as_com(arguments))), flush=True)
