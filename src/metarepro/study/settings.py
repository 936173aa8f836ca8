"""The workflow's settings: config/config.yaml, and what `--config` changes in it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, PositiveFloat, field_validator, model_validator

from metarepro.core.errors import InputError
from metarepro.formats.yaml_files import read_yaml
from metarepro.study.schema import Many, Section, checked

SETTINGS_FILE = Path("config/config.yaml")
Scale = Literal["paper", "quick"]


class EnergySettings(Section):
    watts_per_core: PositiveFloat = 10.0
    kg_co2_per_kwh: Annotated[float, Field(ge=0)] = 0.25319
    measure: bool = False
    counters: str = "/sys/class/powercap/intel-rapl/subsystem"


class FigureSettings(Section):
    column_width_mm: Annotated[float, Field(ge=40, le=500)] = 90
    page_width_mm: Annotated[float, Field(ge=100, le=500)] = 190
    font: str = "DejaVu Sans"
    font_size: Annotated[float, Field(ge=4, le=20)] = 7
    formats: Many[Literal["pdf", "png", "svg", "tiff", "eps"]] = Field(default=["pdf", "png"], min_length=1)
    dpi: Annotated[int, Field(ge=50, le=1200)] = 300


class Settings(Section):
    studies: Annotated[list[str], Field(min_length=1)]
    scale: Scale = "paper"
    results: Literal["computed", "archived"] = "computed"
    recordings: Annotated[str, Field(min_length=1)] = "simulated"
    timeout: Annotated[float, Field(gt=0, le=1e8)] | None = None  # seconds, for each job
    energy: EnergySettings = EnergySettings()
    figures: FigureSettings = FigureSettings()

    @field_validator("studies", mode="before")
    @classmethod
    def _split(cls, value: Any) -> Any:
        names = value if isinstance(value, list) else str(value).split(",")
        return list(dict.fromkeys(filter(None, (str(name).strip() for name in names))))

    @model_validator(mode="after")
    def _archive_is_at_paper_scale(self) -> Self:
        if self.results == "archived" and self.scale != "paper":
            raise InputError("The archive is at paper scale. Leave out either scale or results.")
        return self


def load_settings(root: Path, changes: Mapping[str, Any]) -> Settings:
    document = read_yaml(root / SETTINGS_FILE)
    for key, value in changes.items():
        both_sections = isinstance(value, dict) and isinstance(document.get(key), dict)
        document[key] = document[key] | value if both_sections else value
    return checked(Settings, document, f"{SETTINGS_FILE} or --config" if changes else SETTINGS_FILE)


def changed_settings(root: Path, settings: Settings) -> dict[str, Any]:
    """What `--config` has to say, beside the studies, for tables and figures to be made with `settings`."""
    defaults, document = Settings(studies=settings.studies).model_dump(), read_yaml(root / SETTINGS_FILE)
    changes = {}
    for key, value in settings.model_dump(exclude={"studies", "timeout"}).items():
        if isinstance(value, dict):
            usual = defaults[key] | (document.get(key) or {})
            if own := {name: each for name, each in value.items() if each != usual[name]}:
                changes[key] = own
        elif value != document.get(key, defaults[key]):
            changes[key] = value
    return changes
