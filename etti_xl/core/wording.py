"""Small helpers for the sentences that users read."""

from collections.abc import Sequence


def listed(labels: Sequence[str], most: int = 4) -> str:
    """Words joined for a sentence, cut short when there are many."""
    if len(labels) > most:
        return f"{', '.join(labels[: most - 1])} and {len(labels) - most + 1:,} more"
    return " and ".join(filter(None, [", ".join(labels[:-1]), labels[-1]]))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."
