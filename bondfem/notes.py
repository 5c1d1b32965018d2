"""What a calculation has to tell its reader besides the numbers."""

from dataclasses import dataclass, field
from typing import TypeVar

from bondfem.fitted import FittedFigure

_Value = TypeVar("_Value")


@dataclass
class Notes:
    defaults: list[dict[str, object]] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    fitted: list[FittedFigure] = field(default_factory=list)  # the figures on which the result rests
    _untested: dict[str, list[tuple[str, str]]] = field(default_factory=dict)  # by model: facts, with their ranges

    def choose(self, key: str, given: _Value | None, default: _Value, unit: str, source: str) -> _Value:
        """The given value, or else the default, which is then listed with its source."""
        if given is not None:
            return given
        self.default(key, default, unit, source)
        return default

    def default(self, key: str, value: object, unit: str, source: str) -> None:
        if all(entry["key"] != key for entry in self.defaults):
            self.defaults.append({"key": key, "value": value, "unit": unit, "source": source})

    def assume(self, text: str) -> None:
        if text not in self.assumptions:
            self.assumptions.append(text)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def check_range(self, name: str, value: float, low: float, high: float, unit: str, model: str) -> None:
        if not low <= value <= high:
            tested = (f"{low:g} to {high:g} {unit}" if low < high else f"only {low:g} {unit}").strip()
            self.outside(model, f"{name} is {float(f'{value:.4g}'):g} {unit}".strip(), tested)

    def outside(self, model: str, fact: str, tested: str) -> None:
        """Each model whose tested range is left gets one warning, which lists all the facts that lie outside it."""
        facts = self._untested.setdefault(model, [])
        if (fact, tested) in facts:
            return
        if facts:
            place = self.warnings.index(_range_warning(model, facts))
            facts.append((fact, tested))
            self.warnings[place] = _range_warning(model, facts)
        else:
            facts.append((fact, tested))
            self.warn(_range_warning(model, facts))

    def rely_on(self, *figures: FittedFigure) -> None:
        self.fitted += [figure for figure in figures if figure not in self.fitted]


def _range_warning(model: str, facts: list[tuple[str, str]]) -> str:
    if len(facts) == 1:
        return f"{facts[0][0]}, outside the tested range of {model}: {facts[0][1]}."
    listed = "; ".join(f"{fact[0].lower()}{fact[1:]} (tested: {tested})" for fact, tested in facts)
    return f"The case lies outside the tested range of {model}: {listed}."
