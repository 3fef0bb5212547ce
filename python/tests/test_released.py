"""What the package has released stays. The records here may only grow, and they must list every public name."""

import inspect
import typing

import pytest

import diskcover

NAMES = {
    "Bracket", "Decimals", "InputError", "Interrupted", "Note", "Progress", "Result", "__version__", "load", "solve",
    "verify",
}  # fmt: skip

REQUIRED = inspect.Parameter.empty

# The keywords of all three calls, and then those of the two that state a problem, with their defaults.
RUN_KEYWORDS = {
    "radius": None, "gap": False, "gap_time": None, "points": False, "zones": False, "tolerance": None, "exact": False,
    "digits": None, "threads": None, "output": None, "progress": False,
}  # fmt: skip
PROBLEM_KEYWORDS = {
    "fixed": None, "inside": False, "sites": None, "sites_where": None, "sites_as": None, "fold": 1, "range": None,
    "weight": None, "as_": None, "where": None, "centers_where": None, "lat_lon": False, "geographic": False,
    "planar": False, "window": None, "columns": None, "crs": None, "lon_lat": False,
}  # fmt: skip
SEARCH_KEYWORDS = {
    "share": None, "sizes": None, "route": False, "seed": 0, "time": None, "method": "auto", "from_": None,
}  # fmt: skip

# For each function, method and constructor: the parameters that can be given by position or by name, in their order,
# and those that can be given only by name. Only the package builds a `Result` or `Decimals`.
PARAMETERS = {
    "solve": ({"region": REQUIRED, "n": None}, RUN_KEYWORDS | PROBLEM_KEYWORDS | SEARCH_KEYWORDS),
    "verify": ({"region": REQUIRED, "centers": REQUIRED}, RUN_KEYWORDS | PROBLEM_KEYWORDS | {"covered": False}),
    "load": ({"result": REQUIRED}, RUN_KEYWORDS | {"covered": False}),
    "Bracket": ({"lower": REQUIRED, "upper": REQUIRED}, {}),
    "Bracket.to_floats": ({"self": REQUIRED}, {}),
    "Progress": ({"stage": REQUIRED, "fraction": REQUIRED, "disks": REQUIRED, "best_radius": REQUIRED}, {}),
    "Result.plot": ({"self": REQUIRED, "ax": None}, {}),
    "Result.save": ({"self": REQUIRED, "path": REQUIRED}, {}),
    "Result.to_geodataframe": ({"self": REQUIRED, "layer": "centers"}, {}),
    "Result.to_json": ({"self": REQUIRED}, {}),
}

# The public fields, properties and methods of each class.
ATTRIBUTES = {
    "Bracket": {"lower", "upper", "to_floats"},
    "Decimals": {
        "radius", "verdict", "covered", "placement", "outcome", "radius_needed", "count_needed", "most", "impossible",
        "optimal",
    },
    "InputError": set(),
    "Interrupted": {"result"},
    "Note": set(),
    "Progress": {"stage", "fraction", "disks", "best_radius"},
    "Result": {
        "centers", "proved_centers", "radius", "verdict", "covered", "placement", "outcome", "radius_needed",
        "decimals", "witness", "misplaced", "fixed_count", "route_length", "on_earth", "notes", "crs", "radii",
        "to_geodataframe", "plot", "save", "to_json",
    },
}  # fmt: skip

# The methods that Python and Jupyter call by themselves.
SPECIAL_METHODS = {"Bracket": {"__contains__", "__str__"}, "Result": {"__str__", "_repr_svg_", "_repr_png_"}}

BASES = {"InputError": ValueError, "Interrupted": KeyboardInterrupt, "Note": UserWarning, "Progress": tuple}

# The columns of each layer beside its geometry. The centers also have those of their sites.
COLUMNS = {
    "centers": {"fixed", "radius"},
    "disks": {"index", "fixed", "radius"},
    "zones": {"index", "fixed", "area"},
    "points": {"type", "distance", "centers"},
    "witness": {"type", "distance"},
    "route": {"length"},
    "uncovered": {"area"},
}


def assert_recorded(found, recorded, record):
    """Assert that the names that were found are those of a record, and say what to do if they are not."""
    removed = sorted(set(recorded) - set(found))
    assert not removed, f"{removed} of {record} were released, and must stay"
    added = sorted(set(found) - set(recorded))
    assert not added, f"add {added} to {record} in python/tests/test_released.py"


