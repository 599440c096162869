"""JSON as a grid: a row for each record, with a column for each field and for each level of keys above it."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ..vocabulary import role_of
from .limits import MAX_CELLS, check_limit


def is_json(text: str) -> bool:
    return re.match(r'\s*(?:\[\s*\{|\{\s*")', text) is not None


def read_json(text: str) -> list[list[str]]:
    """The header and the rows. The text may also be JSON Lines."""
    check_limit(text.count(","), MAX_CELLS, "cells")
    decoder, documents = json.JSONDecoder(parse_float=str, parse_int=str, parse_constant=str), []
    try:
        start = len(text) - len(text.lstrip())
        while start < len(text):
            document, end = decoder.raw_decode(text, start)
            documents.append(document)
            start = match.start() if (match := re.compile(r"\S").search(text, end)) else len(text)
        records = list(_records(documents, {}))
    except (json.JSONDecodeError, RecursionError) as error:
        raise ValueError(f"this JSON is damaged ({error})") from None
    header = list(dict.fromkeys(name for record in records for name in record))
    check_limit(len(header) * len(records), MAX_CELLS, "cells")
    return [
        header,
        *(["" if (cell := row.get(name)) is None else str(cell) for name in header] for row in records),
    ]


def _records(node: Any, above: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if isinstance(node, list):
        for item in node:
            yield from _records(item, above)
    elif not isinstance(node, dict):
        yield {**above, "value": node}
    elif columns := _columns_in(node):
        yield from (
            {**above, **dict(zip(columns, row, strict=True))} for row in zip(*columns.values(), strict=True)
        )
    elif all(isinstance(child, dict | list) for child in node.values()):
        level = f"key{1 + sum(name.startswith('key') for name in above)}"
        for key, child in node.items():
            yield from _records(child, {**above, level: key})
    elif tables := [child for child in node.values() if isinstance(child, list) and dict in map(type, child)]:
        yield from _records(tables, above | {k: v for k, v in node.items() if not isinstance(v, dict | list)})
    else:
        yield above | dict(_fields("", node))


def _columns_in(node: dict[str, Any]) -> dict[str, list[Any]]:
    """Its lists, if they have one length, and one is named as labels are."""
    lists = {
        key: each
        for key, each in node.items()
        if isinstance(each, list) and not {dict, list} & set(map(type, each))
    }
    is_labelled = any(role_of(key) in ("algorithm", "problem") for key in lists)
    return lists if is_labelled and len(lists) > 1 and len(set(map(len, lists.values()))) == 1 else {}


def _fields(name: str, node: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node, start=1):
            yield from _fields(f"{name} {key}".strip(), child)
    else:
        yield name, node
