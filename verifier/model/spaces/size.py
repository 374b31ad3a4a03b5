"""The size of a space, known exactly or as a bound."""

import math
from dataclasses import dataclass
from typing import Literal

_MAX_BITS = 4096  # larger counts are named by their formula and never computed


@dataclass(frozen=True)
class Size:
    """How many codes there are. Listing them takes at least ``count`` steps, whatever the bound."""

    count: int
    bound: Literal["exactly", "up to", "at least"] = "exactly"
    formula: str = ""

    @staticmethod
    def power(base: int, exponent: int, filtered: bool) -> "Size":
        bound: Literal["exactly", "up to"] = "up to" if filtered else "exactly"
        if base > 1 and exponent * (base.bit_length() - 1) > _MAX_BITS:
            return Size(2**_MAX_BITS, bound, f"{base}^{_rounded(exponent)}")
        return Size(base**exponent, bound)

    def __str__(self) -> str:
        prefix = "" if self.bound == "exactly" else f"{self.bound} "
        return prefix + (self.formula or _rounded(self.count))


def _rounded(count: int) -> str:
    if count < 10**15:
        return f"{count:,}"
    exponent, fraction = divmod(math.log10(count), 1)
    return f"{10**fraction:.1f}e{exponent:.0f}"
