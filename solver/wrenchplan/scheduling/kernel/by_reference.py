"""Lets compiled functions hand a named tuple of arrays on as one pointer.

numba would spread it over seven arguments for each array, which makes calls slow to compile and to run.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

T = TypeVar("T", bound=type)


class _Reference(types.Type):  # type: ignore[misc]
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target})")

    @property
    def mangling_args(self) -> tuple[str, tuple[()]]:
        return self.target.instance_class.__name__, ()


def by_reference(named_tuple: T) -> T:
    def type_of(value: Any, context: Any) -> _Reference:
        return _Reference(types.BaseTuple.from_types([typeof_impl(field, context) for field in value], named_tuple))

    typeof_impl.register(named_tuple)(type_of)
    return named_tuple


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


def _from_python(kind: _Reference, value: Any, context: Any) -> Any:
    native = context.unbox(kind.target, value)
    return NativeValue(cgutils.alloca_once_value(context.builder, native.value), native.is_error, native.cleanup)


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        return kind.target[kind.target.fields.index(name)] if name in kind.target.fields else None


def _load_field(context: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name)))
    field.set_metadata("invariant.load", builder.module.add_metadata([]))  # so that loops need not read it again
    return impl_ret_borrowed(context, builder, kind.target[kind.target.fields.index(name)], field)


register_model(_Reference)(_Pointer)
unbox(_Reference)(_from_python)
infer_getattr(_Fields)
lower_getattr_generic(_Reference)(_load_field)
