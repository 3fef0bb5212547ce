"""Turns whatever is given for a region, sites or centers into text, a path or shapes, which the library reads."""

import json
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _wkb
from ._errors import InputError


class HasGeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Geometry: TypeAlias = str | os.PathLike[str] | HasGeoInterface | Mapping[str, Any] | ArrayLike

# Its key, its values as text, and whether they are numbers.
Column: TypeAlias = tuple[str, list[str], bool]

# The system of shapes that could state one and do not. The library then tells if they look like degrees.
_UNKNOWN_SYSTEM = ""


@dataclass
class Input:
    """The twin of `Input` in `request.rs`."""

    text: str | None = None
    path: str | None = None
    shapes: list[bytes] = field(default_factory=list)
    system: str | None = None
    columns: list[Column] = field(default_factory=list)
    has_floats: bool = False
    conditions: list[tuple[str, str]] = field(default_factory=list)
    comparisons: list[str] = field(default_factory=list)
    kind: str | None = None
    key: str | None = None
    values: bytes | None = None
    # These two stay in Python, for the result.
    crs: Any = None
    dtypes: dict[str, Any] = field(default_factory=dict)


def read(keyword: str, given: object, *, with_columns: bool, lat_lon: bool) -> Input:
    """The input for a keyword. Columns take time to convert, so those of lines and areas come only if they are wanted."""
    try:
        if isinstance(given, Input):
            return given
        if isinstance(given, str):
            return Input(text=cell(given))
        if isinstance(given, os.PathLike):
            return Input(path=os.fsdecode(given))
        if _is_a(given, "geopandas", "GeoDataFrame") or _is_a(given, "geopandas", "GeoSeries"):
            return _of_frame(given, with_columns)
        if _is_a(given, "shapely", "Geometry"):
            return _of_geometries([given])
        if _is_a(given, "pandas", "DataFrame"):
            return _of_table(given)
        mapping = getattr(given, "__geo_interface__", given)
        if isinstance(mapping, Mapping):
            return _of_mapping(mapping)
        array = np.asarray(given)
        if array.dtype == object and array.ndim == 1 and all(_is_a(part, "shapely", "Geometry") for part in array):
            return _of_geometries(array)
        return _of_array(array, lat_lon)
    except KeyError as error:
        raise InputError(f"{keyword}: the member {error} is missing") from error
    except (AttributeError, IndexError, OverflowError, TypeError, ValueError) as error:
        raise InputError(f"{keyword}: {error}") from error


def cell(value: object) -> str:
    """A value as a file would hold it. A float is its shortest decimal."""
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, float | np.floating):
        return repr(float(value))
    # Rust takes no lone surrogate, and this raises a `ValueError` for one.
    return "" if value is None else str(value).encode().decode()


def system_of(crs: Any) -> str:
    """A CRS of pyproj, or its name, as the library takes it. A code says more about the datum than WKT does."""
    if isinstance(crs, str):
        return crs
    return str(crs.srs if re.fullmatch(r"(?i)epsg:\d+", crs.srs) else crs.to_wkt())


def of_saved_centers(points: _wkb.Floats, document: str) -> Input:
    """The centers of a result, with the records that its document gives them."""
    saved = json.loads(document, parse_int=_Literal, parse_float=_Literal)
    rows = saved["properties"]
    read = Input(shapes=[_wkb.of_points(point[None]) for point in points], has_floats=True)
    for name in column_names(saved):
        values = [row.get(name) for row in rows]
        is_literal = all(isinstance(value, _Literal | bool | None) for value in values)
        read.columns.append((name, list(map(cell, values)), is_literal))
    return read


def column_names(saved: Mapping[str, Any]) -> list[str]:
    """The names of the centers' own columns in a result document, in order."""
    return list(saved.get("columns") or dict.fromkeys(name for row in saved["properties"] for name in row))


class _Literal(str):
    """A number of JSON, as it is written."""


