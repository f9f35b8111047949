"""Dealsmith for PySpark: which floors and deals a publisher should set, from a DataFrame of bids.

    spark = dealsmith.configure(SparkSession.builder).getOrCreate()
    result = dealsmith.plan(spark.table("bids"), {"input.auction": "second-price"})
    result.write("out")

The package only passes calls to the jar that it carries. It imports PySpark no earlier than it
must, so that the `dealsmith` command starts quickly.
"""

from dealsmith._errors import DealsmithError, DealsmithWarning
from dealsmith._installation import VERSION, jar_path
from dealsmith._result import Result
from dealsmith._runs import evaluate, offer, plan, replay
from dealsmith._session import configure

__version__ = VERSION

__all__ = [
    "DealsmithError",
    "DealsmithWarning",
    "Result",
    "__version__",
    "configure",
    "evaluate",
    "jar_path",
    "offer",
    "plan",
    "replay",
]
