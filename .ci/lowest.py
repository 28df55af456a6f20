"""Print the lowest version of each dependency that pyproject.toml allows, as pins for pip."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))[
    "project"
]
for dependency in project["dependencies"]:
    name, version = re.findall(r"^([\w-]+)>=([0-9.]+)", dependency)[0]
    print(f"{name}=={version}")
