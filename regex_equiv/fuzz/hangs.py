"""Interrupting a rewriter in this process that does not answer."""

import signal
import threading

from .findings import Hang, Rewrite


class _Alarm(BaseException):
    """Not an Exception, which the rewriter might catch."""


def interruptible(function: Rewrite, seconds: float | None) -> Rewrite:
    """It takes SIGALRM, so only on the main thread of a Unix process."""
    is_main = threading.current_thread() is threading.main_thread()
    if seconds is None or not is_main or not hasattr(signal, "setitimer"):
        return function

    def ring(*_: object) -> None:
        raise _Alarm

    def call(*case: str) -> object:
        handler = signal.signal(signal.SIGALRM, ring)
        earlier = signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            return function(*case)
        except _Alarm:
            raise Hang(f"no answer in {seconds:g} s") from None
        finally:
            signal.setitimer(signal.ITIMER_REAL, *earlier)
            signal.signal(signal.SIGALRM, handler)

    return call
