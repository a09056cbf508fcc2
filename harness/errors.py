"""The errors that this package raises on purpose."""


class HarnessError(Exception):
    """The base of every error that the package raises on purpose.

    The message is written for the user, and names the cause. Any other exception is a fault.

    Examples
    --------
    >>> try:
    ...     Recording([0, 1], [[50.0]], ["f"])
    ... except HarnessError as error:
    ...     print(error)
    2 times and 1 channels do not fit values of shape (1, 1).
    """


class InputError(HarnessError, ValueError):
    """A file, a name or a value cannot be used.

    It is also a `ValueError`. The command line exits with status 2.

    Examples
    --------
    >>> try:
    ...     Fault(bus=8, at=1, length=-0.1)
    ... except InputError as error:
    ...     print(error)
    A fault's length must be above 0, not -0.1.
    """


class ModelError(InputError):
    """A model cannot be compiled, started or linearized.

    It is a kind of `InputError`, so the command line exits with status 2.

    Examples
    --------
    >>> try:
    ...     Plant("kundur", {"load7.P": 100})  # no power flow serves 10 GW
    ... except ModelError as error:
    ...     print(error)
    kundur with load7.P=100 cannot start: ...
    """


class DiskFullError(InputError, OSError):
    """There is no room for a file. What was saved before is whole."""


class RunError(HarnessError, RuntimeError):
    """A run or a design failed on valid input.

    It is also a `RuntimeError`. The command line exits with status 1.

    Examples
    --------
    >>> try:
    ...     run(lambda seed: {"ratio": 1 / seed}, seed=0)
    ... except RunError as error:
    ...     print(error)
    <doctest ...: ZeroDivisionError: division by zero
    """
