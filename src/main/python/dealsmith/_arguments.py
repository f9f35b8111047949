"""Python's values, spelled as the command line takes them."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Set
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Union

Location = Union[str, "os.PathLike[str]"]
Settings = Mapping[str, object]


def location(name: str, place: Location) -> str:
    """Text is a path as Spark reads it, and a `pathlib.Path` is on the driver's own disk."""
    if isinstance(place, os.PathLike):
        return f"file:{Path(place).absolute()}"
    if not isinstance(place, str):
        raise TypeError(f"{name} is a {type(place).__name__}. Give a path.")
    return place


def pairs(settings: Settings) -> list[str]:
    """Returns each setting as `key=value`, as for `--set`. A value of None sets nothing."""
    if not isinstance(settings, Mapping):
        raise TypeError(
            f"settings is a {type(settings).__name__}. Give a dict, such as"
            ' {"ad-units.top": 2}, and give a file as config= or deals=.'
        )
    return [f"{key}={_text(key, value)}" for key, value in settings.items() if value is not None]


def _text(key: str, value: object) -> str:
    def plain(item: object) -> object:
        if isinstance(item, os.PathLike):
            return location(key, item)
        if isinstance(item, (date, Decimal)):
            return str(item)
        if isinstance(item, Mapping):
            return dict(item)
        if isinstance(item, Set):
            return sorted(item)
        if hasattr(item, "tolist"):  # A number or an array from NumPy or pandas.
            return item.tolist()
        raise TypeError(
            f"Setting {key} holds a {type(item).__name__}."
            " Give text, a number, True or False, a list or a dict."
        )

    return value if isinstance(value, str) else json.dumps(value, default=plain, ensure_ascii=False)
