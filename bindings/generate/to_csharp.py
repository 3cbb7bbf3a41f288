"""The header as C# declarations."""

from collections.abc import Iterator
from html import escape

from header import Function, Header, Variable

SCALARS = {"int32_t": "int", "uint32_t": "uint", "size_t": "UIntPtr", "char": "byte", "void": "byte"}
# C does not tell a pointer to one value from an array, but the header's names do.
SINGLE_INPUTS = {"options", "data"}
ARRAY_OUTPUTS = {"points", "parameters", "stations", "contacts", "radii_used", "text", "curves"}
# These take a count, and yet give one value.
SUMMARIES = {"spiral_curve_unevenness"}


def plain(variable: Variable) -> str:
    return SCALARS.get(variable.base, variable.base.removeprefix("Spiral"))


def name_of(variable: Variable) -> str:
    return "result" if variable.name == "out" else variable.name


def argument(header: Header, function: Function, variable: Variable) -> str:
    kind, is_handle = plain(variable), variable.base in header.handles
    has_count = any(own.name == "count" for own in function.arguments) and function.name not in SUMMARIES
    is_batch = variable.name == "out" and has_count
    is_array = variable.is_fixed_array or variable.name in ARRAY_OUTPUTS or is_batch
    if is_handle and variable.pointers == 1:
        return "IntPtr" if function.name.endswith("_free") else kind
    if variable.pointers == 2 and variable.name == "out":
        return f"out {kind if is_handle else 'IntPtr'}"
    if variable.pointers == 0:
        return kind
    kind = "IntPtr" if variable.pointers == 2 else kind
    if variable.is_const:
        return f"ref {kind}" if variable.name in SINGLE_INPUTS else f"{kind}[]"
    return f"[Out] {kind}[]" if is_array else f"out {kind}"


def constant_type(value: str) -> str:
    return "int" if value.isdigit() and int(value) < 2**31 else "double"


def declarations(header: Header) -> Iterator[str]:
    statuses = {name: value for name, value in header.constants.items() if name.startswith(("SPIRAL_OK", "SPIRAL_ERR"))}
    yield "// Generated from spiral.h by bindings/generate; do not edit."
    yield "using System;\nusing System.Runtime.InteropServices;\n\nnamespace Spiral\n{"
    yield "    public enum Status\n    {"
    yield from (f"        {name} = {value}," for name, value in statuses.items())
    yield "    }"
    for name in header.handles:
        short = name.removeprefix("Spiral")
        yield f"\n    public sealed class {short} : Handle\n    {{\n        public {short}() {{ }}"
        yield f"        public {short}(IntPtr owned) {{ SetHandle(owned); }}"
        yield f"        protected override void Free() {{ Native.spiral_{short.lower()}_free(handle); }}\n    }}"
    for name, fields in header.structs.items():
        short = name.removeprefix("Spiral")
        yield f"\n    [StructLayout(LayoutKind.Sequential)]\n    public struct {short}\n    {{"
        yield from (f"        public {'IntPtr' if field.pointers else plain(field)} {field.name};" for field in fields)
        if fields[0].name == "struct_size":
            yield f"        public static {short} Default => new {short} {{ struct_size = Values.SizeOf<{short}>() }};"
        yield "    }"
    yield "\n    public static class Native\n    {"
    for name, value in header.constants.items():
        if name not in statuses:
            yield f"        public const {constant_type(value)} {name} = {value};"
    for function in header.functions:
        result = (
            "IntPtr"
            if function.result.pointers
            else {"byte": "void"}.get(plain(function.result), plain(function.result))
        )
        arguments = ", ".join(f"{argument(header, function, own)} {name_of(own)}" for own in function.arguments)
        yield f"\n        /// <summary>{escape(function.comment.split('. ')[0].rstrip('.'), quote=False)}.</summary>"
        yield '        [DllImport("spiral", CallingConvention = CallingConvention.Cdecl, ExactSpelling = true)]'
        yield f"        public static extern {result} {function.name}({arguments});"
    yield "    }\n}"
