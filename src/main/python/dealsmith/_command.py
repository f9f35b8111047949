"""The `dealsmith` command. Like jobs/dealsmith it becomes Java, here on PySpark's own jars."""

from __future__ import annotations

import locale
import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from dealsmith._installation import HOME, INSTALL_JAVA, OLDEST_JAVA, jar_path


def main() -> NoReturn:
    """Replaces this process, so that exit codes and signals are Java's own."""
    try:
        java = _java()
    except KeyboardInterrupt:
        sys.exit(130)
    jars = [jar_path(), str(_spark_jars() / "*"), os.environ.get("DEALSMITH_CLASSPATH")]
    # Under cron there is often no locale, and Java would then mangle names that are not ASCII.
    if not _locale_is_utf8():
        os.environ["LC_ALL"] = "C.UTF-8"
    os.environ["SPARK_LOCAL_IP"] = os.environ.get("SPARK_LOCAL_IP") or "127.0.0.1"
    conf = HOME / "conf"
    os.execv(
        java,
        [
            java,
            f"@{conf / 'jvm.options'}",
            f"@{conf / 'local.options'}",
            f"-Xmx{os.environ.get('DEALSMITH_MEMORY') or '2g'}",
            f"-Dlog4j2.configurationFile={conf / 'log4j2.properties'}",
            "-Dspark.ui.enabled=false",
            f"-Dspark.ui.showConsoleProgress={str(os.isatty(2)).lower()}",
            *os.environ.get("DEALSMITH_JAVA_OPTS", "").split(),
            "-cp",
            os.pathsep.join(filter(None, jars)),
            "dealsmith.cli.Main",
            *sys.argv[1:],
        ],
    )


def _fail(message: str) -> NoReturn:
    sys.exit(f"Error: {message}")


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    name = str(Path(home, "bin", "java")) if home else "java"
    java = shutil.which(name) or _fail(f"Cannot find {name}. {INSTALL_JAVA}")
    said = subprocess.run([java, "-version"], stdin=subprocess.DEVNULL, capture_output=True).stderr
    release = re.search(rb'version "(?:1\.)?(\d+)', said)
    if release and int(release[1]) < OLDEST_JAVA:
        _fail(f"{java} is Java {int(release[1])}. {INSTALL_JAVA}")
    return java


def _spark_jars() -> Path:
    if chosen := os.environ.get("DEALSMITH_SPARK_JARS"):
        folders = [Path(chosen)]
    else:
        pyspark = find_spec("pyspark")
        if pyspark is None or pyspark.origin is None:
            _fail(
                "PySpark is not installed, and this command runs on its jars. Run pip install"
                " pyspark, or set DEALSMITH_SPARK_JARS to the jars folder of a Spark."
            )
        # A cluster's PySpark has no jars of its own, and lies inside a Spark that does.
        folders = [Path(pyspark.origin).parent / "jars"]
        if home := os.environ.get("SPARK_HOME"):
            folders.append(Path(home, "jars"))
    for folder in folders:
        for jar in folder.glob("*spark-sql_*.jar"):
            release = re.search(r"_[\d.]+-(\d+)\.(\d+)", jar.name)
            if release and (int(release[1]), int(release[2])) < (3, 5):
                _fail(f"{folder} holds Spark {release[1]}.{release[2]}. Install PySpark 3.5 or 4.")
            return folder
    _fail(
        f"There is no Spark in {folders[0]}. Install the whole of PySpark, or set"
        " DEALSMITH_SPARK_JARS to the jars folder of a Spark."
    )


def _locale_is_utf8() -> bool:
    try:
        locale.setlocale(locale.LC_ALL, "")
    except locale.Error:
        return False
    return locale.nl_langinfo(locale.CODESET) == "UTF-8"
