"""The commands that give a result, each on a DataFrame."""

from __future__ import annotations

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from dealsmith._arguments import Location, Settings, location, pairs
from dealsmith._errors import translated, warn
from dealsmith._result import Result
from dealsmith._session import java_for

if TYPE_CHECKING:
    from pyspark.sql import DataFrame


def plan(
    bids: DataFrame,
    settings: Settings | None = None,
    *,
    deals: Location | None = None,
    experiment: Location | None = None,
    config: Location | None = None,
    progress: bool = True,
) -> Result:
    """Says which floors to load, and then which offers to make. Writes nothing.

    Args:
        bids: The log, a row for each bid. The settings `input.columns.*` name its columns.
        settings: Values by name, such as `{"input.auction": "second-price"}`.
        deals: An earlier `offers.csv`, marked sent, signed or declined, to carry on from.
        experiment: The `experiment.csv` that ran in this log.
        config: A config file, over which `settings` win.
        progress: Whether to print each step to standard error.

    Raises:
        DealsmithError: If a setting, a file, the log or the session is bad.
    """
    return _run("plan", bids, settings, deals, experiment, config, progress)


def offer(
    bids: DataFrame,
    settings: Settings | None = None,
    *,
    deals: Location | None = None,
    config: Location | None = None,
    progress: bool = True,
) -> Result:
    """Designs a few offers that each buyer is better off signing. See `plan` for the arguments."""
    return _run("offer", bids, settings, deals, None, config, progress)


def evaluate(
    bids: DataFrame,
    settings: Settings | None = None,
    *,
    config: Location | None = None,
    progress: bool = True,
) -> Result:
    """Compares deals with auctions on a log. See `plan` for the arguments."""
    return _run("evaluate", bids, settings, None, None, config, progress)


def replay(
    bids: DataFrame,
    settings: Settings | None = None,
    *,
    deals: Location,
    experiment: Location | None = None,
    config: Location | None = None,
    progress: bool = True,
) -> Result:
    """Runs the deals and floors of an earlier run over another log.

    `deals` is that run's `summary.json`, `offers.csv` or `deals.csv`, edited or not. See `plan`
    for the other arguments.
    """
    return _run("replay", bids, settings, location("deals", deals), experiment, config, progress)


def _run(
    command: str,
    bids: DataFrame,
    settings: Settings | None,
    deals: Location | None,
    experiment: Location | None,
    config: Location | None,
    progress: bool,
) -> Result:
    given = [] if settings is None else pairs(settings)
    if experiment is not None:
        given += pairs({"experiment.file": location("experiment", experiment)})
    run = java_for(bids).dealsmith.PythonRun(
        command,
        bids._jdf,
        None if deals is None else location("deals", deals),
        None if config is None else location("config", config),
        given,
    )
    _follow(run, progress)
    with translated():
        result = Result(run, bids.sparkSession)
    warn(run.warnings(), stacklevel=3)
    return result


def _follow(run: Any, progress: bool) -> None:
    """Starts a run and waits for its end, or cancels it if the wait is interrupted.

    Another thread waits on Java, because PySpark answers Ctrl-C over this thread's connection.
    """
    start = time.monotonic()
    with ThreadPoolExecutor(1) as waiter:
        try:
            run.start()
            while step := waiter.submit(run.nextProgress).result():
                if progress:
                    print(f"[{time.monotonic() - start:5.1f}s] {step}", file=sys.stderr, flush=True)
        except BaseException:
            run.cancel()
            raise
