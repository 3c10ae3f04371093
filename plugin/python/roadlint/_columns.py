"""The columns of a DataFrame or a dict, as numbers. Times are seconds, and what is missing NaN."""

from __future__ import annotations

import datetime
import math
import re
from typing import Any, Iterator, Optional

import numpy

_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)


class Unreadable(Exception):
    """A cell looks like a number and is none, as "1,015" or "10:31"."""


def named_in(log: Any) -> Iterator[tuple[Any, Any]]:
    """Those of a DataFrame include its index, if that has a name or holds times."""
    yield from log.items()
    index = getattr(log, "index", None)
    for level in range(getattr(index, "nlevels", 0)):
        values = log.index.get_level_values(level)
        name = "time" if values.name is None and values.dtype.kind in "mM" else values.name
        if name is not None and name not in log:
            yield name, values


def _cell(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        pass
    if isinstance(value, str) and re.match(r"\s*[-+]?[.,]?\d", value):
        try:
            # fromisoformat takes a Z only from Python 3.11 on.
            value = datetime.datetime.fromisoformat(re.sub("Z$", "+00:00", value.strip()))
        except ValueError:
            raise Unreadable from None
    if isinstance(value, datetime.datetime):
        value = value.replace(tzinfo=value.tzinfo or datetime.timezone.utc) - _EPOCH
    return value.total_seconds() if isinstance(value, datetime.timedelta) else math.nan


def numbers_of(values: Any) -> Optional[Any]:
    """None for a column of labels."""
    array = numpy.asarray(values)
    if array.dtype.kind == "M":
        array = array - numpy.datetime64(0, "s")
    if array.dtype.kind == "m":
        array = array / numpy.timedelta64(1, "s")
    try:
        array = array.astype(float, copy=False)
    except (TypeError, ValueError):
        array = numpy.reshape([_cell(each) for each in array.flat], array.shape)
        if numpy.isnan(array).all():
            return None
    if isinstance(values, numpy.ma.MaskedArray):
        array = numpy.where(values.mask, math.nan, array)
    return array
