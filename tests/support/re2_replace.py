"""RE2's own Replace and GlobalReplace, called in the shared library of its Python binding."""

import ctypes
from functools import cache

from .engines import need

_STRING = "NSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEE"
_NAMES = {
    "new": "_ZN3re23RE2C1ESt17basic_string_viewIcSt11char_traitsIcEE",
    "delete": "_ZN3re23RE2D1Ev",
    "check": "_ZNK3re23RE218CheckRewriteStringESt17basic_string_viewIcSt11char_traitsIcEE"
    "PNSt7__cxx1112basic_stringIcS3_SaIcEEE",
    False: f"_ZN3re23RE27ReplaceEP{_STRING}RKS0_St17basic_string_viewIcS4_E",
    True: f"_ZN3re23RE213GlobalReplaceEP{_STRING}RKS0_St17basic_string_viewIcS4_E",
    "new string": f"_Z{_STRING[:-1]}C1Ev",
    "assign": f"_Z{_STRING[:-1]}6assignEPKcm",
    "delete string": f"_Z{_STRING[:-1]}D1Ev",
}


@cache
def _functions(path):
    library = ctypes.CDLL(path)
    need(all(hasattr(library, name) for name in _NAMES.values()), "RE2 built with libstdc++")
    return {key: getattr(library, name) for key, name in _NAMES.items()}


def _view(text):
    """A string_view is passed as its length and its pointer."""
    return ctypes.c_size_t(len(text.encode())), text.encode()


def replace(path, pattern, replaces_all, template, texts):
    call = _functions(path)
    # Both buffers are larger than the objects. A string begins with its pointer and its length.
    regex, string = (ctypes.c_size_t * 128)(), (ctypes.c_size_t * 8)()
    call["new"](regex, *_view(pattern))
    call["new string"](string)
    outputs = [None] * len(texts)
    if call["check"](regex, *_view(template), string) & 0xFF:
        for index, text in enumerate(texts):
            call["assign"](string, *_view(text)[::-1])
            call[replaces_all](string, regex, *_view(template))
            outputs[index] = ctypes.string_at(*string[:2]).decode(errors="surrogateescape")
    call["delete string"](string)
    call["delete"](regex)
    return outputs
