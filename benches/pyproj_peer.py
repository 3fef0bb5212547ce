"""Compares how diskcover reads every system of EPSG and Esri with pyproj: pyproj_peer.py DRIVER

DRIVER is the program that `cargo build --example pyproj_driver` builds. Each fault is listed, and fails the run.
"""

import functools
import json
import math
import re
import subprocess
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from pyproj import CRS, Geod, Transformer
from pyproj.database import query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError

TYPES = [PJType.GEOGRAPHIC_2D_CRS, PJType.GEOGRAPHIC_3D_CRS, PJType.PROJECTED_CRS, PJType.COMPOUND_CRS]
# Where the points lie in a system's area of use, as shares of its width and its height.
SHARES = [(0.52, 0.53), (0.1, 0.1), (0.1, 0.9), (0.9, 0.1), (0.9, 0.9)]
# Places within this many metres agree.
TOLERANCE = 0.05
# What a note admits to when it says "hundreds of metres".
HUNDREDS = 1000
# EPSG gives this accuracy to a transformation of which it knows none.
UNKNOWN_ACCURACY = 999
# Their datum has a shift only under a code in grads, which the tables leave out. The note says that none is known.
WITHOUT_SHIFT = ["ESRI:30591", "ESRI:30592"]
GEOD = Geod(ellps="WGS84")

Point = tuple[float, float]


@dataclass
class Sample:
    point: Point
    # Where pyproj puts the point on WGS 84, and to how many metres if it knows.
    place: Point
    accuracy: float | None


@dataclass
class Case:
    code: str
    form: str
    role: str
    text: str
    samples: list[Sample]


@functools.cache
def to_wgs_84(geographic: str) -> Transformer:
    """It takes the best transformation for each point, and shifts nothing if it knows none."""
    return Transformer.from_crs(geographic, 4326, always_xy=True)


def last_accuracy(shift: Transformer, place: Point) -> float | None:
    """The accuracy of the transformation that has just given this place, unless the place is outside its area."""
    with suppress(ProjError):
        shift = shift.get_last_used_operation()
    if not shift.area_of_use or not 0 <= shift.accuracy < UNKNOWN_ACCURACY:
        return None
    west, south, east, north = shift.area_of_use.bounds
    is_inside = (place[0] - west) % 360 <= ((east - west) % 360 or 360) and south <= place[1] <= north
    return shift.accuracy if is_inside else None


def samples(crs: CRS, bounds: tuple[float, float, float, float]) -> Iterator[Sample]:
    base = crs.geodetic_crs
    assert base and base.prime_meridian
    projection = Transformer.from_crs(base, crs, always_xy=True)
    shift = to_wgs_84(base.to_wkt())
    meridian = math.degrees(base.prime_meridian.longitude * float(base.prime_meridian.unit_conversion_factor))
    unit = math.degrees(base.axis_info[0].unit_conversion_factor)
    west, south, east, north = bounds
    for across, up in SHARES:
        longitude = (west + across * ((east - west) % 360 or 360) - meridian + 180) % 360 - 180
        angles = (longitude / unit, (south + up * (north - south)) / unit)
        x, y = projection.transform(*angles)
        back = projection.transform(x, y, direction="INVERSE")
        # A point that fits degrees is taken to be mislabelled, and one that pyproj does not give back is off the map.
        fits_degrees = abs(x) <= 360 and abs(y) <= 90
        if math.dist(angles, back) < 1e-4 and not (crs.is_projected and fits_degrees):
            place = shift.transform(*back)
            yield Sample((x, y), place, last_accuracy(shift, place))


def cases() -> Iterator[Case]:
    for authority in ["EPSG", "ESRI"]:
        for info in query_crs_info(authority, TYPES, allow_deprecated=True):
            code = f"{authority}:{info.code}"
            crs = CRS(code)
            horizontal = (crs.sub_crs_list[0] if crs.is_compound else crs).to_2d()
            try:
                found = list(samples(horizontal, info.area_of_use.bounds if info.area_of_use else (-180, -90, 180, 90)))
            except ProjError:
                # The system is on another body, or PROJ lacks its method.
                continue
            texts = {"code": code}
            for version in ["WKT1_ESRI", "WKT1_GDAL", "WKT2_2019"]:
                with suppress(CRSError):
                    texts[version] = crs.to_wkt(version)
            # A map is converted in one way for both roles, but degrees are shifted only if they are centers.
            for role in ["region"] if crs.is_projected else ["region", "centers"]:
                for form, text in texts.items():
                    yield Case(code, form, role, text, found)


def verdict(error: float, accuracy: float | None, notes: str) -> str:
    """What to make of a place that is `error` metres from pyproj's, which has this accuracy."""
    if error <= TOLERANCE:
        return "agrees"
    if "all the same" in notes:
        return "refused"
    if figure := re.search(r"(?:good to|up to) about (\d+) m", notes):
        stated = int(figure[1])
        if error <= stated + TOLERANCE:
            return "within the note's figure"
        # pyproj misses some transformations of a datum under a deprecated code, or from another meridian.
        if "good to" in notes and accuracy is None and error < HUNDREDS:
            return "pyproj has no shift for the place"
    elif "hundreds of metres" in notes and accuracy is None and error < HUNDREDS:
        return "noted as not known well"
    return "FAULT"


def compare(driver: str, all_cases: list[Case]) -> bool:
    """Prints the faults and the counts, and tells whether there is no fault."""
    requests = "".join(
        json.dumps([case.role, case.text, [sample.point for sample in case.samples]]) + "\n" for case in all_cases
    )
    output = subprocess.run([driver], input=requests, stdout=subprocess.PIPE, text=True, check=True).stdout
    counts: Counter[str] = Counter()
    faulty = set()
    for case, line in zip(all_cases, output.splitlines(), strict=True):
        for sample, answer in zip(case.samples, json.loads(line), strict=True):
            if answer is None:
                counts["refused"] += 1
                continue
            longitude, latitude, notes = answer
            error = GEOD.inv(longitude, latitude, *sample.place)[2]
            found = verdict(error, None if case.code in WITHOUT_SHIFT else sample.accuracy, notes)
            counts[found] += 1
            if found == "FAULT":
                faulty.add(case.code)
                print(f"{case.code} {case.form} {case.role} {sample.point}: {error:.2f} m off; {notes}")
    for found, count in counts.most_common():
        print(f"{count:7} points: {found}")
    print(f"{len(faulty)} of {len({case.code for case in all_cases if case.samples})} systems have a fault")
    return not faulty


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    sys.exit(0 if compare(sys.argv[1], list(cases())) else 1)
