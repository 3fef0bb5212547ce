"""Names, columns and units stay with their features, and the keywords that say what the input is."""

import pickle

import geopandas
import pandas
import pyproj
import pytest
import shapely

import diskcover

pytestmark = pytest.mark.filterwarnings("ignore::diskcover.Note")

BOX = "box:8,47,8.1,47.05"


@pytest.fixture
def stations():
    columns = {"name": ["Alder", "Birch"], "plot": ["3.10", "12"], "year": [1988, 1990], "open": [True, False]}
    return geopandas.GeoDataFrame(columns, geometry=shapely.points([(8.01, 47.01), (8.08, 47.02)]), crs=4326)


def test_checked_centers_come_back_with_their_columns(stations):
    table = pandas.DataFrame(stations.drop(columns="geometry")).assign(lon=stations.geometry.x, lat=stations.geometry.y)
    for given in (stations, table, diskcover.verify(BOX, stations)):
        frame = diskcover.verify(BOX, given).to_geodataframe()
        pandas.testing.assert_frame_equal(frame[list(stations)], stations)


def test_fixed_centers_keep_their_columns_through_a_file_a_pickle_and_a_start(stations):
    plan = diskcover.solve(BOX, n=1, fixed=stations, time=0)
    again = diskcover.solve(BOX, n=3, from_=plan, time=0)
    for result in (plan, diskcover.load(plan.to_json()), pickle.loads(pickle.dumps(plan)), again):
        assert sorted(result.to_geodataframe()["plot"].dropna()) == ["12", "3.10"]
    assert plan.to_geodataframe()["fixed"].tolist() == [True, True, False]


def test_uncovered_points_come_back_with_their_columns(stations):
    left = diskcover.verify(stations, [(8.08, 47.02)], radius="1km", covered=True).to_geodataframe("uncovered")
    assert left[["name", "plot", "year"]].to_numpy().tolist() == [["Alder", "3.10", 1988]]


def test_a_radius_is_in_the_unit_of_the_shapes_beside_it():
    field = geopandas.GeoSeries([shapely.box(2_690_000, 235_000, 2_696_000, 243_000)], crs=2272)
    plan = diskcover.solve(field, n=1, geographic=True)
    for layer in ("centers", "disks"):
        [row] = plan.to_geodataframe(layer).to_dict("records")
        assert row["radius"] == pytest.approx(5000, rel=1e-3)
        assert row["radius_m"] == pytest.approx(1524, rel=1e-3)


@pytest.mark.parametrize("crs", ["EPSG:32632", 32632, pyproj.CRS(32632)])
def test_crs_and_columns_say_what_a_table_holds(crs):
    table = pandas.DataFrame({"across": [500_000], "up": [0]})
    assert diskcover.verify("box:8,0,10,1", table, crs=crs, columns=("across", "up")).centers.tolist() == [[9, 0]]


@pytest.mark.parametrize("where", ["year>1988", ["name!=Alder", "year<=1990"], {"year>=": 1990}, {"name!=": "Alder"}])
def test_conditions_compare(stations, where):
    assert diskcover.verify(BOX, stations, centers_where=where).to_geodataframe()["name"].tolist() == ["Birch"]


def test_hints_name_keywords():
    table = 'name,at\na,"1.5, 2.5"'
    with pytest.raises(diskcover.InputError, match="lat_lon=True or lon_lat=True"):
        diskcover.solve(table, n=1, geographic=True, as_="points")
    assert diskcover.solve(table, n=1, geographic=True, as_="points", lon_lat=True).witness == (1.5, 2.5)
    with pytest.raises(diskcover.InputError, match='crs="EPSG:CODE"'):
        diskcover.verify(BOX, [(500_000, 0)])


def test_a_center_on_a_fixed_one_gets_a_note():
    check = diskcover.verify("square", [(0.5, 0.5), (0, 0)], fixed=[(0.5, 0.5)], fold=2)
    assert any("list it twice" in note for note in check.notes)
