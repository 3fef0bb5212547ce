"""Writes the tables in src/read/epsg from PROJ's copy of the EPSG dataset and of Esri's codes.

Run it from the root of the repository, after `pip install pyproj`.
"""

import functools
import math
import re
import sqlite3
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import pyproj
from pyproj import CRS, Geod, Transformer
from pyproj.database import CRSInfo, get_database_metadata, query_crs_info
from pyproj.enums import PJType
from pyproj.exceptions import CRSError, ProjError
from pyproj.transformer import TransformerGroup

FOLDER = Path("src/read/epsg")
WGS_84 = 4326
GEODETIC = [PJType.GEOGRAPHIC_2D_CRS, PJType.GEOGRAPHIC_3D_CRS, PJType.GEOCENTRIC_CRS]
# The equatorial radii of the Earth's ellipsoids and spheres, in metres.
MIN_RADIUS = 6.35e6
MAX_RADIUS = 6.4e6
# EPSG gives this accuracy to a transformation of which it knows none.
UNKNOWN_ACCURACY = 999
GEOD = Geod(ellps="WGS84")
CARTESIAN = Transformer.from_pipeline("+proj=cart +ellps=WGS84")
PARAMETERS = ["lat_0", "lon_0", "lat_1", "lat_2", "k", "x_0", "y_0"]
SYNONYMS = {"k_0": "k", "lonc": "lon_0", "lat_ts": "lat_1"}
# The options of a PROJ string that other columns or the datum's row stand for.
IMPLIED = [
    *("proj", "zone", "south", "axis", "pm", "units", "to_meter", "vunits", "vto_meter"),
    *("datum", "ellps", "a", "b", "rf", "towgs84", "no_defs", "type"),
]
HELMERT = ["x", "y", "z", "rx", "ry", "rz", "s"]
# A row of shifts that reproduces its transformation to this many metres has that one's accuracy.
MAX_ROW_ERROR = 0.1

T = TypeVar("T")


def known(part: T | None) -> T:
    """A part that pyproj marks as optional, but that every system read here has."""
    assert part is not None
    return part


@functools.cache
def catalogue() -> dict[int, CRSInfo]:
    """Every system by its code. EPSG's wins where Esri has the same code."""
    found = (query_crs_info(authority, allow_deprecated=True) for authority in ["ESRI", "EPSG"])
    return {int(info.code): info for infos in found for info in infos}


def systems(types: list[PJType]) -> Iterator[tuple[int, CRS]]:
    """The code and the horizontal part of each system of these types."""
    for code, info in sorted(catalogue().items()):
        if info.type in types:
            crs = CRS.from_authority(info.auth_name, code)
            yield code, crs.sub_crs_list[0] if crs.is_compound else crs


def obstacle(crs: CRS) -> tuple[str, str] | None:
    """Why a geodetic system is not degrees from Greenwich on the Earth."""
    if not MIN_RADIUS < known(crs.ellipsoid).semi_major_metre < MAX_RADIUS:
        return "ellipsoid", known(crs.ellipsoid).name
    if crs.is_geocentric:
        return "geocentric", ""
    if not math.isclose(crs.axis_info[0].unit_conversion_factor, math.radians(1)):
        return "unit", crs.axis_info[0].unit_name
    if known(crs.prime_meridian).longitude != 0:
        return "meridian", known(crs.prime_meridian).name
    return None


def lattice(bounds: tuple[float, ...], shares: tuple[float, ...] = (0, 0.5, 1)) -> list[tuple[float, float]]:
    """The points at these shares of an area's width and height."""
    west, south, east, north = bounds
    width = (east - west) % 360 or 360
    return [((west + u * width + 180) % 360 - 180, south + v * (north - south)) for u in shares for v in shares]


def is_ballpark(transformer: Transformer) -> bool:
    """PROJ falls back on no shift at all where it knows none."""
    return "Ballpark" in transformer.description


