"""Long steps tell whoever is listening how far they are."""

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")
listener: ContextVar[Callable[[Sequence[Any], str], Iterable[Any]] | None] = ContextVar("listener", default=None)


def track(items: Sequence[T], description: str) -> Iterable[T]:
    """Yields the items. Progress shows only if a listener is set, as the command line does."""
    show = listener.get()
    return show(items, description) if show else items


def announce(description: str) -> None:
    """Names a step that has nothing to count."""
    track((), description)
