"""``read_instances``."""

import os
from typing import Any

from verifier.formats.source import ReadOptions, open_source
from verifier.inputs import catalogue
from verifier.inputs.supply import directed
from verifier.model.problem import Instance


def read_instances(
    path: str | os.PathLike[str], problem: str | type | None = None, **options: Any
) -> list[Instance]:
    """The instances in a file.

    The options are those of the command line, such as ``column``, ``genotype``, ``ends``,
    ``header`` and ``replicates``. ``check`` states how the columns of such an instance were read.
    """
    from verifier.formats.instances import read

    source = open_source(path, ReadOptions(**options))
    return [
        directed(found, source.options.maximize)
        for found in read(source, catalogue.problem(problem))
    ]