@functools.cache
def transformers(crs: CRS) -> list[Transformer]:
    """The transformations to WGS 84 that need no grid, in PROJ's order, which has the widest area first."""
    found = []
    # pyproj raises this where PROJ cannot run the best transformation.
    with suppress(IndexError):
        found = TransformerGroup(crs, WGS_84, always_xy=True, allow_ballpark=False).transformers
    # If each direct transformation needs a grid, the group lacks those through a third datum, which PROJ then uses.
    chooser = Transformer.from_crs(crs, WGS_84, always_xy=True)
    for point in lattice(crs.area_of_use.bounds, (0.5, 0.1, 0.3, 0.7, 0.9)) if crs.area_of_use else []:
        chooser.transform(*point)
        used = chooser
        with suppress(ProjError):
            used = chooser.get_last_used_operation()
        if not is_ballpark(used) and all(used.description != each.description for each in found):
            found.append(used)
    return [each for each in found if each.area_of_use]


def largest_shift(transformer: Transformer, crs: CRS) -> float:
    """The largest shift at nine points of a transformation's area."""
    points = lattice(transformer.area_of_use.bounds)
    # The first is also used wherever no other applies.
    if transformer is transformers(crs)[0] and crs.area_of_use:
        points += lattice(crs.area_of_use.bounds)
    lengths = [GEOD.inv(*point, *transformer.transform(*point))[2] for point in points]
    return max(filter(math.isfinite, lengths), default=0)


def shift(members: Iterable[CRS]) -> str:
    """How far the degrees of a datum's systems lie from those of WGS 84 at most, in metres; empty if not known."""
    pairs = [(each, crs) for crs in members if len(crs.axis_info) == 2 for each in transformers(crs)]
    if not pairs:
        return ""
    # The stand-in for an unknown accuracy counts only if no transformation has a real one.
    is_any_known = any(each.accuracy < UNKNOWN_ACCURACY for each, _ in pairs)
    largest = 0.0
    for each, crs in pairs:
        accuracy = 0 if is_any_known and each.accuracy >= UNKNOWN_ACCURACY else max(each.accuracy, 0)
        largest = max(largest, largest_shift(each, crs) + accuracy)
    metres = max(1, math.ceil(round(largest, 1)))
    # It is rounded up to two digits.
    step = 10 ** max(0, len(str(metres)) - 2)
    return str(math.ceil(metres / step) * step)


def helmert(transformer: Transformer) -> list[float]:
    """The seven parameters of its Helmert steps, by the position vector convention. They are small, so they add."""
    total = [0.0] * len(HELMERT)
    for step in transformer.definition.split(" step "):
        options = dict(word.partition("=")[::2] for word in step.split())
        if options["proj"] not in ("helmert", "molobadekas"):
            continue
        own = [float(options.get(name, 0)) for name in HELMERT]
        if options.get("convention") == "coordinate_frame":
            own[3:6] = [-angle for angle in own[3:6]]
        # Molodensky and Badekas turn and scale about a point p, which moves the origin by -(s p + r x p).
        pivot = [float(options.get(name, 0)) for name in ("px", "py", "pz")]
        turn = [math.radians(angle / 3600) for angle in own[3:6]]
        for i, j, k in [(0, 1, 2), (1, 2, 0), (2, 0, 1)]:
            own[i] -= own[6] * 1e-6 * pivot[i] + turn[j] * pivot[k] - turn[k] * pivot[j]
        total = [old - new if "inv" in options else old + new for old, new in zip(total, own, strict=True)]
    return total


def geocentric(crs: CRS, parameters: list[float]) -> Transformer:
    """It takes a system's degrees to geocentric metres, and shifts those by the seven parameters."""
    options = " ".join(option(name, value) for name, value in zip(HELMERT, parameters, strict=True))
    major, minor = radii(crs)
    return Transformer.from_pipeline(
        f"+proj=pipeline +step +proj=cart +a={major} +b={minor}"
        f" +step +proj=helmert {options} +convention=position_vector"
    )


