"""Runs inside Calc, in its own Python, and passes each call from Basic on to the worker."""

import json
import os
import subprocess

_workers = []


def forward(module, name, arguments):
    if not _workers:
        command, folder = json.loads(os.environ["ETTI_CALC_WORKER"])
        environment = {key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "LD_"))}
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        _workers.append(subprocess.Popen(command, cwd=folder, env=environment, text=True, **pipes))
    print(json.dumps([module, name, arguments]), file=_workers[0].stdin, flush=True)
    result = json.loads(_workers[0].stdout.readline())
    if not isinstance(result, list):
        return result
    return tuple(map(tuple, result if isinstance(result[0], list) else [result]))
