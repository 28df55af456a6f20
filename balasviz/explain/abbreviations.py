"""Short labels for long names, so that names do not cost a picture its columns."""

import re
from collections import Counter

_KEPT = 5  # characters: such a name is short already
_ROOM = 36  # characters, for all the names side by side
_LONGEST = 10


def abbreviated(names: list[str]) -> list[str]:
    """solar_roof_panels becomes srp, and warehouse war. No two labels are the same."""
    if sum(map(len, names)) <= _ROOM and max(map(len, names), default=0) <= _LONGEST:
        return names
    labels = [name if len(name) <= _KEPT else _initials(name) for name in names]
    uses = Counter(labels)
    taken = {label for name, label in zip(names, labels, strict=True) if uses[label] == 1 or label == name}
    for k, (name, label) in enumerate(zip(names, labels, strict=True)):
        if uses[label] > 1 and label != name:
            number = 1
            while f"{label[:3]}{number}" in taken:
                number += 1
            labels[k] = f"{label[:3]}{number}"
            taken.add(labels[k])
    return labels


def _initials(name: str) -> str:
    parts = re.findall(r"[0-9]+|[A-Z]?[^\W\d_A-Z]+|[A-Z]+", name)
    if len(parts) < 2:
        return (parts[0] if parts else name)[:3]
    return "".join(part[-2:] if part.isdigit() else part[0] for part in parts)[:_KEPT]
