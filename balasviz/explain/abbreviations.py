"""Short labels for long names, so that the columns of a picture stay narrow."""

import re
from collections import Counter
from itertools import count

_LABEL_LENGTH = 5  # A name of at most this many characters is never shortened.
_MOST_IN_ALL, _MOST_IN_ONE = 36, 10  # Names that keep within both these lengths are all left as they are.


def abbreviated(names: list[str]) -> list[str]:
    """Return a distinct short label for each name: "srp" for solar_roof_panels, and "war" for warehouse."""
    if sum(map(len, names)) <= _MOST_IN_ALL and max(map(len, names), default=0) <= _MOST_IN_ONE:
        return names
    labels = [name if len(name) <= _LABEL_LENGTH else _initials(name) for name in names]
    uses = Counter(labels)
    taken = {label for name, label in zip(names, labels, strict=True) if uses[label] == 1 or label == name}
    for k, (name, label) in enumerate(zip(names, labels, strict=True)):
        if uses[label] > 1 and label != name:
            numbered = (f"{label[:3]}{number}" for number in count(1))
            labels[k] = next(new for new in numbered if new not in taken)
            taken.add(labels[k])
    return labels


def _initials(name: str) -> str:
    """Return the initials of a name's words, with two digits for a number. A single word keeps three letters."""
    parts = re.findall(r"[0-9]+|[A-Z]?[^\W\d_A-Z]+|[A-Z]+", name)
    if len(parts) < 2:
        return (parts[0] if parts else name)[:3]
    return "".join(part[-2:] if part.isdigit() else part[0] for part in parts)[:_LABEL_LENGTH]
