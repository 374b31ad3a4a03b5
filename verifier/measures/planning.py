"""The engine and the memory that measuring needs."""

from verifier.engines.planning import Limits
from verifier.model.case import Case
from verifier.model.errors import warn
from verifier.model.spaces.size import Size

_BYTES_PER_CODE = 80


class MeasuringLimits(Limits):
    """Ties go to the code that is listed first, so the codes of an orbit differ in their basins."""

    def _engine(self, case: Case, codes: int, repeats: int) -> str:
        engine = super()._engine(case, codes, repeats)
        if self.engine == "symmetric":
            warn("basins are counted code by code, so measure uses the compiled engine")
        return "compiled" if engine == "symmetric" else engine

    def _require_fit(self, case: Case, size: Size, engine: str) -> None:
        super()._require_fit(case, size, engine)
        self._require_room(case, size, "codes", engine, _BYTES_PER_CODE)
