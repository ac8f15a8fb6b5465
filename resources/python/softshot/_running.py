"""One run of the command, from its inputs to its result."""

import json
import os
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ._arguments import arguments
from ._command import call
from ._errors import SoftshotWarning, UsageError
from ._results import Figure, Result

# These are no analyses, and do not take --figures.
_WITHOUT_FIGURES = ("inspect", "paper")


def _path(value: object) -> Path | None:
    return Path(os.fsdecode(value)) if isinstance(value, str | os.PathLike) else None


def _read_figures(folder: Path) -> list[dict[str, Any]]:
    sections: list[dict[str, Any]] = json.loads((folder / "figures.json").read_bytes())["results"]
    for section in sections:
        section["figures"] = [
            Figure(
                file=entry["file"],
                title=entry["title"],
                caption=entry["caption"],
                is_detail=entry["isDetail"],
                content=(folder / entry["file"]).read_bytes(),
            )
            for entry in section["figures"]
        ]
    return sections


def analyse(command: str, data: Sequence[object], given: Mapping[str, object]) -> Result:
    options = dict(given)
    with tempfile.TemporaryDirectory(prefix="softshot-") as name:
        scratch = Path(name)
        if options.get("figures") in (None, True):
            options["figures"] = command not in _WITHOUT_FIGURES and scratch / "figures"
        words = arguments(data, options, scratch)
        chip = _path(options.get("chip"))
        own: list[str] = []
        if command == "fit" and chip is None:
            chip = scratch / "fitted" / "chip.json"
            own = [f"--chip={chip}"]
        try:
            printed, spoken = call([command, "--json", *own, *words], scratch)
        except UsageError as error:
            # A sweep has no one calibration for a qubit. The command says so before it fits.
            if not (own and str(error).startswith("--chip has no effect")):
                raise
            chip = None
            printed, spoken = call([command, "--json", *words], scratch)
        folder = _path(options["figures"])
        result = Result(
            printed, spoken, _read_figures(folder) if folder else [], chip.read_bytes() if chip else None
        )
    for message in spoken:
        warnings.warn(message, SoftshotWarning, stacklevel=3)
    return result
