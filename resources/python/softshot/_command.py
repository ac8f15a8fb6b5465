"""Finds the softshot command and runs it, never through a shell."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

from ._errors import InputError, SoftshotError, UsageError

VARIABLE = "SOFTSHOT_COMMAND"


def _with_node(script: Path) -> list[str]:
    node = shutil.which("node")
    if node is None:
        raise SoftshotError(f"{script} needs Node, which is not on the PATH. Install Node 20.19 or later.")
    return [node, str(script.resolve())]


def program() -> list[str]:
    """The words that start the command."""
    name = os.environ.get(VARIABLE) or "softshot"
    path = Path(shutil.which(name) or name)
    # Windows would hand npm's batch file to its shell, which reads & and % in a column's name as its own.
    if path.suffix.lower() in (".cmd", ".bat"):
        path = path.parent / "node_modules/softshot/out/main/cli.js"
    if path.suffix == ".js":
        if path.is_file():
            return _with_node(path)
    elif found := shutil.which(name):
        return [found]
    raise SoftshotError(
        f"The command {name} was not found. Put softshot on the PATH, "
        f"or set {VARIABLE} to the command or to its out/main/cli.js."
    )


def call(words: list[str], scratch: Path) -> tuple[dict[str, Any], list[str]]:
    """The JSON that the command prints, and its warnings with their remedies."""
    try:
        done = subprocess.run(
            [*program(), *words],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            check=False,
        )
    except OSError as error:
        raise SoftshotError(f"The softshot command could not be started: {error}") from error
    said = done.stderr.replace(f"{scratch}{os.sep}", "").strip()
    if done.returncode == 0:
        try:
            printed = json.loads(done.stdout)
        except ValueError:
            raise SoftshotError(f"softshot {words[0]} printed no result:\n{done.stdout}") from None
        remark = r"^(?:Warning|Note): (.*?)(?=\n(?:Warning: |Note: |Wrote )|\Z)"
        return printed, re.findall(remark, said, re.M | re.S)
    # Lines of progress may come before the message.
    stated = re.search(r"^[Ee]rror: (.*)", said, re.M | re.S)
    if stated and done.returncode in (1, 2):
        message = stated[1].removesuffix("Add --help for the options.").strip()
        raise (InputError if done.returncode == 1 else UsageError)(message)
    raise SoftshotError(said or f"The softshot command ended with the status {done.returncode}.")
