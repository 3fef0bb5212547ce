"""The result of a call."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from . import _bounds, _layers, _request, _wkb
from ._bounds import Bracket, Outcome, Statements, Verdict
from ._handle import Handle
from ._place import Place
from ._wkb import Floats

if TYPE_CHECKING:
    from ._native import Facts

Layer = Literal["centers", "disks", "zones", "points", "witness", "route", "uncovered"]

# A notebook gets pixels for more disks than this, as vectors would slow it down.
_MOST_VECTOR_DISKS = 2000


@dataclass(frozen=True)
class Decimals(Statements):
    """What is proved when each float stands for its shortest decimal. Saved files and `print(result)` state this.

    Beside the statements that a `Result` has, it has four that are proved only for the decimals.

    >>> import diskcover
    >>> diskcover.solve("LINESTRING (0 0, 10 0)", radius=2).decimals.count_needed
    3
    """

    count_needed: int | None
    """Fewer new disks of the given radius cannot do."""
    most: Decimal | None
    """With `gap`, no as many disks cover a larger share."""
    impossible: bool
    """Whether it is proved that no choice of sites covers at the given radius."""
    optimal: bool
    """Whether a bound meets the plan: exactly for a count, and to a millionth for a radius or a share."""


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Disks on a region, and what is proved about them.

    Each statement holds for the exact values of the floats that went in and of `centers`, and for their decimals too.
    A result pickles, and shows as a picture in Jupyter. `print` gives the command's summary.
    """

    centers: Floats
    """A read-only array of shape (n, 2) in `crs`, with any fixed centers first."""
    proved_centers: Floats
    """The same array, unless `geographic=True` converted a map. The bounds are then about these degrees."""
    radius: Bracket
    """The greatest distance from the region to the nearest center. With unequal disks, the least r that covers."""
    verdict: Verdict | None
    """Whether the given radius "covers", "fails" or is "undecided"."""
    covered: Bracket | None
    """The share that is covered, from 0 to 1, if that was asked for."""
    placement: Outcome | None
    """Whether it is "proved", "refuted" or "undecided" that the new centers keep to `inside` or `sites`."""
    outcome: Outcome
    """The same for all that was claimed, like the command's exit status."""
    radius_needed: Decimal | None
    """With `gap`, as many disks cannot cover at a smaller radius."""
    decimals: Decimals
    """What is proved for the decimals alone."""
    witness: tuple[float, float]
    """The farthest point of the region, to rounding."""
    misplaced: int | None
    """The index of a center that `placement` is not proved for."""
    fixed_count: int
    """How many of the centers were given as fixed."""
    route_length: float | None
    """With `route`, the length of the round trip, to rounding."""
    on_earth: bool
    """Whether lengths are geodesic, in metres."""
    notes: tuple[str, ...]
    """The warnings that the call gave."""
    _facts: Facts
    _handle: Handle
    _place: Place
    _dtypes: Mapping[str, Any] = field(default_factory=dict)

    @property
    def crs(self) -> Any:
        """The region's coordinate system as GeoPandas takes it, or `None`."""
        return self._place.crs

    @property
    def radii(self) -> Floats:
        """The radius of each disk: its range, the radius of a covered share, or else one that is proved to cover.

        >>> import diskcover
        >>> diskcover.solve("LINESTRING (0 0, 6 0)", sizes=[1, 2]).radii.round(6)
        array([1., 2.])
        """
        facts = self._facts
        if facts["ranges"] is not None:
            return np.frombuffer(facts["ranges"], "<f8")
        given = facts["given_radius"] if self.covered or self.decimals.impossible else None
        common = self.radius.to_floats()[1] if given is None else float(given)
        if facts["sizes"] is None:
            return np.full(len(self.centers), common)
        # One step up is for the size's decimal, and one for the product.
        radii: Floats = np.nextafter(np.nextafter(np.frombuffer(facts["sizes"], "<f8"), np.inf) * common, np.inf)
        return radii

    def to_geodataframe(self, layer: Layer = "centers") -> Any:
        """A layer as a GeoDataFrame in `crs`. The centers have `fixed`, `radius` and the columns that they came with.

        Lengths and areas are in the unit of `crs` if that is a map, and in metres beside degrees.

        >>> import diskcover
        >>> masts = "x,y,name\\n0,0,Corner\\n3,4,Middle"
        >>> diskcover.solve("rect:6,8", n=1, sites=masts).to_geodataframe()["name"].tolist()
        ['Middle']
        """
        if layer != "centers":
            return _layers.layer_frame(layer, self._handle, self._place)
        own = {"fixed": np.arange(len(self.centers)) < self.fixed_count, "radius": self.radii}
        return _layers.centers_frame(
            self.centers, own, self._handle, bool(self._facts["columns"]), self._dtypes, self._place
        )

    def plot(self, ax: Any = None) -> Any:
        """Draw the result on Matplotlib's axes, or on new ones, and return them."""
        is_in_degrees = self.on_earth and not self._place.is_converted
        return _layers.plot(ax, self.centers, np.array(self.witness), self._handle, self._place, is_in_degrees)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a file in the format of its extension, as the command's `-o` does, in place of any that is there."""
        self._handle.plan().save(_request.path_of("path", path))

    def to_json(self) -> str:
        """The result document, which `load` and `diskcover verify` re-check."""
        return self._handle.document()

    def __str__(self) -> str:
        return self._handle.plan().summary().rstrip()

    def __repr__(self) -> str:
        parts = [f"{len(self.centers)} disks", f"radius in {self.radius}{' m' if self.on_earth else ''}"]
        parts += [f"covered share in {self.covered}"] if self.covered else []
        parts += [f"verdict {self.verdict!r}"] if self.verdict else []
        return f"<diskcover.Result: {', '.join(parts)}>"

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An array loses its lock in a pickle, and the bounds hold only for these centers.
        vars(self).update(state)
        self.centers.flags.writeable = self.proved_centers.flags.writeable = False

    def _repr_svg_(self) -> str | None:
        return self._handle.plan().content("result.svg").decode() if len(self.centers) <= _MOST_VECTOR_DISKS else None

    def _repr_png_(self) -> bytes | None:
        return self._handle.plan().content("result.png") if len(self.centers) > _MOST_VECTOR_DISKS else None


def of(facts: Facts, handle: Handle, place: Place, dtypes: Mapping[str, Any]) -> Result:
    """The result of the native module's work, as yet without notes."""
    decimals = _bounds.for_decimals(facts)
    centers = _wkb.unpacked(facts["centers"])
    [[x, y]] = place.back(np.array([facts["witness"]])).tolist()
    misplaced = facts["decimals"]["misplaced"] or facts["floats"] and facts["floats"]["misplaced"]
    most = None if facts["most"] is None else Decimal(facts["most"])
    return Result(
        **vars(_bounds.for_both(decimals, facts)),
        centers=place.back(centers),
        proved_centers=centers,
        decimals=Decimals(
            **vars(decimals),
            count_needed=facts["count_needed"],
            most=most,
            impossible=facts["is_impossible"],
            optimal=facts["is_optimal"],
        ),
        witness=(x, y),
        misplaced=misplaced[0] if misplaced else None,
        fixed_count=facts["fixed_count"],
        route_length=facts["route_length"],
        on_earth=facts["is_on_earth"],
        notes=(),
        # A pickle need not hold the centers once more.
        _facts={**facts, "centers": b""},
        _handle=handle,
        _place=place,
        _dtypes=dtypes,
    )
