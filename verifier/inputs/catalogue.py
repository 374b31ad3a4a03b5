"""Finding encodings, problems and heuristics: bundled ones by name, and users' own in files."""

import importlib
import os
import pkgutil
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from types import ModuleType
from typing import Any, TypeAlias

from verifier import encodings
from verifier.model.case import Heuristic
from verifier.model.encoding import Definition
from verifier.model.errors import InputError, unknown, users_code
from verifier.model.problem import hook
from verifier.problems import BY_NAME

EncodingLike: TypeAlias = str | os.PathLike[str] | Definition

_loaded: dict[tuple[Path, bytes], ModuleType] = {}


def bundled_names() -> list[str]:
    modules = (module.name for module in pkgutil.iter_modules(encodings.__path__))
    return sorted(name.replace("_", "-") for name in modules if not name.startswith("_"))


def bundled_module(name: str) -> ModuleType:
    return importlib.import_module(f"verifier.encodings.{name.replace('-', '_')}")


def file_in(address: object) -> str | None:
    """The Python file that ``FILE.py`` or ``FILE.py:name`` names."""
    if not isinstance(address, str | os.PathLike):
        return None
    text = os.fspath(address)
    return next((path for path in (text, text.rpartition(":")[0]) if path.endswith(".py")), None)


def files_in(*addresses: object) -> list[str]:
    return [path for address in addresses if (path := file_in(address))]


def definitions(address: EncodingLike) -> list[Definition]:
    """All that an address names: a file without ``:name`` may hold several."""
    if isinstance(address, Definition):
        return [address]
    if not isinstance(address, str | os.PathLike):
        raise InputError(f"{address!r} is no encoding; decorate its function with @encoding(...)")
    if not (path := file_in(address)):
        if address not in bundled_names():
            raise unknown("encoding", address, bundled_names())
        members = vars(bundled_module(str(address))).values()
        return [value for value in members if isinstance(value, Definition)]
    module, name = _load(path), os.fspath(address)[len(path) + 1 :]
    found = {key: value for key, value in vars(module).items() if isinstance(value, Definition)}
    own = [value for value in found.values() if value.build.__module__ == module.__name__]
    chosen = (
        [value for key, value in found.items() if name in (key, value.name)]
        if name
        else own or [*found.values()]
    )
    if not chosen and name and found:
        raise unknown(f"encoding in {path}", name, (value.name for value in found.values()))
    if not chosen:
        raise InputError(f"{path} defines no encoding; decorate a function with @encoding(...)")
    return [replace(value, address=f"{path}:{value.name}") for value in chosen]


def definition(address: EncodingLike) -> Definition:
    found = definitions(address)
    if len(found) > 1:
        raise InputError(f"choose one encoding: {' or '.join(value.address for value in found)}")
    return found[0]


def problem(address: str | type | None) -> type | None:
    if address is None or isinstance(address, type):
        return address
    if not file_in(address):
        if address not in BY_NAME:
            raise unknown("problem", address, BY_NAME)
        return BY_NAME[address]
    found: Any = _member(
        address, "problem", lambda value: isinstance(value, type) and bool(hook(value, "cost"))
    )
    with suppress(TypeError):
        found._verifier_address = address  # for the command under a counterexample
    return found  # type: ignore[no-any-return]


def heuristic(address: str | Callable[[Any, Any], Any] | None) -> Heuristic | None:
    if address is None:
        return None
    if callable(address):
        return Heuristic(f"YOUR_FILE.py:{getattr(address, '__name__', 'heuristic')}", address)
    if not file_in(address):
        return Heuristic(address)
    return Heuristic(
        address, _member(address, "heuristic", lambda value: isinstance(value, type(heuristic)))
    )


def _member(address: str, kind: str, fits: Callable[[Any], bool]) -> Any:
    path = file_in(address) or address
    module, name = _load(path), address[len(path) + 1 :]
    found = {key: value for key, value in vars(module).items() if fits(value)}
    own = [key for key, value in found.items() if value.__module__ == module.__name__]
    if not name and len(own) != 1:
        raise InputError(f"name the {kind} as {path}:NAME; the file has {', '.join(own) or 'none'}")
    if name and name not in found:
        raise unknown(f"{kind} in {path}", name, own)
    return found[name or own[0]]


def _load(path: str) -> ModuleType:
    """Run a user's file once. It may import its neighbours, and all of them travel to workers."""
    import cloudpickle

    try:
        key = Path(path).resolve(), Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if key in _loaded:
        return _loaded[key]
    try:
        program = compile(key[1], path, "exec")
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", None) or 1
        raise InputError(f"{path}, line {line}: {type(error).__name__}: {error.args[0]}") from None
    module, folder = ModuleType(f"_user_{len(_loaded)}_{key[0].stem}"), key[0].parent
    module.__file__, before = path, set(sys.modules)
    sys.modules[module.__name__] = module
    sys.path.insert(0, str(folder))
    try:
        with users_code(lambda: f"loading {path}"):
            exec(program, vars(module))
    finally:
        sys.path.remove(str(folder))
    cloudpickle.register_pickle_by_value(module)
    for name in set(sys.modules) - before:
        if "." not in name and name != "verifier" and _is_in(sys.modules[name], name, folder):
            cloudpickle.register_pickle_by_value(sys.modules[name])
    _loaded[key] = module
    return module


def _is_in(module: ModuleType, name: str, folder: Path) -> bool:
    file = getattr(module, "__file__", None)
    return bool(file) and Path(str(file)) in (folder / f"{name}.py", folder / name / "__init__.py")
