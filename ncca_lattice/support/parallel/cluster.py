"""Running the parts of a job on dask.distributed."""

from __future__ import annotations

import itertools
import pickle
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from ..advice import option, resumable
from ..errors import InputError, excerpt
from ..progress import tell
from ..version import __version__

T = TypeVar("T")
R = TypeVar("R")

_WAIT_FOR_SCHEDULER = 10  # seconds
_WAIT_FOR_WORKERS = 60  # seconds


def on_cluster(work: Callable[[T], R], items: Iterator[T], address: str) -> Iterator[R]:
    """The results, in any order. The scheduler gives a lost worker's items to another."""
    with _connect(address) as client:
        import cloudpickle

        call = _portable_call()
        running: set[Future[Any]] = set()
        try:
            while True:
                with _failures_of_the_cluster():
                    room = 4 * _wait_for_threads(client, address) - len(running)
                for item in itertools.islice(items, max(room, 0)):
                    payload = cloudpickle.dumps((work, item))
                    with _failures_of_the_cluster():
                        running.add(
                            _fetched(client, client.submit(call, __version__, payload, pure=False))
                        )
                if not running:
                    return
                done, running = wait(running, timeout=1, return_when=FIRST_COMPLETED)
                with _failures_of_the_cluster():
                    answers = [future.result() for future in done]
                yield from map(_unpacked, answers)
        finally:
            for future in running:
                future.cancel()


def _fetched(client: Any, remote: Any) -> Future[Any]:
    """The answer, once it is here. A worker may die after it has finished and before it has handed
    the answer over. So nothing waits for one answer, while it could be looking for workers."""
    import asyncio

    async def fetch() -> Any:
        return await client.gather(remote, asynchronous=True)

    return asyncio.run_coroutine_threadsafe(fetch(), client.loop.asyncio_loop)


def _resume() -> str:
    return f"{resumable()}, run the same again to resume."


def _connect(address: str) -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            'A scheduler needs Dask. In the clone of ncca_lattice, run: pip install ".[cluster]"'
        ) from None
    try:
        return distributed.Client(address, timeout=_WAIT_FOR_SCHEDULER, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"Cannot reach a Dask scheduler at {excerpt(address)}: {error}. Start one with "
            f"`dask scheduler`, or leave {option('scheduler')} out."
        ) from None


@contextmanager
def _failures_of_the_cluster() -> Iterator[None]:
    """Errors of the work come back as answers, so any other is Dask's."""

    try:
        yield
    except InputError:
        raise
    except (Exception, CancelledError) as error:
        raise InputError(f"The cluster failed: {excerpt(repr(error), 300)}. {_resume()}") from None


def _wait_for_threads(client: Any, address: str) -> int:
    """The number of the workers' threads, once there is one."""
    deadline = None
    while not (threads := sum(client.nthreads().values())):
        advice = f"Start one with `dask worker {address}`."
        if deadline is None:
            deadline = time.monotonic() + _WAIT_FOR_WORKERS
            tell(f"The scheduler has no workers. {advice} Waiting up to {_WAIT_FOR_WORKERS} s.")
        elif time.monotonic() > deadline:
            raise InputError(f"No worker came within {_WAIT_FOR_WORKERS} s. {advice} {_resume()}")
        time.sleep(0.2)
    return int(threads)


def _portable_call() -> Callable[[str, bytes], tuple[str, Any]]:
    """A nested function travels as code, and the work as bytes. So the scheduler does not need
    this package, and a worker that lacks it can say so."""

    def call(version: str, payload: bytes) -> tuple[str, Any]:
        import traceback

        import cloudpickle
        import distributed

        worker = distributed.get_worker().address
        try:
            theirs = __import__("ncca_lattice").__version__
            if theirs != version:
                return "unfit", f"The worker {worker} runs ncca_lattice {theirs}"
            work, item = cloudpickle.loads(payload)
        except ImportError as error:
            return "unfit", f"The worker {worker} lacks the module {error.name}"
        try:
            return "result", cloudpickle.dumps(work(item))
        except Exception as error:
            text = "".join(traceback.format_exception(error))
            try:
                error.add_note(f"On the worker {worker}:\n{text}")
                packed = cloudpickle.dumps(error)
                cloudpickle.loads(packed)
            except Exception:
                packed = cloudpickle.dumps(RuntimeError(text))
            return "error", packed

    return call


def _unpacked(answer: tuple[str, Any]) -> Any:
    kind, content = answer
    if kind == "unfit":
        raise InputError(
            f"{content}. Every worker needs ncca_lattice {__version__}, and the modules of your "
            f"`test` if you gave one. {_resume()}"
        )
    if kind == "error":
        raise pickle.loads(content)
    return pickle.loads(content)
