"""What users' code remembers outside an instance, and putting that back between instances.

A cache or a variable in a module, a class or a closure would carry answers from one instance into
the next. So a job on several instances notes all that the user's functions can reach by name, and
restores it after each instance.
"""

import functools
import operator
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any, Self
from weakref import WeakKeyDictionary

from verifier.model.errors import is_ours, is_users

CachedFunction = type(functools.cache(len))
_ATOMS = frozenset([int, float, str, bytes, bool, type(None)])


class _Variables:
    """Named places: the globals that the user's functions mention, or the attributes of a class."""

    def __init__(self, owner: Any, names: set[str] | None = None) -> None:
        self.owner, self.names = owner, names
        self.noted: dict[str, Any] = {}

    def now(self) -> dict[str, Any]:
        if isinstance(self.owner, CellType):
            with suppress(ValueError):  # the variable has no value yet
                return {"cell_contents": self.owner.cell_contents}
            return {}
        held = self.owner if isinstance(self.owner, dict) else vars(self.owner)
        names = held if self.names is None else self.names
        return {name: held[name] for name in names if name in held and name[:2] != "__"}

    def set(self, name: str, value: Any) -> None:
        if isinstance(self.owner, dict):
            self.owner[name] = value
        else:
            setattr(self.owner, name, value)

    def restore(self) -> None:
        now = self.now()
        for name in now.keys() - self.noted.keys():
            (operator.delitem if isinstance(self.owner, dict) else delattr)(self.owner, name)
        for name, value in self.noted.items():
            if name not in now or now[name] is not value:
                self.set(name, value)


