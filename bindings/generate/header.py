"""Reads the declarations of spiral.h, which cbindgen lays out regularly."""

import re
from pathlib import Path
from typing import NamedTuple


class Variable(NamedTuple):
    """A field, an argument or a result."""

    name: str
    base: str
    pointers: int
    is_const: bool
    is_fixed_array: bool


class Function(NamedTuple):
    name: str
    result: Variable
    arguments: list[Variable]
    comment: str


class Header(NamedTuple):
    constants: dict[str, str]
    handles: list[str]
    structs: dict[str, list[Variable]]
    functions: list[Function]


def read(path: Path) -> Header:
    text = path.read_text(encoding="utf-8")
    code = re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)
    # SpiralStatus stays, since it marks the calls that can fail.
    integers = set(re.findall(r"typedef int32_t (\w+);", code)) - {"SpiralStatus"}

    def variable(declaration: str) -> Variable:
        base, name = (word for word in re.findall(r"[A-Za-z]\w*", declaration) if word not in ("const", "struct"))
        is_array = "[" in declaration
        pointers = declaration.count("*") + is_array
        return Variable(name, "int32_t" if base in integers else base, pointers, "const" in declaration, is_array)

    def variables(declarations: str, separator: str) -> list[Variable]:
        return [variable(part) for part in declarations.split(separator) if part.strip() not in ("", "void")]

    functions = re.findall(r"(?:/\*\*((?:(?!\*/).)*)\*/\n)?^([\w *]+)SPIRAL_CALL (\w+)\((.*?)\);", text, re.S | re.M)
    return Header(
        dict(re.findall(r"^#define (SPIRAL_\w+) ([-\d.e]+)$", code, re.MULTILINE)),
        re.findall(r"typedef struct (\w+) \1;", code),
        {name: variables(fields, ";") for name, fields in re.findall(r"typedef struct (\w+) \{(.*?)\}", code, re.S)},
        [
            Function(
                name, variable(result + name), variables(arguments, ","), " ".join(comment.replace("*", "").split())
            )
            for comment, result, name, arguments in functions
        ],
    )
