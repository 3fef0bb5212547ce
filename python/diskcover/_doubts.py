"""The notes on a finished result: what was asked for, and could not be had."""

from __future__ import annotations

from collections.abc import Iterator
from types import SimpleNamespace
from typing import TYPE_CHECKING

from ._result import Result

if TYPE_CHECKING:
    from ._native import Facts

# Two brackets that each meet a tolerance and overlap span up to twice that.
_HULL_ALLOWANCE = 2.5


def of(result: Result, facts: Facts, request: SimpleNamespace) -> Iterator[str]:
    """The notes on a result."""
    yield from (f"the saved result {finding}" for finding in facts["findings"])
    if facts["twins"]:
        yield facts["twins"]
    lower, upper = result.radius.lower.as_integer_ratio(), result.radius.upper.as_integer_ratio()
    width = 1 - lower[0] * upper[1] / (lower[1] * upper[0]) if upper[0] else 0
    is_exact = request.exact or request.digits is not None
    if not facts["is_tight"]:
        yield "the bracket holds, but is wider than was asked: precision or work ran out"
    elif width > _HULL_ALLOWANCE * facts["tolerance"] or is_exact and result.radius != result.decimals.radius:
        yield "the bracket is widened to hold for the floats too; .decimals.radius is the one for their decimals"
    if result.decimals.verdict == "undecided":
        is_plain = not result.on_earth and request.fold == 1 and not facts["ranges"] and not result.covered
        way_out = "; exact=True decides more" if is_plain and not is_exact else ""
        yield f"the radius is too close to call at this precision{way_out}"
    for name in ("verdict", "placement", "outcome"):
        if (of_decimals := getattr(result.decimals, name)) != getattr(result, name):
            yield f"the {name} is {of_decimals!r} for the decimals, but that could not be proved for the floats"
            break
    if result.decimals.impossible:
        yield "no choice of sites covers at this radius: they cannot serve the witness"
    if (request.region.key or request.region.values) and result.covered is None:
        yield "weights count only in a share, and every point is to be covered here"
    if (request.points or request.zones) and (request.fold > 1 or facts["sizes"] or facts["ranges"]):
        yield "zones and characteristic points are those of the nearest center, whatever the fold and the sizes"
    if result.centers is not result.proved_centers:
        yield "the centers are converted back to the region's map; the bounds are about .proved_centers, in degrees"
