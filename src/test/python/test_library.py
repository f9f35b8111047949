import html
import json
import pickle
import re
import signal
import threading
import time
from collections import defaultdict
from datetime import date
from importlib.resources import files
from pathlib import Path

import numpy
import pytest
from conftest import CHECKOUT

import dealsmith

pytestmark = pytest.mark.filterwarnings("ignore::dealsmith.DealsmithWarning")

SETTINGS = {"input.auction": "second-price", "terms.price-step": 0.01, "held-out.enabled": False}
QUICK = {"mechanisms": ["aag"], "held-out.enabled": False, "proposal.enabled": False}


@pytest.fixture(scope="module")
def plan(markets):
    return dealsmith.plan(markets, SETTINGS)


def test_the_wheel_is_typed_and_has_the_version_of_the_jar(plan):
    assert CHECKOUT not in Path(dealsmith.__file__).parents
    assert (files("dealsmith") / "py.typed").is_file()
    assert plan.summary["run"]["version"] == dealsmith.__version__


def second_price_revenue(bids, floors):
    """Works out what the auctions earn when each bid has to meet its buyer's floor."""
    auctions = defaultdict(list)
    for row in bids:
        floor = floors.get(row.advertiser, floors.get(None, 0))
        if row.bid >= floor:
            auctions[row.auction_id].append((row.bid, floor))
    revenue = 0
    for entrants in auctions.values():
        (_, floor), (second, _), *_ = [*sorted(entrants, reverse=True), (0, 0)]
        revenue += max(floor, second) / 1000
    return revenue


def test_the_table_of_floors_earns_what_the_plan_says(plan, markets):
    floors = {row.advertiser: row.floor for row in plan.table("floors").collect()}
    bids = markets.collect()
    gain = second_price_revenue(bids, floors) - second_price_revenue(bids, {})
    assert gain > 0.7
    assert plan.summary["steps"][0]["gain"] == pytest.approx(gain, rel=1e-3)


def test_the_summary_tables_and_report_are_those_that_are_written(plan, spark, tmp_path):
    out = tmp_path / "my résults"
    plan.write(out)
    assert json.loads((out / "summary.json").read_bytes()) == plan.summary
    assert (out / "report.html").read_text("utf-8") == plan.report
    assert plan.tables == sorted(file.stem for file in (out / "tables").iterdir())
    for name in plan.tables:
        written = spark.read.parquet(str(out / "tables" / f"{name}.parquet"))
        assert plan.table(name).schema == written.schema
        assert plan.table(name).collect() == written.collect()


def test_a_notebook_shows_the_report_in_a_frame_and_print_shows_text(plan):
    page = html.unescape(re.search('sandbox srcdoc="([^"]*)"', plan._repr_html_())[1])
    assert page.replace('<base href="about:srcdoc">', "") == plan.report != page
    assert "retargeting" in str(plan)
    assert "--deals" not in str(plan)


def test_a_replay_gives_the_plans_revenue_and_keeps_the_file_that_it_read(plan, markets, tmp_path):
    plan.write(tmp_path)
    again = dealsmith.replay(markets, deals=tmp_path / "summary.json")
    assert again.summary["run"]["command"] == "replay"
    assert again.table("proposals").first().revenue == pytest.approx(
        plan.table("proposals").first().revenue
    )
    with pytest.raises(dealsmith.DealsmithError, match=r"would replace .*summary\.json"):
        again.write(str(tmp_path))


def test_a_plan_carries_on_from_a_sheet_and_an_edited_sheet_is_kept(plan, markets, tmp_path):
    plan.write(tmp_path)
    sheet = tmp_path / "offers.csv"
    first = plan.summary["offers"][0]["advertiser"]
    sheet.write_bytes(sheet.read_bytes().replace(b",offered,", b",declined,", 1))
    later = dealsmith.plan(markets, {**SETTINGS, "terms.max-buyers": 1}, deals=sheet)
    assert {o["advertiser"]: o["status"] for o in later.summary["offers"]}[first] == "declined"
    with pytest.warns(dealsmith.DealsmithWarning, match=r"offers\.csv"):
        plan.write(tmp_path)


