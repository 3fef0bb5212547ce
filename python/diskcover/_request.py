"""Checks the keywords of a call, as the command's parser checks its flags, and lays them out for `request.rs`."""

import operator
import os
from collections.abc import Iterable, Mapping
from decimal import Decimal
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from . import _input
from ._errors import InputError
from ._input import Input

_FLAGS = ("inside", "route", "covered", "gap", "exact", "points", "zones", "lat_lon", "lon_lat", "geographic", "planar")
_KINDS = ("points", "line", "area")
_COMPARISONS = ("!=", "<", "<=", ">", ">=")
_MOST_THREADS = 1024

# A keyword, and those that cannot go with it.
_CONFLICTS = {
    "share": ("n", "sizes"),
    "sizes": ("n", "radius"),
    "sites": ("inside",),
    "tolerance": ("exact", "digits"),
    "geographic": ("planar",),
    "lat_lon": ("lon_lat",),
}

# A keyword, and those of which it needs one.
_NEEDS = {
    "share": ("radius",),
    "sites_where": ("sites",),
    "sites_as": ("sites",),
    "centers_where": ("centers", "fixed"),
    "range": ("centers", "fixed"),
}


class Number(NamedTuple):
    """A number or a list of them, as the command would take it."""

    text: str
    is_float: bool


def of(keywords: Mapping[str, Any]) -> SimpleNamespace:
    """The request for the arguments of `solve`, `verify` or `load`. `None`, and `False` for a flag, count as not given."""
    given = {name: value for name, value in keywords.items() if value is not None}
    given = {name: value for name, value in given.items() if name not in _FLAGS or _flag(name, value)}
    _check_combination(given)
    request = SimpleNamespace(
        is_saved="result" in keywords,
        count=_whole("n", given.get("n"), 0),
        fold=_whole("fold", given.get("fold", 1), 1),
        seed=_whole("seed", given.get("seed", 0), 0, 2**64 - 1),
        digits=_whole("digits", given.get("digits"), 1),
        threads=_whole("threads", given.get("threads"), 1, _MOST_THREADS),
        paper=_choice("method", given.get("method"), ("auto", "paper")) == "paper",
        tolerance=_floats("tolerance", [given["tolerance"]]).item() if "tolerance" in given else None,
        columns=_columns(given.get("columns")),
        crs=_system(given.get("crs")),
        outputs=[path_of("output", path) for path in _several(given.get("output"))],
        **{name: _number(name, given.get(name)) for name in ("radius", "share", "time", "gap_time")},
        **{name: _numbers(name, given.get(name)) for name in ("sizes", "window")},
        **{name: name in given for name in _FLAGS},
    )
    _add_inputs(request, given)
    _check_outputs(request)
    return request


