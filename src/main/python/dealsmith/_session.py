"""Puts the jar into a Spark session, and says what to do where that cannot be done."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any
from weakref import WeakSet

from dealsmith._errors import DealsmithError
from dealsmith._installation import INSTALL_JAVA, OLDEST_JAVA, VERSION, jar_path

if TYPE_CHECKING:
    from pyspark import SparkContext
    from pyspark.sql import DataFrame, SparkSession

_CONFIGURED = "spark.dealsmith.addJar"

# The driver's Java outlives a stopped context and keeps the jar, which new executors then need.
_added_to_driver = False
_added_to_executors: WeakSet[SparkContext] = WeakSet()


def configure(builder: SparkSession.Builder) -> SparkSession.Builder:
    """Returns the builder, set so that its session can run Dealsmith. Starts nothing.

    The first run adds the jar to the driver and the executors. Setting `spark.jars` instead would
    hide the jars of `--jars` and `spark-defaults.conf`, and do nothing once Java has started.
    """
    if not hasattr(builder, "getOrCreate"):
        raise TypeError(
            f"configure takes SparkSession.builder, not a {type(builder).__name__}."
            " Write spark = dealsmith.configure(SparkSession.builder).getOrCreate()."
        )
    return builder.config(_CONFIGURED, "true")


def java_for(bids: DataFrame) -> Any:
    """Returns Py4J's view of the driver behind a DataFrame, with the jar in it."""
    from pyspark.sql import DataFrame

    if type(bids).__module__.startswith("pyspark.sql.connect."):
        raise DealsmithError(
            "This DataFrame is from a Spark Connect session, and Dealsmith has to run inside"
            " Spark's driver. Create a session without remote(), SPARK_REMOTE or"
            " spark.api.mode=connect, or run the dealsmith command on the log."
        )
    if not isinstance(bids, DataFrame):
        raise TypeError(
            f"bids is a {type(bids).__module__}.{type(bids).__name__}. Give a PySpark DataFrame,"
            " such as spark.read.parquet(path), spark.table(name) or spark.createDataFrame(rows)."
        )
    spark = bids.sparkSession
    java: Any = spark._jvm
    _require_versions(spark, java)
    loader = java.Thread.currentThread().getContextClassLoader()
    _add_jar(spark, java, loader)
    found = loader.loadClass("dealsmith.Dealsmith").getPackage().getImplementationVersion()
    if found != VERSION:
        raise DealsmithError(
            f"This Spark session has the jar of Dealsmith {found}, and the Python package is"
            f" {VERSION}. Replace that jar with {jar_path()}, and restart Python."
        )
    return java


def _require_versions(spark: SparkSession, java: Any) -> None:
    if tuple(int(part) for part in spark.version.split(".")[:2]) < (3, 5):
        raise DealsmithError(f"This is Spark {spark.version}. Dealsmith needs Spark 3.5 or 4.")
    release = java.System.getProperty("java.specification.version")
    if float(release) < OLDEST_JAVA:
        raise DealsmithError(f"Spark is running on Java {release}. {INSTALL_JAVA}")


def _add_jar(spark: SparkSession, java: Any, loader: Any) -> None:
    global _added_to_driver
    context = spark.sparkContext
    if context._jsc is None:
        raise DealsmithError(
            "The DataFrame's Spark session has stopped. Read the log in a new one."
        )
    if loader.getResource("dealsmith/Dealsmith.class") is None:
        if spark.conf.get(_CONFIGURED, None) != "true":
            raise DealsmithError(
                "This Spark session does not have Dealsmith's jar. Run"
                " spark = dealsmith.configure(SparkSession.builder).getOrCreate(),"
                f" or start Spark with --jars {jar_path()}."
            )
        if "addURL" not in dir(loader):
            raise DealsmithError(
                "This platform does not let a running session add a jar."
                f" Install {jar_path()} as a library of the cluster."
            )
        loader.addURL(java.java.io.File(jar_path()).toURI().toURL())
        _added_to_driver = True
    if _added_to_driver and context not in _added_to_executors:
        context._jsc.addJar(java.java.io.File(jar_path()).toURI().toString())
        _added_to_executors.add(context)