def exported(path):
    """The object with a name such as `Result.save`."""
    found = diskcover
    for name in path.split("."):
        found = getattr(found, name)
    return found


def exported_classes():
    return [name for name in diskcover.__all__ if inspect.isclass(exported(name))]


def public_attributes(cls):
    """The names that the package gives a class, with the fields that have only an annotation."""
    names = set()
    for base in cls.__mro__:
        if base.__module__.startswith("diskcover"):
            names.update(vars(base), inspect.get_annotations(base))
    return {name for name in names if not name.startswith("_")}


@pytest.fixture(scope="module")
def plan_with_every_layer():
    return diskcover.solve("rect:6,8", n=2, radius=2, sites=[(3, 2), (3, 6)], route=True, points=True, zones=True)


def test_the_names_of_the_package():
    assert_recorded(diskcover.__all__, NAMES, "NAMES")
    reachable = {name for name in vars(diskcover) if not name.startswith("_")} | {"__version__"}
    assert_recorded(reachable, NAMES, "NAMES")
    assert isinstance(diskcover.__version__, str)


def test_every_class_and_function_has_a_record():
    assert_recorded(exported_classes(), ATTRIBUTES, "ATTRIBUTES")
    paths = list(diskcover.__all__)
    for name in exported_classes():
        paths += [f"{name}.{attribute}" for attribute in public_attributes(exported(name)) & set(dir(exported(name)))]
    functions = {path for path in paths if inspect.isroutine(exported(path))}
    assert_recorded(functions, PARAMETERS.keys() - ATTRIBUTES.keys(), "PARAMETERS")


@pytest.mark.parametrize("name", PARAMETERS)
def test_the_parameters(name):
    positional, keywords = PARAMETERS[name]
    parameters = inspect.signature(exported(name)).parameters
    recorded = positional | keywords
    for added in parameters.keys() - recorded.keys():
        assert parameters[added].default is not REQUIRED, f"old calls of {name} lack {added}, so it needs a default"
    assert list(parameters)[: len(positional)] == list(positional), "old calls give these by position"
    assert_recorded(parameters, recorded, f"PARAMETERS[{name!r}]")
    for parameter in parameters.values():
        kind = parameter.POSITIONAL_OR_KEYWORD if parameter.name in positional else parameter.KEYWORD_ONLY
        # The text tells 0 from False, which are equal.
        assert (parameter.kind, repr(parameter.default)) == (kind, repr(recorded[parameter.name])), parameter.name


@pytest.mark.parametrize("name", ATTRIBUTES)
def test_the_attributes(name):
    cls = exported(name)
    assert_recorded(public_attributes(cls), ATTRIBUTES[name], f"ATTRIBUTES[{name!r}]")
    assert SPECIAL_METHODS.get(name, set()) <= vars(cls).keys()


@pytest.mark.parametrize("name", BASES)
def test_the_bases(name):
    assert issubclass(exported(name), BASES[name])


def test_every_layer_has_a_record():
    layers = typing.get_args(typing.get_type_hints(diskcover.Result.to_geodataframe)["layer"])
    assert_recorded(layers, COLUMNS, "COLUMNS")


@pytest.mark.parametrize("layer", COLUMNS)
def test_the_columns_of_a_layer(plan_with_every_layer, layer):
    frame = plan_with_every_layer.to_geodataframe(layer)
    assert_recorded(frame.columns, COLUMNS[layer] | {"geometry"}, f"COLUMNS[{layer!r}]")


@pytest.mark.parametrize(("region", "column"), [("LINESTRING (0 0, 4 0)", "length"), ([(0, 0), (4, 0)], "weight")])
def test_what_is_uncovered_has_the_measure_of_its_region(region, column):
    frame = diskcover.verify(region, [(0, 0)], radius=1.5, covered=True).to_geodataframe("uncovered")
    assert set(frame.columns) == {column, "geometry"}


def test_the_centers_have_the_columns_of_their_sites():
    frame = diskcover.solve("rect:6,8", n=1, sites="x,y,name,radius,geometry\n3,4,Middle,7,mast").to_geodataframe()
    assert frame[["name", "site_radius", "site_geometry"]].values.tolist() == [["Middle", 7, "mast"]]
