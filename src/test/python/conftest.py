"""The tests run on synthetic logs, against the wheel that the script `run` installs."""

import os
import sys
from pathlib import Path

import pytest
from pyspark.sql import SparkSession

import dealsmith

CHECKOUT = Path(__file__).resolve().parents[3]
CASES = CHECKOUT / "src/test/resources/cases"

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ["PYSPARK_PYTHON"] = sys.executable
# These Javas end before the optimising compiler would pay for itself.
os.environ["SPARK_SUBMIT_OPTS"] = os.environ["DEALSMITH_JAVA_OPTS"] = "-XX:TieredStopAtLevel=1"


@pytest.fixture(scope="session")
def unconfigured(tmp_path_factory):
    """Starts Spark with a jar of the user's own, and keeps how a run failed before `configure`."""
    jar = tmp_path_factory.mktemp("jars") / "own.jar"
    jar.write_bytes(b"PK\5\6" + bytes(18))
    spark = (
        SparkSession.builder.master("local[1]")
        .config("spark.ui.enabled", "false")
        .config("spark.jars", str(jar))
        .getOrCreate()
    )
    with pytest.raises(dealsmith.DealsmithError) as failure:
        dealsmith.plan(spark.range(1))
    yield failure.value
    spark.stop()


@pytest.fixture(scope="session")
def spark(unconfigured):
    return dealsmith.configure(SparkSession.builder).getOrCreate()


@pytest.fixture(scope="session")
def markets(spark):
    return read(spark, "markets.csv").where("ad_unit = 'retargeting'").cache()


@pytest.fixture(scope="session")
def by_hand(spark):
    return read(spark, "small.csv").where("ad_unit = 'by-hand'").cache()


def read(spark, name):
    columns = "auction_id string, ad_unit string, advertiser string, bid double"
    return spark.read.csv(str(CASES / name), schema=columns, header=True)
