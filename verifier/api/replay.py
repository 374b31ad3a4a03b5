"""``replay``. A report is data: only encodings that the caller names are ever loaded from files."""

import os
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from verifier.formats.source import ReadOptions, open_source
from verifier.inputs import catalogue
from verifier.inputs.catalogue import EncodingLike
from verifier.inputs.request import require_positive
from verifier.inputs.user_files import file_in
from verifier.model.case import Case, Heuristic
from verifier.model.encoding import Definition
from verifier.model.errors import InputError, LimitError
from verifier.model.problem import instance_from_json, problem_name
from verifier.model.values import Json
from verifier.problems import BY_NAME
from verifier.render.report import SCHEMA, Report
from verifier.render.wording.replay import replay_document
from verifier.replays.certificates import MAX_CODES, RejectedError, Replay
from verifier.replays.results import Replayed


def replay(
    report: str | os.PathLike[str] | Report[Any] | dict[str, Any],
    *encodings: EncodingLike,
    problem: str | type | None = None,
    heuristic: str | Callable[[Any, Any], Any] | None = None,
    max_codes: int | None = None,
) -> Report[Replayed]:
    """Confirm each counterexample of a report from the definitions alone."""
    from verifier.formats.jsonfile import parse_json

    require_positive(max_codes=max_codes)
    name, files = "the report", catalogue.files_in(*encodings, problem, heuristic)
    if isinstance(report, Report | dict):
        data = report.to_json() if isinstance(report, Report) else report
    else:
        source = open_source(report, ReadOptions())
        name, data, files = source.name, parse_json(source), [*files, os.fspath(report)]
    own = {found.name: found for address in encodings for found in catalogue.definitions(address)}
    chosen, choose, results = catalogue.problem(problem), catalogue.heuristic(heuristic), []
    for result in _results(name, data):
        replays: dict[int, Replay] = {}
        for claim, instance, witness in _certificates(name, result):
            if id(instance) not in replays:
                case = _case(result, instance, own, chosen, choose)
                replays[id(instance)] = Replay(case, max_codes or MAX_CODES)
            outcome = _outcome(replays[id(instance)], claim, witness)
            results.append(Replayed(result["encoding"], result.get("n"), claim, *outcome))
    outcomes = {result.outcome for result in results}
    status = 1 if "rejected" in outcomes else 3 * ("undecided" in outcomes)
    document = partial(replay_document, name, results)
    return Report("replay", tuple(results), status, None, document, _inputs=files)


def _results(name: str, data: Json) -> list[dict[str, Json]]:
    if not isinstance(data, dict) or not isinstance(data.get("results"), list):
        raise InputError(f"{name} is not a JSON report: it has no list of results")
    if data.get("schema") != SCHEMA:
        raise InputError(
            f"{name} has schema {data.get('schema')!r}; this version reads schema {SCHEMA}"
        )
    for result in data["results"]:
        if not (isinstance(result, dict) and _names_its_subject(result)):
            raise InputError(f"{name} has a result without a valid encoding, variant or problem")
    return list(data["results"])


def _names_its_subject(result: dict[str, Json]) -> bool:
    optional = (result.get(key) or "" for key in ("variant", "heuristic", "problem"))
    return all(isinstance(text, str) for text in (result.get("encoding"), *optional))


def _certificates(name: str, result: dict[str, Json]) -> Iterator[tuple[str, Json, Json]]:
    verdicts, facts = result.get("properties"), result.get("facts", {})
    if not (isinstance(verdicts, dict) and isinstance(facts, dict)) or not all(
        isinstance(verdict, dict) and type(verdict.get("holds", 0)) in (bool, type(None))
        for verdict in verdicts.values()
    ):
        raise InputError(
            f"{name} holds no verdicts; replay reads the JSON of check, search, prove and audit"
        )
    for claim, verdict in verdicts.items():
        if verdict["holds"] is False:
            yield (
                claim,
                verdict.get("instance") or result.get("instance"),
                verdict.get("counterexample"),
            )
    yield from ((claim, result.get("instance"), witness) for claim, witness in facts.items())


def _case(
    result: dict[str, Json],
    instance: Json,
    own: dict[str, Definition],
    problem: type | None,
    heuristic: Heuristic | None,
) -> Case:
    name = result["encoding"]
    if name not in own and name not in catalogue.bundled_names():
        raise InputError(
            f"the report is about {name!r}, which is not bundled; name its file: replay "
            "REPORT.json FILE.py"
        )
    definition, stated = own.get(name) or catalogue.definition(name), result.get("problem")
    known: Sequence[type] = [*filter(None, (problem, definition.problem)), *BY_NAME.values()]
    kind = definition.problem or next(
        (kind for kind in known if problem_name(kind) == stated), None
    )
    if kind is None:
        raise InputError(
            f"the report is about the problem {stated!r}; name it: --problem FILE.py:CLASS"
        )
    if not (used := result.get("heuristic")):
        heuristic = None
    elif not file_in(used):
        heuristic = Heuristic(used)
    elif not (heuristic and heuristic.choose):
        raise InputError(
            f"the report used the heuristic {used!r}; name its file: --heuristic FILE.py:NAME"
        )
    return Case(definition, instance_from_json(kind, instance), result.get("variant"), heuristic)


def _outcome(replayer: Replay, claim: str, witness: Json) -> tuple[str, str]:
    try:
        replayer.confirm(claim, witness)
    except RejectedError as error:
        return "rejected", str(error)
    except LimitError as error:
        return "undecided", str(error)
    return "confirmed", ""