class UserState:
    """All that can be reached from some functions and classes. Leaving ``with`` ends the job."""

    def __init__(self, *roots: object) -> None:
        self._roots = roots
        self._packages = {str(getattr(root, "__module__", "")).split(".")[0] for root in roots}
        self._modules: dict[int, _Variables] = {}
        self._variables: list[_Variables] = []
        self._containers: list[tuple[Any, list[Any]]] = []
        self._arrays: list[tuple[Any, Any]] = []
        self._caches: list[Any] = []
        self._logs: dict[int, tuple[list[Any], list[Any]]] = {}
        self._note(roots)

    def __reduce__(self) -> tuple[Any, ...]:
        return UserState, self._roots

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        """A list that only grew may be the user's log, so it gets its entries back."""
        for log, entries in self._logs.values():
            log.extend(entries)

    @contextmanager
    def fresh(self, stand_ins: Callable[[str, Any], Any] | None = None) -> Iterator[None]:
        """For the work on one instance.

        Meanwhile ``stand_ins(name, value)`` takes the place of each cached function, and of the
        built-in functions that test a type.
        """
        try:
            for variables, name, value in self._replaceable if stand_ins else ():
                variables.set(name, stand_ins(name, value))  # type: ignore[misc]
            yield
        finally:
            self._restore()

    @functools.cached_property
    def _replaceable(self) -> list[tuple[_Variables, str, Any]]:
        found: list[tuple[_Variables, str, Any]] = [
            (variables, name, value)
            for variables in self._variables
            for name, value in variables.noted.items()
            if isinstance(value, CachedFunction)
        ]
        for module in self._modules.values():
            for builtin in (type, isinstance):
                name = builtin.__name__
                if name in (module.names or ()) and name not in module.noted:
                    found.append((module, name, builtin))
        return found

    def _restore(self) -> None:
        for variables in self._variables:
            variables.restore()
        for cached in self._caches:
            cached.cache_clear()
        for array, noted in self._arrays:
            array[...] = noted
        for container, noted in self._containers:
            now = _contents(container)
            begins_alike = len(now) >= len(noted) and all(map(operator.is_, now, noted))
            if begins_alike and len(now) == len(noted):
                continue
            if begins_alike and isinstance(container, list):
                self._logs.setdefault(id(container), (container, []))[1].extend(now[len(noted) :])
            container.clear()
            if isinstance(container, dict | WeakKeyDictionary):
                for key, value in zip(noted, noted[len(noted) // 2 :]):
                    container[key] = value
            else:
                (container.update if isinstance(container, set) else container.extend)(noted)

    def _note(self, roots: Iterable[object]) -> None:
        todo, seen = list(roots), dict[int, object]()
        modules, mentioned = list[dict[str, Any]](), set[str]()
        while todo:
            while todo:
                if type(value := todo.pop()) not in _ATOMS and id(value) not in seen:
                    seen[id(value)] = value
                    todo += self._visit(value, modules, mentioned)
            # Another module reads or writes a global as ``module.name``, so all names count in all.
            for namespace in modules:
                variables = self._modules.setdefault(
                    id(namespace), _Variables(namespace, mentioned)
                )
                todo += [value for value in variables.now().values() if id(value) not in seen]
            todo = [value for value in todo if type(value) not in _ATOMS]
        self._variables += self._modules.values()
        for variables in self._variables:
            variables.noted = variables.now()

    def _visit(self, value: Any, modules: list[Any], mentioned: set[str]) -> Iterable[Any]:
        """Notes what can change in a value, and gives the values that it leads to."""
        if isinstance(value, ModuleType):
            modules += [vars(value)] * self._is_users(
                value.__name__, getattr(value, "__file__", None)
            )
        elif isinstance(value, FunctionType):
            if self._is_users(value.__module__, value.__code__.co_filename):
                modules.append(value.__globals__)
                mentioned.update(_names(value.__code__))
                held = vars(value), value.__defaults__, value.__kwdefaults__
                imported = map(sys.modules.get, value.__code__.co_names)
                return *held, *(value.__closure__ or ()), *imported
            return [getattr(value, "__wrapped__", None)]
        elif isinstance(value, CachedFunction):
            self._caches.append(value)
            return [value.__wrapped__]
        elif isinstance(value, MethodType | staticmethod | classmethod):
            return value.__func__, getattr(value, "__self__", None)
        elif isinstance(value, property):
            return [value.fget]
        elif isinstance(value, functools.partial | functools.cached_property):
            return value.func, getattr(value, "args", ()), getattr(value, "keywords", ())
        elif isinstance(value, CellType) or (
            isinstance(value, type) and self._is_users_class(value)
        ):
            self._variables.append(variables := _Variables(value))
            members = vars(value) if isinstance(value, type) else variables.now()
            return *members.values(), *getattr(value, "__bases__", ())
        elif isinstance(value, tuple | frozenset):
            return value
        elif isinstance(value, dict | list | set | WeakKeyDictionary):
            self._containers.append((value, _contents(value)))
            return self._containers[-1][1]
        elif "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].ndarray):
            if value.flags.writeable and value.size <= 2**16:  # a larger one is data, not a cache
                self._arrays.append((value, value.copy()))
        elif self._is_users_class(type(value)) or type(value).__name__ == "SimpleNamespace":
            return getattr(value, "__dict__", None), type(value)
        elif _is_model(value):  # a space or an encoding leads on to the user's functions
            return [part for part in vars(value).values() if callable(part) or _is_model(part)]
        return ()

    def _is_users_class(self, kind: type) -> bool:
        module = sys.modules.get(kind.__module__)
        if kind.__module__ in sys.builtin_module_names:
            return False
        return self._is_users(kind.__module__, getattr(module, "__file__", "<user>"))

    def _is_users(self, module: str | None, file: str | None) -> bool:
        """An installed package counts if the problem or the encoding comes from it."""
        if not file or is_ours(file):
            return False
        package = str(module).split(".")[0]
        own = package in self._packages and package not in sys.stdlib_module_names
        return own or is_users(file)


def _is_model(value: Any) -> bool:
    return type(value).__module__.startswith("verifier.model") and hasattr(value, "__dict__")


def _contents(container: Any) -> list[Any]:
    if isinstance(container, dict | WeakKeyDictionary):
        return [*container.keys(), *container.values()]
    return list(container)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)
