"""Reading LaTeX tables."""

import re

_STACK = re.compile(r"\\begin\{tabular\}\[[tb]\]\{@\{\}[lr]@\{\}\}(.*?)\\end\{tabular\}")


def unwrapped(source):
    """With the lines of each cell joined."""
    return _STACK.sub(lambda match: match[1].replace(r"\\ ", " "), source)
