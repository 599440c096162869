"""Points on the Earth: GeoJSON, TSPLIB's degrees and minutes, and a projection into kilometres."""

import json
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...common.kernels.compiled import Matrix

EARTH_RADIUS = 6371.0088  # km, the mean
MAX_REACH = 1500  # km from the centre; there the projection stretches a length by 0.93% at most


@dataclass(frozen=True, eq=False)
class Projection:
    """The azimuthal equidistant projection of a sphere, about the centre of some points."""

    axes: Matrix  # the unit vectors east, north and up at the centre

    @classmethod
    def around(cls, degrees: Matrix) -> "Projection":
        """`degrees` has rows of (longitude, latitude)."""
        if (bad := np.flatnonzero(~are_degrees(degrees))).size:
            longitude, latitude = degrees[bad[0]]
            raise ValueError(
                f"point {bad[0] + 1} is not in degrees: longitude {longitude:g}, latitude {latitude:g}"
            )
        directions = _directions(degrees)
        centre = (directions.min(axis=0) + directions.max(axis=0)) / 2
        longitude, latitude = np.arctan2(centre[1], centre[0]), np.arctan2(centre[2], np.hypot(*centre[:2]))
        [up], east = (
            _directions(np.degrees([[longitude, latitude]])),
            [-np.sin(longitude), np.cos(longitude), 0],
        )
        reach = EARTH_RADIUS * np.arccos(np.clip((directions @ up).min(), -1, 1))
        if reach > MAX_REACH:
            raise ValueError(
                f"the points lie up to {reach:,.0f} km from their centre, past the limit of {MAX_REACH:,} km within "
                "which a flat map keeps lengths to 1%"
            )
        return cls(np.array([east, np.cross(up, east), up]))

    def to_kilometres(self, degrees: Matrix) -> Matrix:
        local = _directions(degrees) @ self.axes.T
        angles = np.arctan2(np.hypot(local[:, 0], local[:, 1]), local[:, 2])
        kilometres: Matrix = EARTH_RADIUS * local[:, :2] / np.sinc(angles / np.pi)[:, None]
        return kilometres

    def to_degrees(self, kilometres: Matrix) -> Matrix:
        angles = np.hypot(*kilometres.T) / EARTH_RADIUS
        across = kilometres / EARTH_RADIUS * np.sinc(angles / np.pi)[:, None]
        x, y, z = (np.column_stack([across, np.cos(angles)]) @ self.axes).T
        degrees: Matrix = np.degrees(np.column_stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]))
        return degrees


def are_degrees(points: Matrix) -> Any:
    """For each row, whether it can be a longitude and a latitude."""
    return (np.abs(points) <= (360, 90)).all(axis=1)


def from_degrees_and_minutes(points: Matrix) -> Matrix:
    """TSPLIB's GEO writes 38°24′ as 38.24."""
    whole = np.trunc(points)
    degrees: Matrix = whole + (points - whole) * 100 / 60
    return degrees


def parse_geojson(text: str) -> tuple[Matrix, bool]:
    """The points of a document, without any altitudes; and whether they may be degrees, as the standard has it."""
    try:
        document = json.loads(text)
        positions = list(_positions(document))
        points = np.array(
            [position[:2] for position in positions if position is not _NOWHERE], dtype=np.float64
        )
    except json.JSONDecodeError as error:
        raise ValueError(f"this is not valid GeoJSON: {error}") from None
    except _ShapeError:
        raise
    except (TypeError, KeyError, ValueError, RecursionError):
        raise ValueError("this is not GeoJSON whose points each have two numbers as coordinates") from None
    if points.shape[1:] != (2,):
        raise ValueError("this GeoJSON holds no points with two coordinates")
    system = json.dumps(document.get("crs") or "CRS84")  # the standard of 2008 allowed others
    if skipped := len(positions) - len(points):
        warnings.warn(
            f"Of this GeoJSON's features, those with no geometry were left out: {skipped}.", stacklevel=2
        )
    is_known = any(name in system for name in ("CRS84", "4326", "4269", "4258"))
    return points, is_known or bool(are_degrees(points).all())  # there are hundreds of geographic systems


_NOWHERE = object()


class _ShapeError(ValueError):
    pass


def _positions(item: Any) -> Iterator[Any]:
    if item is None:
        yield _NOWHERE
        return
    match str(item["type"]).strip().casefold():
        case "point":
            yield item["coordinates"]
        case "multipoint":
            yield from item["coordinates"]
        case "feature":
            yield from _positions(item["geometry"])
        case "featurecollection" | "geometrycollection":
            for member in item["features"] if "features" in item else item["geometries"]:
                yield from _positions(member)
        case _:
            raise _ShapeError(
                f"this GeoJSON holds a {item['type']}; only a Point or a MultiPoint gives terminals"
            )


def _directions(degrees: Matrix) -> Matrix:
    longitude, latitude = np.radians(degrees).T
    return np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )
