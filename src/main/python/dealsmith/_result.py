"""What a run gives back."""

from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, Any

from dealsmith._arguments import Location, location
from dealsmith._errors import translated, warn

if TYPE_CHECKING:
    from pyspark.sql import DataFrame, SparkSession


class Result:
    """The result of a run. A notebook shows its report, and `print` shows its figures as text.

    Attributes:
        summary: `summary.json`, as a dict. Changing it does not change what `write` writes.
        tables: The names that `table` takes.
        report: The text of `report.html`. A replay has a report only if it is of a plan.
    """

    def __init__(self, run: Any, spark: SparkSession) -> None:
        self._run = run
        self._spark = spark
        self.summary: dict[str, Any] = json.loads(run.summary())
        self.tables: list[str] = list(run.tables())
        self.report: str | None = run.report()

    def table(self, name: str) -> DataFrame:
        """Returns the rows that `write` puts in `tables/<name>.parquet`."""
        from pyspark.sql import DataFrame

        with translated():
            return DataFrame(self._run.table(str(name)), self._spark)

    def write(self, folder: Location) -> None:
        """Writes the files that the command would, to a folder on any Hadoop file system.

        A file there that someone has changed is kept under another name, with a warning.
        """
        with translated():
            kept = self._run.write(location("folder", folder))
        warn(kept, stacklevel=2)

    def __str__(self) -> str:
        return str(self._run.text())

    def __repr__(self) -> str:
        return f"<dealsmith.Result with the tables {', '.join(self.tables)}>"

    def _repr_html_(self) -> str:
        if self.report is None:
            return f"<pre>{html.escape(str(self))}</pre>"
        # The frame keeps the report's styles out of the notebook, and the base keeps its links in.
        page = self.report.replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            f'<iframe title="Dealsmith report" sandbox srcdoc="{html.escape(page)}"'
            ' style="width: 100%; height: 48em; border: 0"></iframe>'
        )
