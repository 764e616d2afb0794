"""XML as a stream of tags, for parts of millions of elements. Prefixes are passed over, as writers choose their own."""

from contextlib import suppress
from functools import lru_cache
from io import BytesIO
from typing import IO
from xml.parsers import expat

from wrenchplan.model.pacing import give_way

Attributes = dict[str, str]

BYTES_A_STEP = 1 << 16
# XML forbids these, and some exporters write them all the same.
_CONTROLS_TO_SPACES = bytes(32 if byte < 32 and byte not in b"\0\t\n\r" else byte for byte in range(256))


class Enough(Exception):
    """Raised by a handler that needs no more."""


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def attribute(attributes: Attributes, name: str) -> str:
    """Whatever its prefix; "" where there is none."""
    return next((value for key, value in attributes.items() if local(key) == name), "")


def new_parser(encoding: str | None = None) -> expat.XMLParserType:
    def refuse_entities(*_: object) -> None:
        raise expat.ExpatError("it declares entities, which can be unsafe")

    parser = expat.ParserCreate(encoding)
    parser.buffer_text, parser.EntityDeclHandler = True, refuse_entities
    return parser


def feed(parser: expat.XMLParserType, stream: IO[bytes]) -> None:
    """Raises ExpatError for damaged XML."""
    with stream, suppress(Enough):
        while step := stream.read(BYTES_A_STEP):
            give_way()
            parser.Parse(step.translate(_CONTROLS_TO_SPACES))
        parser.Parse(b"", True)


def root_tag(text: str) -> tuple[str, Attributes]:
    """The first element of a text that may be XML; with no name where it is not."""
    root: list[tuple[str, Attributes]] = []

    def start(name: str, attributes: Attributes) -> None:
        root.append((local(name), attributes))
        raise Enough

    def doctype(name: str, *_: object) -> None:
        root.append((local(name), {"DOCTYPE": name}))
        raise Enough

    parser = new_parser("utf-8")
    parser.StartElementHandler, parser.StartDoctypeDeclHandler = start, doctype
    with suppress(expat.ExpatError):
        feed(parser, BytesIO(text.lstrip().encode("utf-8", "replace")))
    return root[0] if root else ("", {})