def path_of(keyword: str, path: object) -> str:
    """The name of a file."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"{keyword}: expected a path, and got {type(path).__name__}")
    return os.fsdecode(path)


def _check_combination(given: Mapping[str, Any]) -> None:
    for name, others in _CONFLICTS.items():
        for other in others:
            if name in given and other in given:
                raise InputError(f"{name} and {other} cannot go together")
    for name, others in _NEEDS.items():
        if name in given and given.keys().isdisjoint(others):
            raise InputError(f"{name} needs {' or '.join(others)}")


def _add_inputs(request: SimpleNamespace, given: Mapping[str, Any]) -> None:
    def read(keyword: str, value: object, where: str = "", kind: str = "", numbers: str = "") -> Input:
        """The last three name the keywords that apply to this input."""
        column = given.get(numbers)
        with_columns = keyword != "region" or where in given or isinstance(column, str)
        found = _input.read(keyword, value, with_columns=with_columns, lat_lon=request.lat_lon)
        found.conditions, found.comparisons = _conditions(where, given.get(where, {}))
        found.kind = _choice(kind, given.get(kind), _KINDS)
        if isinstance(column, str):
            found.key = _text(numbers, column)
        elif column is not None:
            found.values = _floats(numbers, column).tobytes()
        return found

    main = "result" if request.is_saved else "region"
    request.region = read(main, given.get(main), "where", "as_", "weight")
    if request.region.values is not None and not request.region.shapes:
        # As with a column of weights, a table is then read as points.
        request.region.kind = request.region.kind or "points"
    request.sites = read("sites", given["sites"], "sites_where", "sites_as") if "sites" in given else None
    request.starts = [read("from_", start) for start in _starts(given.get("from_"))]
    request.centers = request.fixed = None
    if "centers" in given:
        request.centers = read("centers", given["centers"], "centers_where", numbers="range")
        if "fixed" in given:
            # Both lists may have a column of ranges, but an array fits only one.
            request.fixed = read("fixed", given["fixed"], numbers="range" if request.centers.key else "")
    elif "fixed" in given:
        request.fixed = read("fixed", given["fixed"], "centers_where", numbers="range")


def _check_outputs(request: SimpleNamespace) -> None:
    inputs = filter(None, [request.region, request.centers, request.fixed, request.sites]) if request.outputs else []
    for name in (found.path or found.text or "" for found in inputs):
        for output in request.outputs:
            if os.path.exists(name) and os.path.exists(output) and os.path.samefile(name, output):
                raise InputError(f"cannot write {output}: it is an input, and would be lost; choose another name")


def _several(value: object) -> list[Any]:
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return list(value)
    return [] if value is None else [value]


def _starts(value: object) -> list[Any]:
    """A list is one start if it holds pairs of numbers, and else several."""
    if isinstance(value, list | tuple) and not all(_is_pair(item) for item in value):
        return list(value)
    return [] if value is None or isinstance(value, list | tuple) and not value else [value]


def _is_pair(item: object) -> bool:
    return isinstance(item, list | tuple | np.ndarray) and len(item) == 2 and np.ndim(item[0]) == 0


def _flag(keyword: str, value: object) -> bool:
    if not isinstance(value, int | np.bool_):
        raise InputError(f"{keyword}: expected True or False, and got {value!r}")
    return bool(value)


def _choice(keyword: str, value: Any, choices: tuple[str, ...]) -> str | None:
    if value is None or isinstance(value, str) and value in choices:
        return value
    raise InputError(f"{keyword}: expected one of {', '.join(map(repr, choices))}, and got {value!r}")


def _whole(keyword: str, value: Any, least: int, most: int = 2**31 - 1) -> int | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not least <= value <= most:
        raise InputError(f"{keyword}: expected a whole number from {least} to {most}, and got {value!r}")
    return operator.index(value)


def _text(keyword: str, value: object) -> str:
    try:
        return _input.cell(value)
    except ValueError as error:
        raise InputError(f"{keyword}: {error}") from error


def _number(keyword: str, value: object) -> Number | None:
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, str | int | float | Decimal | np.integer | np.floating):
        raise InputError(f"{keyword}: expected a number or text, and got {value!r}")
    return Number(_text(keyword, value), isinstance(value, float | np.floating))


def _numbers(keyword: str, value: object) -> Number | None:
    if value is None or isinstance(value, str):
        return _number(keyword, value)
    return Number(",".join(map(repr, _floats(keyword, value).tolist())), True)


def _floats(keyword: str, value: Any) -> np.ndarray[Any, np.dtype[np.float64]]:
    try:
        array = np.asarray(value, "<f8")
    except (OverflowError, TypeError, ValueError) as error:
        raise InputError(f"{keyword}: {error}") from error
    if array.ndim != 1:
        raise InputError(f"{keyword}: expected one row of numbers, and got the shape {array.shape}")
    return array


def _conditions(keyword: str, wanted: object) -> tuple[list[tuple[str, str]], list[str]]:
    """The keys and values that must be equal, and the other conditions as the command takes them."""
    if isinstance(wanted, str | list | tuple) and all(isinstance(text, str) for text in _several(wanted)):
        return [], [_text(keyword, text) for text in _several(wanted)]
    if not isinstance(wanted, Mapping):
        expected = 'a mapping such as {"name": "Kenya"}, or text such as "people>=1000"'
        raise InputError(f"{keyword}: expected {expected}, and got {wanted!r}")
    conditions = {_text(keyword, key): _several(values) for key, values in wanted.items()}
    # The library would take a key without values for no condition at all.
    if not all(conditions.values()):
        raise InputError(f"{keyword}: each key needs a value")
    pairs = [(key, _text(keyword, value)) for key, values in conditions.items() for value in values]
    equal = [(key, value) for key, value in pairs if not key.endswith(_COMPARISONS)]
    return equal, [key + value for key, value in pairs if key.endswith(_COMPARISONS)]


def _columns(headings: object) -> list[str] | None:
    if headings is None:
        return None
    both = [
        _text("columns", name) for name in (headings.split(",") if isinstance(headings, str) else _several(headings))
    ]
    if len(both) not in (1, 2) or not all(both):
        raise InputError(
            f'columns: expected the headings of x and y, as in ("Easting", "Northing"), and got {headings!r}'
        )
    return [both[0], both[-1]]


def _system(crs: Any) -> str | None:
    if crs is None or isinstance(crs, str | os.PathLike):
        return None if crs is None else _text("crs", os.fsdecode(crs))
    if isinstance(crs, int | np.integer) and not isinstance(crs, bool):
        return str(crs)
    if not hasattr(crs, "to_wkt"):
        raise InputError(f'crs: expected a code such as "EPSG:2272", a .prj file or a CRS of pyproj, and got {crs!r}')
    return _input.system_of(crs)
