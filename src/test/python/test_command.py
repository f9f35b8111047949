import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import CASES

import dealsmith

COMMAND = Path(sys.executable).with_name("dealsmith")


def run(*arguments, **environment):
    return subprocess.run(
        [COMMAND, *arguments], env={**os.environ, **environment}, capture_output=True, text=True
    )


def test_the_command_runs_quietly_on_pysparks_jars_without_a_locale(tmp_path):
    out = tmp_path / "my résults"
    done = run(
        *("evaluate", "--input", CASES / "small.csv", "--output", out),
        *("--set", "ad-units.include=by-hand", "--set", "mechanisms=aag"),
        LC_ALL="C",
    )
    assert done.returncode == 0, done.stderr
    assert all(line.startswith(("[", "Warning: ")) for line in done.stderr.splitlines())
    unit = json.loads((out / "summary.json").read_bytes())["ad_units"][0]
    assert unit["mechanisms"]["aag"]["revenue_share"] == pytest.approx(23 / 30)


def test_the_version_and_the_exit_code_are_the_jars():
    assert run("--version").stdout == f"Dealsmith {dealsmith.__version__}\n"
    assert run("plan").returncode == 2


def test_ctrl_c_stops_the_run_with_a_sentence(tmp_path):
    with subprocess.Popen(
        [COMMAND, "generate", "--output", tmp_path / "log", "--days", "1000"],
        stderr=subprocess.PIPE,
        text=True,
        # A shell starts a background job with this signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        assert "Generating" in child.stderr.readline()
        child.send_signal(signal.SIGINT)
        said = child.stderr.read()
    assert child.returncode == 130
    assert said.startswith("Stopped before the run had finished")
    assert "Traceback" not in said


def test_a_missing_or_old_java_is_named(tmp_path):
    done = run("--version", JAVA_HOME=str(tmp_path))
    remedy = "Install Java 17 or later, or set JAVA_HOME.\n"
    java = tmp_path / "bin/java"
    assert (done.returncode, done.stderr) == (1, f"Error: Cannot find {java}. {remedy}")
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho 'openjdk version \"1.8.0_402\"' >&2\n")
    java.chmod(0o755)
    assert run("--version", JAVA_HOME=str(tmp_path)).stderr == f"Error: {java} is Java 8. {remedy}"


def test_a_missing_or_old_spark_is_named(tmp_path):
    assert "There is no Spark in" in run("plan", DEALSMITH_SPARK_JARS=str(tmp_path)).stderr
    (tmp_path / "spark-sql_2.12-3.4.1.jar").touch()
    assert "holds Spark 3.4" in run("plan", DEALSMITH_SPARK_JARS=str(tmp_path)).stderr


def test_a_missing_pyspark_is_named(tmp_path):
    for part in Path(dealsmith.__file__).parents[1].glob("dealsmith*"):
        (tmp_path / part.name).symlink_to(part)
    done = subprocess.run(
        [sys.executable, "-S", "-m", "dealsmith"], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 1
    assert done.stderr.startswith("Error: PySpark is not installed")
