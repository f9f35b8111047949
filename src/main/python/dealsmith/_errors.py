"""Dealsmith's failures and warnings, as Python's."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class DealsmithError(Exception):
    """A failure whose message names the cause and the remedy.

    Attributes:
        kind: "usage" for a bad call, setting or session, "input" for a bad or missing log or
            file, and "other" for anything else, where a retry may succeed.
        exit_code: What the command would exit with: 2, 3 and 1 for those three kinds.
    """

    __module__ = "dealsmith"

    def __init__(self, message: str, kind: str = "usage", exit_code: int = 2) -> None:
        super().__init__(message)
        self.kind = kind
        self.exit_code = exit_code


class DealsmithWarning(UserWarning):
    """Something to read before relying on a result."""

    __module__ = "dealsmith"


@contextmanager
def translated() -> Iterator[None]:
    """Raises the jar's failures as DealsmithError. Only an unexpected one keeps Java's trace."""
    from py4j.protocol import Py4JJavaError

    try:
        yield
    except Py4JJavaError as error:
        thrown = error.java_exception
        if thrown.getClass().getName() != "dealsmith.error.DealsmithException":
            raise
        failure = DealsmithError(
            thrown.getMessage(), thrown.kind().name().lower(), thrown.exitCode()
        )
        raise failure from (None if thrown.getCause() is None else error)


def warn(messages: Iterable[str], stacklevel: int) -> None:
    """Issues warnings, counting the stack from the caller as `warnings.warn` does.

    Unlike that function, this keeps no record of them, so that a second run is warned again.
    """
    frame = sys._getframe(stacklevel)
    for message in messages:
        warnings.warn_explicit(
            message,
            DealsmithWarning,
            frame.f_code.co_filename,
            frame.f_lineno,
            frame.f_globals.get("__name__"),
        )
