"""Our own solver: ruin and recreate in small windows on one large tree."""

from .solver import RuinAndRecreate

__all__ = ["RuinAndRecreate"]
