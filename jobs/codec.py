"""Results as bytes, with no pickle: a line of JSON, then each array in `.npy` form, then the key again.

A result is a tree of dataclasses, pydantic models, tuples, dicts, arrays and plain values. The bytes name no class:
the reader says what it expects, and arrays come back as views, so a mapped file is read only where it is used.
"""

import dataclasses
import io
import json
import math
import mmap
import types
from collections.abc import Iterator
from functools import cache
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.lib import format as npy
from pydantic import BaseModel

Result = TypeVar("Result")
_ALIGNMENT = 64
_ARRAY = "$array"
_hints = cache(get_type_hints)


class Damaged(Exception):
    """The bytes are not the whole of the result that was asked for."""


def encode(key: str, result: Any) -> list[bytes | memoryview]:
    arrays: list[np.ndarray] = []
    head = json.dumps({"key": key, "result": _flatten(result, arrays), "arrays": len(arrays)}).encode()
    chunks: list[bytes | memoryview] = [head + b" " * (-(len(head) + 1) % _ALIGNMENT) + b"\n"]
    for array in arrays:
        header = io.BytesIO()
        npy.write_array_header_1_0(header, npy.header_data_from_array_1_0(array))
        chunks += [header.getvalue(), array.reshape(-1).view("u1").data, bytes(-array.nbytes % _ALIGNMENT)]
    return [*chunks, key.encode()]


def decode(key: str, content: bytes | mmap.mmap, kind: type[Result]) -> Result:
    try:
        start = content.find(b"\n") + 1
        head = json.loads(content[:start])
        if head["key"] != key or content[-len(key) :] != key.encode():
            raise ValueError("not this key")
        return _rebuild(head["result"], kind, list(_arrays(content, start, head["arrays"], len(key))))
    except (ValueError, TypeError, LookupError, SyntaxError) as error:
        raise Damaged(str(error)) from error


def _arrays(content: bytes | mmap.mmap, offset: int, count: int, trailer: int) -> Iterator[np.ndarray]:
    for _ in range(count):
        header = io.BytesIO(content[offset : offset + 1024])
        npy.read_magic(header)
        shape, _, dtype = npy.read_array_header_1_0(header)
        # frombuffer refuses object arrays, which are the ones that would need a pickle.
        array = np.frombuffer(content, dtype, math.prod(shape), offset + header.tell()).reshape(shape)
        offset += header.tell() + array.nbytes + -array.nbytes % _ALIGNMENT
        yield array
    if offset + trailer != len(content):
        raise ValueError("wrong length")


def _flatten(value: Any, arrays: list[np.ndarray]) -> Any:
    if isinstance(value, np.ndarray):
        arrays.append(np.require(value, requirements="C"))
        return {_ARRAY: len(arrays) - 1}
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    if isinstance(value, dict):
        return {name: _flatten(item, arrays) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_flatten(item, arrays) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def _rebuild(value: Any, kind: Any, arrays: list[np.ndarray]) -> Any:
    if not isinstance(value, dict | list):
        return value
    if get_origin(kind) in (Union, types.UnionType):
        kind = get_args(kind)[0]
    inner = get_args(kind) or (Any,)
    if isinstance(value, list):
        kinds = inner if len(inner) == len(value) and ... not in inner else inner[:1] * len(value)
        items = [_rebuild(item, one, arrays) for item, one in zip(value, kinds, strict=True)]
        return items if get_origin(kind) is list else tuple(items)
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return kind.model_validate(value)
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        hints = _hints(kind)
        return kind(**{name: _rebuild(item, hints[name], arrays) for name, item in value.items()})
    if isinstance(value.get(_ARRAY), int):
        return arrays[value[_ARRAY]]
    return {name: _rebuild(item, inner[-1], arrays) for name, item in value.items()}
