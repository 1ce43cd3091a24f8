"""Interrupting an in-process rewriter that does not return."""

import signal
import threading

from .findings import Hang, Rewrite


class _Alarm(BaseException):
    """The time is up. This is not an Exception, because the rewriter might catch those."""


def interruptible(function: Rewrite, seconds: float | None) -> Rewrite:
    """Return `function` wrapped so that a call raises Hang after `seconds`.

    The wrapper needs SIGALRM, which only the main thread of a Unix process can handle. Elsewhere,
    or if `seconds` is None, `function` is returned unchanged.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if seconds is None or not is_main or not hasattr(signal, "setitimer"):
        return function

    def raise_alarm(*_: object) -> None:
        raise _Alarm

    def call(*case: str) -> object:
        previous_handler = signal.signal(signal.SIGALRM, raise_alarm)
        previous_timer = signal.setitimer(signal.ITIMER_REAL, seconds)
        try:
            return function(*case)
        except _Alarm:
            raise Hang(f"no answer in {seconds:g} s") from None
        finally:
            signal.setitimer(signal.ITIMER_REAL, *previous_timer)
            signal.signal(signal.SIGALRM, previous_handler)

    return call
