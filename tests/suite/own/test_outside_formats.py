"""Points as other programs save them: graphs, other metrics, and degrees."""

import json
import math
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from memetica.problems.steiner.degrees import Projection
from memetica.suite import read_terminals
from tests.suite.running import main

WHEEL = """33D32945 STP File, STP Format Version 1.0
SECTION Graph\nNodes 4\nEdges 1\nE 1 2 1\nEND
SECTION Terminals\nTerminals 3\nT 1\nT 2\nT 4\nEND
SECTION Coordinates\nDD 4 0 9\nDD 1 0 0\nDD 2 5 0\nDD 3 7 7\nEND
EOF
"""
NORTH = [(0, 70), (3, 70), (0, 72), (3, 72)]  # longitude, latitude


def tsplib(metric, rows):
    lines = "".join(f"{i} {a} {b}\n" for i, (a, b) in enumerate(rows, start=1))
    return f"NAME: t\nDIMENSION: {len(rows)}\nEDGE_WEIGHT_TYPE : {metric}\nNODE_COORD_SECTION\n{lines}EOF\n"


def geojson(*geometries, **members):
    features = [{"type": "Feature", "geometry": geometry} for geometry in geometries]
    return json.dumps({"type": "FeatureCollection", "features": features, **members}, indent=1)


def haversine(a, b):
    (x1, y1), (x2, y2) = np.radians([a, b])
    h = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(h))


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "points.txt").write_text(text)
        return tmp_path / "points.txt"

    return save


def test_only_the_terminals_of_a_steinlib_graph_are_joined(saved):
    with pytest.warns(UserWarning, match="edges are ignored"):
        assert read_terminals(saved(WHEEL)).tolist() == [[0, 0], [5, 0], [0, 9]]


@pytest.mark.filterwarnings("ignore:The file describes a graph")
@pytest.mark.parametrize(
    ("text", "words"),
    [
        (WHEEL.replace("T 4", "T 5"), "terminal in line 11 is not a node"),
        (WHEEL.replace("T 4\n", ""), "announces 3 terminals, but 2"),
        (
            "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_SECTION\n0 3 4\n3 0 5\n4 5 0\nEOF",
            "distances, not coordinates",
        ),
        (geojson({"type": "LineString", "coordinates": NORTH}), "GeoJSON holds a LineString"),
        (geojson(None), "no geometry"),
        (geojson({"type": "Point", "coordinates": [1]}), "GeoJSON holds no points"),
        (geojson({"type": "Point", "coordinates": [1, 2]})[:-9], "not valid GeoJSON"),
    ],
)
def test_what_holds_no_sound_terminals_is_refused_by_name(saved, text, words):
    with pytest.raises(ValueError, match=words):
        read_terminals(saved(text))


@pytest.mark.parametrize("metric", ["ATT", "MAN_2D", "MAX_2D"])
def test_another_metric_gets_a_warning(saved, metric):
    with pytest.warns(UserWarning, match=metric):
        assert read_terminals(saved(tsplib(metric, NORTH))).tolist() == [*map(list, NORTH)]


@pytest.mark.parametrize(
    "text",
    [
        tsplib("EUC_2D", NORTH),
        "x,y\n0,70\n3,72\n",
        "plate_x,plate_y\n0,70\n3,72\n",
        geojson({"type": "MultiPoint", "coordinates": NORTH}, crs={"properties": {"name": "EPSG:3857"}}),
    ],
)
def test_plane_points_get_none(saved, text):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert read_terminals(saved(text))[0].tolist() == [0, 70]


@pytest.mark.compiled
@pytest.mark.parametrize(
    "text",
    [
        tsplib("GEO", [(y, x) for x, y in NORTH]),
        "name,Latitude,Longitude\n" + "".join(f"p,{y},{x}\n" for x, y in NORTH),
        geojson(*({"type": "Point", "coordinates": [x, y, 12.5]} for x, y in NORTH)),
    ],
    ids=["tsplib", "table", "geojson"],
)
def test_degrees_get_a_warning_and_can_be_projected(saved, text, capsys):
    assert "use --project" in main(capsys, "steiner", saved(text)).err
    with pytest.warns(UserWarning, match="use project=True"):
        read_terminals(saved(text))

    output = main(capsys, "steiner", saved(text), "--project", "--json")
    tree = json.loads(output.out)

    points = [*NORTH, *tree["steiner_points"]]
    assert (round(tree["length"]), round(tree["mst_length"]), tree["unit"], output.err) == (
        410,
        440,
        "km",
        "",
    )
    assert sum(haversine(points[a], points[b]) for a, b in tree["edges"]) == pytest.approx(
        tree["length"], 1e-4
    )


@pytest.mark.parametrize(
    "header", ["decimalLatitude,decimalLongitude", "lat1,lon1", "startLat,startLng", "latitud,longitud"]
)
def test_the_latitude_is_found_under_any_usual_header(saved, header):
    a, b = read_terminals(saved(f"{header}\n60,10\n60,12\n"), project=True)
    assert math.dist(a, b) == pytest.approx(haversine((10, 60), (12, 60)))


def test_tsplibs_geo_has_minutes_after_the_point(saved):
    a, b = read_terminals(saved(tsplib("GEO", [(-0.30, 0), (0.30, 0)])), project=True)
    assert math.dist(a, b) == pytest.approx(6371.0088 * math.pi / 180)


def test_a_projection_has_limits(saved):
    for text, words in (
        ("lon,lat\n0,0\n30,0\n", "1,668 km from their centre, past the limit of 1,500 km"),
        ("0,0\n3,95\n", "point 2 is not in degrees"),
        (tsplib("EUC_2D", NORTH), "EUC_2D, not degrees"),
    ):
        with pytest.raises(ValueError, match=words):
            read_terminals(saved(text), project=True)


@given(st.floats(-180, 180), st.floats(-90, 90), st.integers(0, 99))
def test_anywhere_on_earth_the_map_keeps_lengths_to_a_hundredth(longitude, latitude, seed):
    kilometres = np.random.default_rng(seed).uniform(-800, 800, (6, 2))
    degrees = Projection.around(np.array([[longitude, latitude]])).to_degrees(kilometres)
    projection = Projection.around(degrees)
    flat = projection.to_kilometres(degrees)

    for i in range(5):
        assert 1 - 1e-9 <= math.dist(flat[i], flat[i + 1]) / haversine(degrees[i], degrees[i + 1]) < 1.01
        assert haversine(projection.to_degrees(flat)[i], degrees[i]) < 1e-6


@pytest.mark.compiled
def test_points_come_through_a_pipe(memetica):
    assert (
        json.loads(memetica("steiner", "/dev/stdin", "--json", input="x,y\n0,0\n3,4\n").stdout)["length"] == 5
    )