def row_error(crs: CRS, transformer: Transformer, parameters: list[float]) -> float:
    """How many metres the seven parameters stray from their transformation, at nine points of its area."""
    shifted = geocentric(crs, parameters)
    errors = []
    for point in lattice(transformer.area_of_use.bounds):
        # Parameters that are all zero leave the degrees as they are, whatever the ellipsoid.
        place = CARTESIAN.transform(*shifted.transform(*point, 0), direction="INVERSE") if any(parameters) else point
        errors.append(GEOD.inv(place[0], place[1], *transformer.transform(*point))[2])
    return float(max(errors))


def fitted(crs: CRS, transformer: Transformer, parameters: list[float]) -> list[float]:
    """The parameters with their translation changed, so that they match the transformation in its area's middle."""
    [middle] = lattice(transformer.area_of_use.bounds, (0.5,))
    wanted = CARTESIAN.transform(*transformer.transform(*middle), 0)
    reached = geocentric(crs, parameters).transform(*middle, 0)
    return [parameters[i] + wanted[i] - reached[i] for i in range(3)] + parameters[3:]


def shift_rows(code: int, crs: CRS) -> Iterator[list[str]]:
    """A row for each transformation. One that is no Helmert transformation is approximated, and is less accurate."""
    for transformer in transformers(crs):
        parameters = helmert(transformer)
        error = 0.0
        if row_error(crs, transformer, parameters) > MAX_ROW_ERROR:
            parameters = fitted(crs, transformer, parameters)
            error = row_error(crs, transformer, parameters)
            print(f"{code}: approximated to {error:.2f} m: {transformer.description}")
        area = " ".join(f"{side:g}" for side in transformer.area_of_use.bounds)
        is_known = 0 <= transformer.accuracy < UNKNOWN_ACCURACY
        accuracy = f"{transformer.accuracy + math.ceil(error):g}" if is_known else ""
        listed = ",".join(f"{value + 0.0:.9g}" for value in parameters) if any(parameters) else ""
        yield [str(code), area, accuracy, listed, "yes" if "- offshore" in transformer.area_of_use.name else ""]


def radii(crs: CRS) -> list[str]:
    return [f"{size:.4f}" for size in (known(crs.ellipsoid).semi_major_metre, known(crs.ellipsoid).semi_minor_metre)]


def key(name: str) -> str:
    """A datum's name as `datum.rs` compares it."""
    return re.sub("[^a-z0-9]", "", name.removeprefix("D_").lower()).removesuffix("ensemble")


def datum_key(crs: CRS) -> str:
    """The same for a system's datum, whichever meridian it counts from."""
    name = key(known(crs.datum).name)
    is_wgs_84 = name.startswith("worldgeodeticsystem1984")
    meridian = "" if known(crs.prime_meridian).longitude == 0 else key(known(crs.prime_meridian).name)
    return "worldgeodeticsystem1984" if is_wgs_84 else name.removesuffix(meridian)


def aliases() -> dict[str, set[str]]:
    """The other names of each datum."""
    database = sqlite3.connect(Path(pyproj.datadir.get_data_dir()) / "proj.db")
    query = """SELECT name, alt_name FROM geodetic_datum JOIN alias_name USING (auth_name, code)
               WHERE table_name = 'geodetic_datum' AND source != 'EPSG'"""
    names = defaultdict(set)
    for name, alias in database.execute(query):
        names[key(name)].add(key(alias))
    return names


def option(name: str, value: object) -> str:
    return f"+{name}" if value is None or value is True else f"+{name}={value}"


