"""The errors that this package raises on purpose."""


class HarnessError(Exception):
    """Base of all of them. The message is written for the user."""


class InputError(HarnessError, ValueError):
    """A file, a name or a value cannot be used. The command line exits with status 2."""


class ModelError(InputError):
    """A model cannot be compiled or started."""


class DiskFullError(InputError, OSError):
    """There is no room for a file. What was saved before is whole."""


class RunError(HarnessError, RuntimeError):
    """A run or a design failed on valid input. The command line exits with status 1."""