def test_evaluate_takes_a_config_and_pythons_values(by_hand, tmp_path, capsys):
    config = tmp_path / "mine.conf"
    config.write_text("dealsmith { sample.seed = 7, tiers = 3 }")
    settings = {
        **QUICK,
        "tiers": numpy.int64(1),
        "sample.seed": None,
        "terms": {"exclude": ('a, "b"', "é")},
        "terms.budgets": {"x.com": 5},
        "generate.first-day": date(2026, 2, 1),
    }
    with pytest.warns(dealsmith.DealsmithWarning) as warned:
        result = dealsmith.evaluate(by_hand, settings, config=config)
    aag = result.table("mechanisms").where("mechanism = 'aag'").first()
    assert aag.revenue_share == pytest.approx(23 / 30)
    used = result.summary["settings"]
    assert (used["sample"]["seed"], used["tiers"]) == (7, 1)
    assert used["terms"]["exclude"] == ['a, "b"', "é"]
    assert used["terms"]["budgets"] == {"x.com": 5}
    assert used["generate"]["first-day"] == "2026-02-01"
    ours = [warning for warning in warned if warning.category is dealsmith.DealsmithWarning]
    assert [str(warning.message) for warning in ours] == result.summary["warnings"]
    assert ours[0].filename == __file__
    assert re.match(r"\[ *\d+\.\ds\] \w", capsys.readouterr().err)
    assert result.table("proposals").count() == 0


@pytest.mark.parametrize(
    ("arguments", "kind", "exit_code", "words"),
    [
        ({"settings": {"ad-units.tpo": 1}}, "usage", 2, "Did you mean ad-units.top"),
        ({"settings": {"input.columns.bid": "cpm"}}, "input", 3, "cpm"),
        ({"config": "none.conf"}, "usage", 2, "config file none.conf"),
        ({"experiment": "none.csv"}, "input", 3, "none.csv"),
        ({"deals": "none.csv"}, "input", 3, "none.csv"),
    ],
)
def test_a_failure_has_our_message_and_no_java_trace(by_hand, arguments, kind, exit_code, words):
    with pytest.raises(dealsmith.DealsmithError, match=words) as failure:
        dealsmith.plan(by_hand, **arguments)
    assert failure.value.__cause__ is None
    copy = pickle.loads(pickle.dumps(failure.value))
    assert (copy.kind, copy.exit_code) == (kind, exit_code)


def test_mistakes_in_a_call_are_named(plan, by_hand):
    with pytest.raises(dealsmith.DealsmithError, match=r"no table flors.*floors"):
        plan.table("flors")
    with pytest.raises(TypeError, match="Give a PySpark DataFrame"):
        dealsmith.plan("bids.csv")
    with pytest.raises(TypeError, match="Give a dict"):
        dealsmith.offer(by_hand, "tiers=1")
    with pytest.raises(TypeError, match="Setting tiers holds"):
        dealsmith.evaluate(by_hand, {"tiers": object()})


def test_ctrl_c_ends_a_run_and_leaves_the_session_usable(plan, spark):
    endless = spark.range(10**12).selectExpr(
        "id as auction_id", "'home' as ad_unit", "'A' as advertiser", "1.0 as bid"
    )
    jobs = spark.sparkContext.statusTracker()

    def interrupt():
        while not jobs.getActiveJobsIds():
            time.sleep(0.1)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        dealsmith.plan(endless, SETTINGS)
    assert spark.range(3).count() == 3


def test_a_session_without_the_jar_is_told_to_configure(unconfigured):
    assert "dealsmith.configure(SparkSession.builder)" in str(unconfigured)
    assert dealsmith.jar_path() in str(unconfigured)


def test_the_executors_get_our_jar_beside_the_users_own(plan, spark):
    assert spark.conf.get("spark.jars").endswith("own.jar")
    shipped = spark.sparkContext._jsc.sc().listJars().mkString(" ")
    assert "own.jar" in shipped
    assert "dealsmith.jar" in shipped


def test_spark_connect_is_told_what_to_use_instead():
    from pyspark.sql.connect.dataframe import DataFrame

    with pytest.raises(dealsmith.DealsmithError, match=r"Spark Connect.*without remote"):
        dealsmith.plan(object.__new__(DataFrame))
