"""Soft decoding of qubit readout, on data in memory.

Each analysis of the softshot command is a function of this package, and each of its options a keyword:

    fit = softshot.fit(minus=ground, plus=excited)
    fit.error.mean.value
    softshot.estimate(shots, calibration=fit, axes="sweep,shot")

The command computes every number. `softshot COMMAND --help` lists its options.
"""

from typing import Protocol

from ._arguments import each
from ._data import named
from ._errors import InputError, SoftshotError, SoftshotWarning, UsageError
from ._results import Figure, Record, Result
from ._running import analyse

__all__ = [
    "Figure",
    "InputError",
    "Record",
    "Result",
    "SoftshotError",
    "SoftshotWarning",
    "UsageError",
    "each",
    "named",
    "run",
]


class _Analysis(Protocol):
    def __call__(self, *data: object, **options: object) -> Result: ...


def run(command: str, /, *data: object, **options: object) -> Result:
    """Runs a command by its name: `run("fit", frame)` is `softshot.fit(frame)`."""
    return analyse(command, data, options)


def __getattr__(name: str) -> _Analysis:
    # Tools probe modules for names such as _repr_html_ and pytest_plugins, which no command has.
    if not (name.isalpha() and name.islower()):
        raise AttributeError(f"module 'softshot' has no attribute {name!r}")

    def analysis(*data: object, **options: object) -> Result:
        return analyse(name, data, options)

    analysis.__name__ = analysis.__qualname__ = name
    analysis.__doc__ = f"Runs `softshot {name}`. In a terminal, `softshot {name} --help` lists the options."
    return analysis