def _is_a(given: object, module: str, name: str) -> bool:
    # A package that is not imported has made no objects, and importing it takes long.
    return isinstance(given, getattr(sys.modules.get(module), name, ()))


def _of_array(array: Any, lat_lon: bool) -> Input:
    if array.size == 0:
        raise ValueError("there are no points")
    if array.ndim != 2 or array.shape[1] != 2 or array.dtype.kind not in "iufO":
        found = f"an array of {array.dtype} and shape {array.shape}" if array.ndim else type(array.item()).__name__
        raise ValueError(f"expected text, a path, a geometry or numbers of shape (m, 2), and got {found}")
    points = array.astype(np.float64, copy=False)
    if not np.isfinite(points).all():
        raise ValueError(f"the row at index {np.isfinite(points).all(axis=1).argmin()} is not finite")
    return Input(shapes=[_wkb.of_points(points[:, ::-1] if lat_lon else points)], has_floats=True)


def _of_table(table: Any) -> Input:
    """The library finds the coordinates among the columns, as it does in a file."""
    has_names = any(isinstance(name, str) for name in table.columns)
    # A narrower float would print as another number than it is.
    wide = table.astype({name: np.float64 for name, dtype in table.dtypes.items() if dtype.kind == "f"})
    has_index = has_names and all(name is not None and name not in table.columns for name in table.index.names)
    dtypes = {str(name): dtype for name, dtype in table.dtypes.items()}
    return Input(text=wide.to_csv(index=has_index, header=has_names), has_floats=True, dtypes=dtypes)


def _of_geometries(geometries: Any) -> Input:
    import shapely

    codes = set(shapely.get_srid(geometries).tolist())
    if len(codes) > 1:
        raise ValueError("the geometries differ in their SRID")
    crs = f"EPSG:{max(codes)}" if max(codes, default=0) > 0 else None
    return Input(shapes=shapely.to_wkb(geometries).tolist(), system=crs, crs=crs, has_floats=True)


def _of_frame(frame: Any, with_columns: bool) -> Input:
    import shapely

    geometries = frame.geometry.array
    crs = geometries.crs
    shapes = [shape or b"" for shape in shapely.to_wkb(np.asarray(geometries))]
    read = Input(shapes=shapes, system=_UNKNOWN_SYSTEM if crs is None else system_of(crs), crs=crs, has_floats=True)
    if with_columns or shapely.get_dimensions(np.asarray(geometries)).max(initial=0) == 0:
        levels = [(name, frame.index.get_level_values(name)) for name in frame.index.names if name is not None]
        own = [(name, column) for name, column in frame.items() if column.dtype != "geometry"] if frame.ndim > 1 else []
        for name, column in [(name, level) for name, level in levels if name not in dict(own)] + own:
            values = ["" if is_missing else cell(value) for value, is_missing in zip(column.tolist(), column.isna())]
            read.columns.append((str(name), values, column.dtype.kind in "biuf"))
            read.dtypes[str(name)] = column.dtype
    return read


def _of_mapping(mapping: Mapping[str, Any]) -> Input:
    if mapping["type"] == "FeatureCollection":
        features = [getattr(feature, "__geo_interface__", feature) for feature in mapping["features"]]
    else:
        features = [mapping if mapping["type"] == "Feature" else {"geometry": mapping}]
    rows = [feature.get("properties") or {} for feature in features]
    columns = []
    for key in dict.fromkeys(key for row in rows for key in row):
        values = [row.get(key) for row in rows]
        columns.append((str(key), list(map(cell, values)), all(isinstance(value, Real | None) for value in values)))
    crs = mapping["crs"]["properties"]["name"] if mapping.get("crs") else None
    shapes = [_wkb.of_mapping(feature["geometry"]) for feature in features]
    return Input(shapes=shapes, system=crs or _UNKNOWN_SYSTEM, crs=crs, columns=columns, has_floats=True)
