from collections.abc import Callable
from os import PathLike
from typing import Literal, TypedDict, final, type_check_only

__all__ = ["VERSION", "Plan", "Task", "command", "project"]

VERSION: str

@type_check_only
class Proof(TypedDict):
    radius: tuple[str, str]
    claim: tuple[str, Literal["covers", "fails", "undecided"]] | None
    covered: tuple[str, str] | None
    misplaced: tuple[int, bool] | None
    outcome: Literal["proved", "refuted", "undecided"]

@type_check_only
class Facts(TypedDict):
    decimals: Proof
    floats: Proof | None
    rounding: float
    centers: bytes
    witness: tuple[float, float]
    fixed_count: int
    is_on_earth: bool
    is_constrained: bool
    is_tight: bool
    tolerance: float
    given_radius: str | None
    sizes: bytes | None
    ranges: bytes | None
    radius_needed: str | None
    count_needed: int | None
    most: str | None
    is_impossible: bool
    is_optimal: bool
    route_length: float | None
    columns: list[str]
    twins: str | None
    findings: list[str]
    is_refuted: bool

@final
class Plan:
    def summary(self) -> str: ...
    def content(self, name: str) -> bytes: ...
    def save(self, path: str | PathLike[str]) -> None: ...
    def outline(self) -> list[bytes]: ...

@final
class Task:
    def __new__(cls, request: object) -> Task: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def map_code(self) -> int | None: ...
    @property
    def is_converted(self) -> bool: ...
    def run(self, on_progress: Callable[..., object] | None) -> tuple[Plan, Facts, BaseException | None]: ...

def command(words: list[str]) -> int: ...
def project(places: bytes, system: str) -> bytes: ...
