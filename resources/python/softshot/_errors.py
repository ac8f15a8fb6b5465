"""What the command says when it stops or has doubts."""


class SoftshotError(Exception):
    """The command is missing or failed."""


class InputError(SoftshotError):
    """The data or a calibration cannot be used."""


class UsageError(SoftshotError):
    """The command or an option is unknown, or the options do not go together."""


class SoftshotWarning(UserWarning):
    """A reason to doubt a result. Its code is in the result's `warnings`."""
