"""The benchmark's rows: as they are judged, and as the manual shows them."""

from dataclasses import dataclass


@dataclass
class Row:
    measure: str
    figures: str
    result: float
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "x"

    def plain(self) -> str:
        shown = f"{self.result:,.0f}" if self.result >= 100 else f"{self.result:.3g}"
        return f"| {self.measure} | {self.figures} | **{shown}{self.unit}** |"

    def judged(self) -> str:
        if self.at_least is not None:
            target, met = f"at least {self.at_least:,g}", self.result >= self.at_least
        elif self.at_most is not None:
            target, met = f"at most {self.at_most:,g}", self.result <= self.at_most
        else:
            return f"{self.plain()} | |"
        return f"{self.plain()} {target}{self.unit} | {'met' if met else 'MISSED'} |"


def header(*columns: str) -> str:
    return f"| {' | '.join(columns)} |\n|{' --- |' * len(columns)}"


def clock(*seconds: float) -> str:
    return "; ".join(f"{s:.3g} s" if s >= 0.9995 else f"{s * 1000:.3g} ms" for s in seconds)
