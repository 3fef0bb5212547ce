"""`solve`, `verify` and `load`. Their keywords are the command's options."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any, Literal, TypeAlias

from numpy.typing import ArrayLike

from . import _doubts, _input, _native, _request, _result, _wkb
from ._errors import InputError, Interrupted, Note
from ._handle import Handle
from ._input import Geometry
from ._place import Place
from ._progress import Progress, reporter
from ._result import Result

Kind: TypeAlias = Literal["points", "line", "area"]
Number: TypeAlias = float | Decimal | str
Path: TypeAlias = str | os.PathLike[str]
Where: TypeAlias = Mapping[str, object] | str | Sequence[str]

# A warning points past `_warn`, `_run` and the public function, at its caller.
_CALLER = 4


def solve(
    region: Geometry,
    n: int | None = None,
    *,
    radius: Number | None = None,
    share: Number | None = None,
    sizes: str | ArrayLike | None = None,
    route: bool = False,
    seed: int = 0,
    time: float | None = None,
    method: Literal["auto", "paper"] = "auto",
    from_: Geometry | Result | Sequence[Geometry | Result] | None = None,
    fixed: Geometry | Result | None = None,
    inside: bool = False,
    sites: Geometry | None = None,
    sites_where: Where | None = None,
    sites_as: Kind | None = None,
    fold: int = 1,
    range: str | ArrayLike | None = None,
    weight: str | ArrayLike | None = None,
    as_: Kind | None = None,
    where: Where | None = None,
    centers_where: Where | None = None,
    columns: str | Sequence[str] | None = None,
    crs: object = None,
    lat_lon: bool = False,
    lon_lat: bool = False,
    geographic: bool = False,
    planar: bool = False,
    window: str | ArrayLike | None = None,
    gap: bool = False,
    gap_time: float | None = None,
    points: bool = False,
    zones: bool = False,
    tolerance: float | None = None,
    exact: bool = False,
    digits: int | None = None,
    threads: int | None = None,
    output: Path | Iterable[Path] | None = None,
    progress: bool | Callable[[Progress], object] = False,
) -> Result:
    """Find a covering, and prove it.

    >>> 0.5 in solve("LINESTRING (0 0, 3 0)", n=3).radius
    True
    >>> len(solve("circle:8.54,47.37,15km", radius="16km").centers)
    1
    >>> towns = [(0, 0), (1, 0), (9, 0)]
    >>> print(solve(towns, n=1, radius=1, weight=[1, 1, 8]).covered)
    [0.8, 0.8]

    Args:
        region: Text, a path, a Shapely geometry, a GeoSeries or GeoDataFrame, anything with `__geo_interface__`, or an
            array of points. Sites and centers take the same forms.
        n: Find the least radius for this many new disks; with `radius`, the largest share that they cover.
        radius: Find the fewest disks of this radius, such as 0.3 or "25km". On the Earth a number is in metres.
        share: With `radius`, cover only this share, such as 0.95 or "95%".
        sizes: Find the least r for one disk of each of these multiples of r.
        route: List the new centers in the order of a short round trip.
        seed: Another run of the search. Without `time`, a seed gives the same centers on any number of threads.
        time: Search for this many seconds, and not for a fixed amount of work.
        method: "paper" is Ushakov and Lebedev's iteration.
        from_: Centers or results to go on from.
        fixed: Centers that stay, first in the result.
        inside: The new centers lie in the region.
        sites: The new centers lie in this set of points, lines or areas.
        sites_where: As `where`, for the sites.
        sites_as: As `as_`, for the sites.
        fold: Every point needs this many disks.
        range: The own radius of each given center, as the name of a column or as an array.
        weight: What each point counts for in a share, as the name of a column or as an array.
        as_: Take the region for its "points", its outlines ("line"), or the "area" that its lines enclose.
        where: Keep only these features of the region, as in {"name": ["Kenya", "Uganda"]} or "people>=1000".
        centers_where: The same for the given centers.
        columns: The headings of x and y, in each table that has both.
        crs: The coordinate system of each input that states none: a code, a .prj file or a CRS of pyproj.
        lat_lon: Arrays, and other coordinates without a heading each, give the latitude first.
        lon_lat: They give the longitude first, where either order would fit.
        geographic: The coordinates are longitude and latitude, or are to be converted to those.
        planar: The coordinates are planar.
        window: Cut a formula region to the box (x0, y0, x1, y1).
        gap: Also prove how far from optimal the result can be.
        gap_time: The same, with this many seconds to search for the bound.
        points: Add the characteristic points to files, layers and pictures.
        zones: Add the Dirichlet zones to them.
        tolerance: The wanted (upper - lower) / upper.
        exact: Check in arbitrary precision, which needs a build with the `exact` feature.
        digits: The digits of that check, which this implies.
        threads: The default is all cores.
        output: Files to save the result in. They are tried before the search starts.
        progress: True shows a line on standard error, and a function is called with each `Progress`.

    Raises:
        InputError: An input cannot be used, or options do not go together.
        Interrupted: Ctrl-C was pressed. This `KeyboardInterrupt` carries the best result so far.
    """
    if n is None and radius is None and sizes is None:
        raise InputError("solve needs n, radius or sizes")
    if range is not None and radius is None:
        raise InputError("with range, the new disks need a radius")
    return _run(locals())


def verify(
    region: Geometry,
    centers: Geometry | Result,
    *,
    radius: Number | None = None,
    covered: bool = False,
    fixed: Geometry | Result | None = None,
    inside: bool = False,
    sites: Geometry | None = None,
    sites_where: Where | None = None,
    sites_as: Kind | None = None,
    fold: int = 1,
    range: str | ArrayLike | None = None,
    weight: str | ArrayLike | None = None,
    as_: Kind | None = None,
    where: Where | None = None,
    centers_where: Where | None = None,
    columns: str | Sequence[str] | None = None,
    crs: object = None,
    lat_lon: bool = False,
    lon_lat: bool = False,
    geographic: bool = False,
    planar: bool = False,
    window: str | ArrayLike | None = None,
    gap: bool = False,
    gap_time: float | None = None,
    points: bool = False,
    zones: bool = False,
    tolerance: float | None = None,
    exact: bool = False,
    digits: int | None = None,
    threads: int | None = None,
    output: Path | Iterable[Path] | None = None,
    progress: bool | Callable[[Progress], object] = False,
) -> Result:
    """Prove the radius of given centers, and decide whether a claimed one covers.

    >>> verify("square", [(0.5, 0.5)], radius=0.71).verdict
    'covers'
    >>> 0.5 in verify("LINESTRING (0 0, 4 0)", [(1, 0)], radius=1, covered=True).covered
    True

    Args:
        region: As in `solve`, which describes the other keywords too.
        centers: The centers to check. An array of `range` is for these, and not for `fixed`.
        radius: The radius that is claimed to cover.
        covered: Also prove the share that is covered at that radius, or with the ranges.
    """
    if centers is None:
        raise InputError("verify needs centers; load re-checks a saved result")
    return _run(locals())


def load(
    result: Path,
    *,
    radius: Number | None = None,
    covered: bool = False,
    gap: bool = False,
    gap_time: float | None = None,
    points: bool = False,
    zones: bool = False,
    tolerance: float | None = None,
    exact: bool = False,
    digits: int | None = None,
    threads: int | None = None,
    output: Path | Iterable[Path] | None = None,
    progress: bool | Callable[[Progress], object] = False,
) -> Result:
    """Read a saved result from a file or from its text, and prove afresh all that it states.

    >>> load(solve("rect:6,8", n=1).to_json(), radius=5.01).verdict
    'covers'

    The keywords are those of `verify`. A statement that can be neither proved nor refuted gets a `Note`.

    Raises:
        InputError: It is no saved result, or it states something false.
    """
    return _run(locals())


def _run(keywords: Mapping[str, Any]) -> Result:
    request = _request.of({name: _as_input(value) for name, value in keywords.items()})
    task = _native.Task(request)
    _warn(task.notes)
    with reporter(keywords["progress"]) as on_progress:
        plan, facts, stop = task.run(on_progress)
    if stop is not None and not isinstance(stop, KeyboardInterrupt):
        raise stop
    if facts["is_refuted"]:
        raise InputError(f"the saved result {', and '.join(facts['findings'])}")
    handle = Handle(plan, points=request.points, zones=request.zones)
    place = Place.of(request.region.crs, task, facts["is_on_earth"])
    lists = [*request.starts, request.centers, request.fixed, request.sites]
    dtypes = {name: dtype for given in lists if given for name, dtype in given.dtypes.items()}
    result = _result.of(facts, handle, place, dtypes)
    doubts = list(_doubts.of(result, facts, request))
    result = replace(result, notes=(*task.notes, *doubts))
    for path in request.outputs:
        result.save(path)
    if stop is not None:
        interrupted = Interrupted("the best so far is in .result")
        interrupted.result = result
        raise interrupted
    _warn(doubts)
    return result


def _as_input(value: object) -> object:
    """A result stands for its centers, which are in its own system and keep their records."""
    if isinstance(value, list | tuple) and any(isinstance(item, Result) for item in value):
        return [_as_input(item) for item in value]
    if not isinstance(value, Result):
        return value
    system = "EPSG:4326" if value.centers is not value.proved_centers else value.crs and _input.system_of(value.crs)
    if value._facts["columns"]:
        named = _input.of_saved_centers(value.proved_centers, value.to_json())
        return replace(named, system=system, dtypes={**value._dtypes})
    return _input.Input(shapes=[_wkb.of_points(value.proved_centers)], system=system, has_floats=True)


def _warn(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, Note, stacklevel=_CALLER)
