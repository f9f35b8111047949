"""What the wheel installed, and the Java that its jar needs."""

from importlib.metadata import version
from pathlib import Path

HOME = Path(__file__).resolve().parent
VERSION = version("dealsmith")
OLDEST_JAVA = 17
INSTALL_JAVA = f"Install Java {OLDEST_JAVA} or later, or set JAVA_HOME."


def jar_path() -> str:
    """Returns the path of the jar that this package carries, to install on a cluster."""
    return str(HOME / "lib" / "dealsmith.jar")
