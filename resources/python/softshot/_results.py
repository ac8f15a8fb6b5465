"""The command's JSON with attributes, and its figures."""

import json
import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _html
from ._errors import UsageError


def _wrapped(value: Any) -> Any:
    if isinstance(value, dict):
        return Record(value)
    return [_wrapped(entry) for entry in value] if isinstance(value, list) else value


class Record:
    """An object of the JSON. Its key `shotSaving` is `.shotSaving`, `.shot_saving` or `["shotSaving"]`.

    It is no Mapping, since results have keys such as `values`.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields
        self._wrappers: dict[str, Any] = {}

    def __getitem__(self, key: str) -> Any:
        if key not in self._wrappers:
            self._wrappers[key] = _wrapped(self._fields[key])
        return self._wrappers[key]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        for key in (name, re.sub(r"_(.?)", lambda match: match[1].upper(), name)):
            if key in self._fields:
                return self[key]
        raise AttributeError(f"There is no {name!r} here, only {', '.join(self._fields)}.")

    def __contains__(self, key: str) -> bool:
        return key in self._fields

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *filter(str.isidentifier, self._fields)]

    def __repr__(self) -> str:
        brief = (f"{key}={_brief(value)}" for key, value in self._fields.items())
        return f"{type(self).__name__}({', '.join(brief)})"

    def to_dict(self) -> dict[str, Any]:
        """A copy of the JSON, as plain dicts and lists."""
        return dict(json.loads(json.dumps(self._fields)))


def _brief(value: object) -> str:
    if isinstance(value, list):
        return f"[{len(value)} entries]"
    return repr(_wrapped(value))


@dataclass(frozen=True)
class Figure:
    """One figure. `content` has the bytes of its file, a PNG unless `figure_format` says otherwise."""

    file: str
    title: str
    caption: str
    is_detail: bool
    content: bytes = field(repr=False)

    def _repr_html_(self) -> str:
        return _html.figure(self.file, self.content, self.title, self.caption)


class Result(Record):
    """What an analysis found. Its attributes are the keys that the command prints with --json."""

    def __init__(
        self, fields: dict[str, Any], spoken: list[str], sections: list[dict[str, Any]], chip: bytes | None
    ) -> None:
        super().__init__(fields)
        self._spoken = spoken
        self._sections = sections
        self._findings = [section for section in sections if section["isFinding"]] or sections
        self._chip = chip

    @property
    def answer(self) -> str:
        """The findings in words. Empty with `figures=False`."""
        return "\n".join(section["headline"] for section in self._findings)

    @property
    def figures(self) -> list[Figure]:
        """Every figure, also those of the data and of the details."""
        return [figure for section in self._sections for figure in section["figures"]]

    def save_calibration(self, path: str | os.PathLike[str]) -> None:
        """Writes the calibrations of a fit as a new chip file, which `calibration=` takes."""
        if self._chip is None:
            raise UsageError(
                "This result holds no calibration. Give that of softshot.fit; "
                "of a sweep, fit one setting with where=."
            )
        with Path(path).open("xb") as file:
            file.write(self._chip)

    def __repr__(self) -> str:
        return self.answer or super().__repr__()

    def _repr_html_(self) -> str:
        return _html.result(self._findings, self._spoken, super().__repr__())
