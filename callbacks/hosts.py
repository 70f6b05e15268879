"""The names that the server answers to.

Any web page can point a name of its own at 127.0.0.1, and so reach a server that listens only there (DNS rebinding).
The browser then sends that name as the request's host, which is how it is turned away.
"""

import ipaddress
import os
import re
import socket
from dataclasses import dataclass
from fnmatch import fnmatchcase
from typing import Self

from solver.errors import InputError

SETTING = "STOKER_ALLOWED_HOSTS"
_HOST = re.compile(r"(?:\[(?P<address>[0-9a-f:.]+)\]|(?P<name>[\w.*-]+))(?::\d+)?", re.ASCII)


@dataclass(frozen=True)
class AllowedHosts:
    # Host names, in which * stands for anything.
    patterns: tuple[str, ...]

    @classmethod
    def from_environment(cls) -> Self:
        """This machine's own names, and those in the setting."""
        patterns = ["localhost", "*.localhost", socket.gethostname().lower()]
        for entry in os.environ.get(SETTING, "").replace(",", " ").split():
            if not (name := _name(entry)):
                raise InputError(f"{SETTING} takes host names such as stoker.example.com, not {entry!r}.")
            # Other servers write every name under a domain as .example.com.
            patterns += [name[1:], f"*{name}"] if name.startswith(".") else [name]
        return cls(tuple(patterns))

    def __contains__(self, header: str) -> bool:
        name = _name(header)
        return bool(name) and (_is_address(name) or any(fnmatchcase(name, pattern) for pattern in self.patterns))


def _name(host: str) -> str:
    """Without its port, or empty if it is no host."""
    match = _HOST.fullmatch(host.lower())
    return (match["address"] or match["name"].removesuffix(".")) if match else ""


def _is_address(name: str) -> bool:
    """An address is not looked up, so nobody can point it elsewhere."""
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True
