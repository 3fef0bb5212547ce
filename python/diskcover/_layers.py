"""A result as a GeoDataFrame, and on Matplotlib's axes. The shapes are those of the library's GeoJSON."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from . import _input, _wkb
from ._errors import InputError
from ._handle import Handle
from ._place import Place
from ._wkb import Floats

# Each layer but the centers, and the `role` of its features.
ROLES = {
    "disks": "disk",
    "zones": "zone",
    "points": "point",
    "witness": "witness",
    "route": "route",
    "uncovered": "uncovered",
}

# From the bottom up.
_STYLES: dict[str, dict[str, Any]] = {
    "disk": {"facecolors": "#1f77b426", "edgecolors": "#1f77b4", "linewidths": 0.6},
    "zone": {"facecolors": "none", "edgecolors": "#7f7f7f", "linewidths": 0.4},
    "region": {"facecolors": "none", "edgecolors": "black", "linewidths": 1.0},
    "uncovered": {"facecolors": "none", "edgecolors": "#d62728", "linewidths": 1.2},
    "route": {"facecolors": "none", "edgecolors": "#2ca02c", "linewidths": 1.2},
    "point": {"edgecolors": "#ff7f0e"},
}

# Near a pole, a map in degrees is stretched no more than it is here.
_HIGHEST_LATITUDE = 80

# The columns that hold lengths or areas, and the power of a metre that they are in on the Earth.
_MEASURES = {"radius": 1, "distance": 1, "length": 1, "area": 2}


def centers_frame(
    centers: Floats, own: Mapping[str, Any], handle: Handle, has_records: bool, dtypes: Mapping[str, Any], place: Place
) -> Any:
    """One row for each center, with the columns that it came with."""
    import geopandas

    saved = json.loads(handle.document()) if has_records else {"properties": []}
    cells = {_unreserved(name): [row.get(name) for row in saved["properties"]] for name in _input.column_names(saved)}
    frame = geopandas.GeoDataFrame({**own, **cells}, geometry=geopandas.points_from_xy(*centers.T), crs=place.crs)
    for name, values in cells.items():
        # The library keeps only text, numbers and flags. A gap would turn into a value, such as True or "None".
        if name in dtypes and None not in values:
            with suppress(TypeError, ValueError):
                frame[name] = _restored(frame[name], dtypes[name])
    return _in_map_unit(frame, ["radius"], place)


def _restored(column: Any, dtype: Any) -> Any:
    """A column in the type that it came in, unless that would change a value, as a cast of 1.5 to a whole number does."""
    if dtype.kind == "b" and column.dtype.kind != "b":
        return column.map({"True": True, "False": False}) if column.isin(["True", "False"]).all() else column
    if dtype.kind == "O" and dtype.name != "category":
        return column.astype(dtype) if column.dtype.kind == "O" else column.astype(str).astype(dtype)
    cast = column.astype(dtype)
    is_changed = cast.isna().any() or column.dtype.kind in "iuf" and dtype.kind in "iuf" and (cast != column).any()
    return column if is_changed else cast


def _unreserved(name: str) -> str:
    # The library gives this prefix to the other names that are taken.
    return "site_geometry" if name == "geometry" else name


def _in_map_unit(frame: Any, columns: list[str], place: Place) -> Any:
    """Where the shapes were converted back to a map in feet, so are the lengths. Their metres get columns of their own."""
    metres = frame.crs.axis_info[0].unit_conversion_factor if place.is_converted else 1
    for name in columns if metres != 1 else []:
        power = _MEASURES[name]
        in_metres = f"{name}_m" if power == 1 else f"{name}_m{power}"
        if in_metres not in frame:
            frame[in_metres] = frame[name]
        frame[name] = frame[name] / metres**power
    return frame


def layer_frame(layer: str, handle: Handle, place: Place) -> Any:
    """One row for each feature of a layer."""
    import geopandas
    import shapely

    if layer not in ROLES:
        raise InputError(f"layer: expected 'centers' or one of {', '.join(map(repr, ROLES))}, and got {layer!r}")
    if not handle.additions.get(layer, True):
        raise InputError(f"layer: the {layer} are there only after a call with {layer}=True")
    features = [feature for feature in _features(handle) if feature["properties"].pop("role") == ROLES[layer]]
    shapes = np.array([shapely.geometry.shape(feature["geometry"]) for feature in features], object)
    rows = [{_unreserved(name): value for name, value in feature["properties"].items()} for feature in features]
    frame = geopandas.GeoDataFrame(rows, geometry=shapely.transform(shapes, place.back), crs=place.crs)
    # After its weight, an uncovered point has only the user's own columns.
    return _in_map_unit(frame, [name for name in _MEASURES if name in frame and "weight" not in frame], place)


def plot(ax: Any, centers: Floats, witness: Floats, handle: Handle, place: Place, is_in_degrees: bool) -> Any:
    """Draws the layers in the result's coordinates, so that they line up with the caller's own."""
    from matplotlib import pyplot
    from matplotlib.collections import PolyCollection

    if ax is None:
        _, ax = pyplot.subplots()
    chains = {"region": [_wkb.unpacked(chain) for chain in handle.plan().outline()]}
    for feature in _features(handle):
        chains.setdefault(feature["properties"]["role"], []).extend(_chains(feature["geometry"]["coordinates"]))
    for role, style in _STYLES.items():
        if role in chains:
            ends = np.cumsum([len(chain) for chain in chains[role]])
            placed = np.split(place.back(np.concatenate(chains[role])), ends[:-1])
            if lines := [chain for chain in placed if len(chain) > 1]:
                ax.add_collection(PolyCollection(lines, closed=False, label=role, **style))
            if points := [chain for chain in placed if len(chain) == 1]:
                ax.scatter(*np.concatenate(points).T, s=6, color=style["edgecolors"], label=role)
    ax.scatter(*centers.T, s=14, color=_STYLES["disk"]["edgecolors"], label="center", zorder=3)
    ax.scatter(*witness, marker="x", color=_STYLES["uncovered"]["edgecolors"], label="witness", zorder=3)
    ax.autoscale_view()
    latitude = min(abs(centers[:, 1].mean()), _HIGHEST_LATITUDE) if is_in_degrees else 0
    ax.set_aspect(1 / np.cos(np.radians(latitude)))
    return ax


def _features(handle: Handle) -> Any:
    return json.loads(handle.plan().content("result.geojson"))["features"]


def _chains(coordinates: Any) -> Iterator[Floats]:
    """The rings, lines and points in the coordinates of any geometry."""
    if not isinstance(coordinates[0], list) or not isinstance(coordinates[0][0], list):
        yield np.array(coordinates, np.float64).reshape(-1, 2)
    else:
        for part in coordinates:
            yield from _chains(part)
