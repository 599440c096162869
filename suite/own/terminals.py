"""A user's file of points: a table with or without a header, GeoJSON, or the estein, SteinLib or TSPLIB format."""

import os
import re
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...analysis.reading.formats.sheet import decode, is_workbook, read_bytes, read_sheet
from ...analysis.reading.formats.text import naming_the_file
from ...analysis.words import option
from ...common.kernels.compiled import Matrix
from ...problems.steiner import as_terminals, parse_estein, parse_stp, parse_tsplib
from ...problems.steiner.degrees import Projection, are_degrees, from_degrees_and_minutes, parse_geojson
from ...problems.steiner.formats import tsplib_metric
from .point_tables import read_point_table

_STP = re.compile(r"(?im)^\s*(33D32945|section\s+(graph|coordinates))")
_ESTEIN = re.compile(
    r"(?:.{0,3000}?^\s*-{3,}\s*$)?\s*\d+[ \t]*\n\s*\d+[ \t]*(\n|\Z)", re.MULTILINE | re.DOTALL
)
_GEOJSON = re.compile(r'\s*\{\s*"')
_SOLOMON = re.compile(r"(?im)^ *CUST(OMER)? NO\.? +XCOORD\.? +YCOORD.*")
_TSPLIB = re.compile(r"NODE_COORD_SECTION|^\s*EDGE_WEIGHT_(TYPE|SECTION)", re.MULTILINE)
# Kinds of coordinates, besides those that TSPLIB names.
_UNSTATED, _DEGREES, _PROJECTED = "unstated", "degrees", "those of a map projection"


def read_terminals(
    file: str | os.PathLike[str],
    instance: int | None = None,
    *,
    project: bool = False,
    decimal: str | None = None,
    sheet: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    columns: Sequence[str] | None = None,
) -> Matrix:
    """The points in a file, one row (x, y) for each.

    Args:
        file: A table of x and y, GeoJSON, or the format of OR-Library, SteinLib, TSPLIB or Solomon.
        instance: Which one, from 1, where the file holds several.
        project: Take the points as degrees, and give them in kilometres on a flat map about their centre. They must
            lie within 1,500 km of it. A table without such headers has the longitude first.
        decimal: The decimal mark, "." or ",", if the file leaves it open.
        sheet: The sheet of a workbook.
        delimiter: The character between cells, if the file leaves it open.
        encoding: A legacy code page, such as "cp1251".
        columns: Those of x and y in a table, by their headers or their numbers from 1.

    Examples:
        >>> _ = Path("points.csv").write_text("x,y\\n0,0\\n3,4\\n")
        >>> read_terminals("points.csv").tolist()
        [[0.0, 0.0], [3.0, 4.0]]
    """
    options = {"decimal": decimal, "sheet": sheet, "delimiter": delimiter, "encoding": encoding}
    return read_map(Path(file), instance, project, most=None, columns=columns, **options)[0]


def read_map(
    path: Path,
    instance: int | None,
    project: bool,
    decimal: str | None = None,
    most: int | None = None,
    columns: Sequence[str] | None = None,
    **options: Any,
) -> tuple[Matrix, Projection | None]:
    """As `read_terminals`, and with the projection. A table of more than `most` points is refused early."""
    with naming_the_file(path):
        instances, kind = _read(path, decimal, most, columns, options)
        if instance is None and len(instances) > 1:
            raise ValueError(
                f"it holds {len(instances)} instances; choose one with {option('instance')}, from 1"
            )
        if instance is not None and not 1 <= instance <= len(instances):
            raise ValueError(f"there is no instance {instance}; they run from 1 to {len(instances)}")
        points = as_terminals(instances[(instance or 1) - 1])
        if project:
            degrees = _as_degrees(points, kind)
            projection = Projection.around(degrees)
            return projection.to_kilometres(degrees), projection
    if kind in ("GEO", "GEOM") or (kind == _DEGREES and are_degrees(points).all()):
        warnings.warn(
            f"{path} holds degrees of latitude and longitude. They are taken as points in a plane, so the tree is not "
            f"the shortest on the ground. For that, with lengths in kilometres, use {option('project', True)}.",
            stacklevel=3,
        )
    elif kind not in (_UNSTATED, _DEGREES, _PROJECTED, "EUC_2D", "CEIL_2D"):
        warnings.warn(
            f"{path} measures distances by the rule {kind} (its EDGE_WEIGHT_TYPE). Lengths here are plain Euclidean "
            "ones, and cannot be compared with those.",
            stacklevel=3,
        )
    return points, None


def _read(
    path: Path, decimal: str | None, most: int | None, columns: Sequence[str] | None, options: dict[str, Any]
) -> tuple[list[Matrix], str]:
    """The instances, and the kind of their coordinates."""
    data = read_bytes(path)
    text = "" if is_workbook(data) else decode(data, options.get("encoding"))[0]
    if _GEOJSON.match(text):
        points, in_degrees = parse_geojson(text)
        return [points], _DEGREES if in_degrees else _PROJECTED
    if _STP.search(text[:5000]) or (path.suffix.lower() == ".stp" and text.strip()):
        return parse_stp(text), _UNSTATED
    if _ESTEIN.match(text):
        return parse_estein(text), _UNSTATED
    if _TSPLIB.search(text[:5000]):
        return [parse_tsplib(text)], tsplib_metric(text)
    if solomon := _SOLOMON.search(
        text[:5000]
    ):  # its headers have spaces, and a table of vehicles precedes them
        data = (
            "\n" * text.count("\n", 0, solomon.start())
            + "no x y demand ready due service"
            + text[solomon.end() :]
        ).encode()
        options = {"delimiter": " "}
    points, in_degrees = read_point_table(read_sheet(path, data=data, **options), decimal, most, columns)
    return [points], _DEGREES if in_degrees else _UNSTATED


def _as_degrees(points: Matrix, kind: str) -> Matrix:
    """Rows of (longitude, latitude). TSPLIB puts the latitude first."""
    if kind in ("GEO", "GEOM"):
        return (from_degrees_and_minutes(points) if kind == "GEO" else points)[:, ::-1]
    if kind not in (_DEGREES, _UNSTATED):
        raise ValueError(f"its coordinates are {kind}, not degrees, so they cannot be projected")
    return points
