"""What the surroundings add to a wall: values, loads, assumptions and questions."""

from dataclasses import dataclass, field

from rw_bim.model.wall import Question

CONCRETE = 25e-6  # kN/m for each mm² of section
_SOIL = 21.0  # kN/m³; on the heavy side, as the project's own is not known while a model is read
ACCEPT = 'write open_question = "" for this wall'


@dataclass
class Notes:
    values: dict[str, object] = field(default_factory=dict)  # yield to the project file
    fixed: dict[str, object] = field(default_factory=dict)  # yield only to this wall's own entry
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    line_loads: list[str] = field(default_factory=list)  # as TOML, which a converted model can carry
    _above: float = 0.0

    def ask(self, words: str, *keys: str, may_help: bool = False) -> None:
        self.questions.append(Question(words, keys or ("open_question",), may_help))

    def soil_above(self, depth: float) -> None:
        """Ground above the wall's top presses on it as a surcharge does."""
        if depth > max(50, self._above):
            self._above = depth
            self.values["loads.permanent_surcharge"] = pressure = round(_SOIL * depth / 1000, 1)
            self.assumptions.append(
                f"The ground lies up to {depth:.0f} mm above its top, which adds {pressure:g} kN/m² to"
                " loads.permanent_surcharge."
            )

    def weight(self, what: str, area: float, moment: float, height: float) -> None:
        """Of concrete that the stem carries: mm² and mm³. Its moment is taken to act with the soil's."""
        load, thrust = round(CONCRETE * area, 2), round(CONCRETE * abs(moment) / height, 2)
        if load < 0.2:
            return
        self.line_loads.append(f"{{ permanent = {load} }}")
        words = f"{what} adds {load:g} kN/m to loads.line"
        if thrust >= 0.05:
            self.line_loads.append(f'{{ direction = "horizontal", permanent = {thrust} }}')
            words += f", and {thrust:g} kN/m sideways at the top for its moment"
        self.assumptions.append(f"{words}.")
