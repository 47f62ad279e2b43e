"""What the functions share: values with errors, warnings, and checks on arguments."""

import errno
import warnings
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import numpy.ma  # numpy would import this on first use, under a lock that a fork can leave held
from numpy.typing import ArrayLike, NDArray

from . import _core

Array = NDArray[np.float64]


class EedfWarning(UserWarning):
    """A reason not to trust a result. It names the cause and the remedy."""


class FileError(OSError, ValueError):
    """A file that cannot be read. It is a ValueError too, as all bad input is."""

    def __str__(self) -> str:
        return str(self.strerror)


class MissingFileError(FileError, FileNotFoundError):
    """There is no such file."""


class ForbiddenFileError(FileError, PermissionError):
    """The file may not be read."""


def file_error(number: int | None, message: str, path: str) -> FileError:
    """The compiled part calls this with the system's error number."""
    kinds: dict[int | None, type[FileError]] = {errno.ENOENT: MissingFileError, errno.EACCES: ForbiddenFileError}
    return kinds.get(number, FileError)(number, message, path)


@dataclass(frozen=True)
class Estimate:
    """A value with one standard error, or with None if the data give none.

    >>> print(Estimate(0.143432, 0.0002))
    0.14343(20)
    """

    value: float
    error: float | None

    def __float__(self) -> float:
        return self.value

    def __str__(self) -> str:
        return f"{self.value:.5g}" if self.error is None else _core.compact(self.value, self.error)


def warn(messages: Iterable[str]) -> None:
    """Blames the caller of the public function that calls this."""
    for message in messages:
        warnings.warn(message, EedfWarning, stacklevel=3)


def count(name: str, value: float) -> int:
    """A whole number, which may be written as 1e6."""
    if not (0 <= value < 2**64 and value == int(value)):
        raise ValueError(f"{name} must be a whole number from 0 to 2**64 - 1, got {value}")
    return int(value)


def real_array(name: str, values: ArrayLike) -> Array:
    """Refuses what numpy would convert with a silent loss."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; remove or fill them first")
    array = np.asarray(values)
    if array.dtype.kind not in "iufO":
        raise ValueError(f"{name} must hold real numbers, got {array.dtype}")
    return np.require(array, np.float64, ["C", "A"])
