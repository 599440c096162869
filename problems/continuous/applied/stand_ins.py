"""The generator behind the stand-ins for instances of Houck et al. (1997) that were never published."""

from collections.abc import Iterator


def minimal_standard(seed: int) -> Iterator[int]:
    """Park and Miller's generator, which any language can repeat in a line."""
    while True:
        seed = 48271 * seed % 2147483647
        yield seed
