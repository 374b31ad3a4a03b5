"""What the verifier asks of a problem: any class whose objects are instances.

``solutions()`` and ``cost(solution)`` are required. The functions here read the optional parts
and supply their defaults, so that nothing has to be subclassed.
"""

import dataclasses
import numbers
from collections.abc import Callable, Mapping, Set, Sized
from fractions import Fraction
from random import Random
from typing import Any, TypeAlias

from verifier.model.costs import cost_to_json, parse_number
from verifier.model.errors import InputError, users_code
from verifier.model.values import Json, compact, in_order, some
from verifier.operators.two_way import TwoWayRandom

Instance: TypeAlias = Any


def hook(owner: object, name: str) -> Callable[..., Any] | None:
    """An optional method of a problem or an instance."""
    found = getattr(owner, name, None)
    return found if callable(found) else None


def problem_name(problem: type) -> str:
    return str(getattr(problem, "problem_name", problem.__name__))


def size_of(instance: Instance) -> int:
    """``n``, by default the length of the first field."""
    if hasattr(instance, "n"):
        return int(instance.n)
    first = next(iter(_fields(instance).values()), None)
    if not isinstance(first, Sized):
        raise InputError(f"{type(instance).__name__} needs an attribute n, its size")
    return len(first)


def random_instance(problem: type, n: int, rng: Random) -> Instance:
    with users_code(lambda: f"drawing an instance of size {n}"):
        if draw := hook(problem, "random"):
            return draw(n, TwoWayRandom(rng))
        if template := hook(problem, "template"):
            return template(n, lambda: rng.randint(1, 100))
    raise InputError(
        f"{problem.__name__} has no random instances: give --instance FILE, "
        "or add a class method random(n, rng) or template(n, number)"
    )


def seeded_instance(problem: type, n: int, seed: int, index: int = 0) -> Instance:
    """Depends on these arguments alone, so a range of sizes repeats the single runs."""
    return random_instance(problem, n, Random(f"{seed}/{n}/{index}"))


def first_items(instance: Instance, n: int) -> Instance:
    size = size_of(instance)
    if n > size:
        raise InputError(f"--n {n} asks for more items than the instance has ({size})")
    if n == size:
        return instance
    if first := hook(instance, "first"):
        return with_roles(first(n), roles_of(instance))
    raise InputError(f"--n cannot shorten a {type(instance).__name__}: it has no method first(n)")


def roles_of(instance: Instance) -> str | None:
    """How the columns of its file were read, if the instance comes from a table."""
    return getattr(instance, "_column_roles", None)


def with_roles(instance: Instance, roles: str | None) -> Instance:
    """The roles are no field, so they change neither equality nor JSON."""
    if roles:
        object.__setattr__(instance, "_column_roles", roles)
    return instance


def describe(instance: Instance) -> str:
    if own := hook(instance, "describe"):
        return str(own())
    data = compact(instance_to_json(instance))
    return data if len(data) < 300 else data[:297] + "..."


def instance_to_json(instance: Instance) -> Json:
    if isinstance(instance, dict | list):  # given as JSON already
        return _stored(instance)
    if own := hook(instance, "to_json"):
        return own()
    return {name: _stored(value) for name, value in _fields(instance).items()}


def instance_from_json(problem: type, data: Json) -> Instance:
    name = problem_name(problem)
    if not isinstance(data, dict):
        raise InputError(f"a JSON instance of {name} is an object, in braces")
    with users_code(lambda: f"reading an instance of {name} from JSON"):
        if own := hook(problem, "from_json"):
            return own(data)
        return problem(**{key: _restored(value) for key, value in data.items()})


def require_keys(data: Mapping[str, Json], name: str, needed: str, optional: str = "") -> None:
    """A misspelt key is an error, because ignoring it would change the instance silently."""
    missing = [key for key in needed.split() if key not in data]
    extra = [key for key in data if key not in f"{needed} {optional}".split()]
    if missing:
        found = some(map(repr, data), len(data)) or "no keys"
        raise InputError(f"an instance of {name} needs the key {missing[0]!r}; found {found}")
    if extra:
        allowed = ", ".join(f"{needed} {optional}".split())
        raise InputError(f"an instance of {name} has no key {extra[0]!r}; its keys are {allowed}")


def _fields(instance: Instance) -> dict[str, Any]:
    if dataclasses.is_dataclass(instance):
        return {f.name: getattr(instance, f.name) for f in dataclasses.fields(instance) if f.init}
    return dict(instance._asdict() if hasattr(instance, "_asdict") else vars(instance))


def _stored(value: Any) -> Json:
    """Tags keep what JSON would lose, so that a report's instance is the one that was checked."""
    if value is None or isinstance(value, bool | str) or hasattr(value, "is_number"):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Fraction):
        return {"$fraction": str(cost_to_json(value))}
    if isinstance(value, float):
        return {"$float": repr(float(value))}
    if isinstance(value, tuple | list | range):
        return [_stored(item) for item in value]
    if isinstance(value, Set):
        return {"$set": [_stored(item) for item in in_order(value)]}
    if isinstance(value, Mapping):
        return {"$pairs": [_stored(pair) for pair in value.items()]}
    raise InputError(f"cannot store a {type(value).__name__} as JSON: add to_json and from_json")


def _restored(data: Json) -> Any:
    match data:
        case list():
            return tuple(map(_restored, data))
        case {"$fraction": str(text)}:
            return Fraction(parse_number(text))
        case {"$float": str(text)}:
            return float(text)
        case {"$set": list(items)}:
            return frozenset(map(_restored, items))
        case {"$pairs": list(pairs)}:
            return dict(map(_restored, pairs))
        case dict():
            return {key: _restored(value) for key, value in data.items()}
    return data