def projection(crs: CRS) -> tuple[str, ...] | None:
    """The method, the parameters, the unit and any further options, if PROJ has them."""
    try:
        given = {SYNONYMS.get(name, name): value for name, value in crs.to_dict().items()}
    except CRSError:
        return None
    if "proj" not in given or not MIN_RADIUS < known(crs.ellipsoid).semi_major_metre < MAX_RADIUS:
        return None
    if given["proj"] == "utm":
        given |= {"proj": "tmerc", "lon_0": 6 * given["zone"] - 183, "k": 0.9996, "x_0": 5e5}
        given["y_0"] = 1e7 if "south" in given else 0
    if given["proj"] == "merc" and given.get("a") == given.get("b") == 6378137:
        given["proj"] = "webmerc"
    meridian = known(crs.prime_meridian)
    offset = math.degrees(meridian.longitude * float(meridian.unit_conversion_factor))
    given["lon_0"] = given.get("lon_0", 0) + offset
    if "w" in given.get("axis", ""):
        given["k"] = -given.get("k", 1)
    numbers = [f"{given[name]:.11g}" if given.get(name) else "" for name in PARAMETERS]
    others = [name for name in given if name not in PARAMETERS and name not in IMPLIED]
    if given.get("axis", "wsu") != "wsu":
        others.append("axis")
    more = " ".join(option(name, given[name]) for name in others)
    return given["proj"], *numbers, f"{crs.axis_info[0].unit_conversion_factor:.10g}", more


def write(name: str, columns: str, rows: Iterable[Iterable[str]]) -> None:
    versions = [get_database_metadata(entry) for entry in ["EPSG.VERSION", "ESRI.VERSION"]]
    head = (
        f"# Derived by src/read/epsg/write_tables.py from the EPSG dataset {versions[0]} (IOGP)"
        f" and Esri's codes of {versions[1]}, as in PROJ {pyproj.proj_version_str}.\n# {columns}\n"
    )
    lines = "".join("|".join(row) + "\n" for row in rows)
    (FOLDER / name).write_text(head + lines, encoding="utf-8")


def main() -> None:
    warnings.simplefilter("ignore")
    compound = list(systems([PJType.COMPOUND_CRS]))
    geodetic = [*systems(GEODETIC), *(entry for entry in compound if entry[1].is_geographic)]
    # A datum is known by the code of its first system in two dimensions, a current one if it has any.
    geodetic.sort(key=lambda entry: (entry[0] != WGS_84, len(entry[1].axis_info), entry[1].is_deprecated))
    datums = defaultdict(list)
    refused = defaultdict(list)
    for code, crs in geodetic:
        if cause := obstacle(crs):
            refused[cause].append(str(code))
        else:
            datums[datum_key(crs)].append((code, crs))
    write("refused.txt", "cause|name|codes", ([*cause, " ".join(codes)] for cause, codes in refused.items()))

    others = aliases()
    rows = []
    for name, members in datums.items():
        crs = members[0][1]
        title = crs.name.removeprefix("GCS_")
        keys = sorted({name, *others[name]} - {key(title)})
        codes = " ".join(str(code) for code, _ in members)
        rows.append([codes, title, *radii(crs), shift(member for _, member in members), " ".join(keys)])
    write("datums.txt", "codes|name|equatorial radius|polar radius|shift from WGS 84 in metres|other names", rows)
    shifts = (row for members in datums.values() for row in shift_rows(*members[0]))
    write("shifts.txt", "datum|west south east north|accuracy in metres|x,y,z,rx,ry,rz,s|offshore", shifts)

    maps = defaultdict(list)
    for code, crs in [*systems([PJType.PROJECTED_CRS]), *compound]:
        if crs.is_projected and (row := projection(crs)) and (on_datum := datums.get(datum_key(crs))):
            if radii(crs) != radii(on_datum[0][1]):
                # A deprecated datum may have the name of a current one, and another ellipsoid.
                row = (*row[:-1], "{} +a={} +b={}".format(row[-1], *radii(crs)).strip())
            maps[row].append(f"{code}:{on_datum[0][0]}")
    columns = "|".join(["code:datum ...", "method", *PARAMETERS, "unit in metres", "other options"])
    write("projections.txt", columns, ([" ".join(codes), *row] for row, codes in maps.items()))


if __name__ == "__main__":
    main()
