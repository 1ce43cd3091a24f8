"""Every edit to a use that changes what Node.js computes is reported, and not as equivalent."""

import json
import subprocess

from ..support.engines import node_path
from .mutations import TEXTS, unreported

# In each program, any of the alternatives can take the place of §.
PROGRAMS = {
    "return /(a)(b)?/.§(s)": "test exec",
    "return s.§(/(a)(b)?/)": "match search split replace",
    "return s.§('(a)(b)?')": "match search split",
    "return s.match(/(a)(b)?/§)": "s g y i d",
    "return s.match(/(a)(?<n>b)?/d)?.§": "[0] [1] [2] index length groups groups.n indices[1] "
    "indices[2] at(1) at(2) slice(1) slice(2)",
    "const i = 1, j = s.length; return /(a)(b)?/.exec(s)?.[§]": "i j j-1 2",
    "const § = /(a)(?<n>b)?/.exec(s) || []; return x": "[x] [,x] [,,x] [,...x] {index:x} {1:x}",
    "return (s.match(/(a)(b)?/) ?? [])[§]": "0 1 2",
    "const m = s.match(/§/); return m && m.pop()": "(a)(b) (a)b ab",
    "return [...s.matchAll(/(a)(b)?/g)].map(§)": "m=>m[1] m=>m[2] m=>m.index ([x])=>x ([,x])=>x",
    "return Array.from(s.matchAll(/(a)(b)?/g), (m) => m[§])": "0 1 2",
    "for (const m of s.matchAll(/(a)(b)?/g)) return m[§]": "0 1 2",
    "return s.split(/a/§)": ",1 ,2 s y y,1",
    "return s.replace(/(a)(b)?/g, §)": "'$1' '$2' '$&' '$`' '$$' (m,x)=>x (m,y,x)=>x",
    "return new class { r = /a/g; f() { return s.§(this.r, '') } }().f()": "replace match",
    "return new class { f() { this.r = /(a)(b)/; return this.r.exec(s)?.[§] } }().f()": "1 2",
    "return s.§(/a/g, '')": "replace replaceAll match",
    "return s.replace(/a/§, '')": "s g y gy",
    "const r = /a/§; return [r.test(s), r.test(s)]": "s g y",
    "const r = /§/y; return [s.replace(r, '$&'), !s.match(r)]": "a ^a a+",
    "const r = /a/g; r.lastIndex = §; return r.test(s)": "0 1 2",
    "/§/.test(s); return /^/ && s.includes('a') && RegExp.$1": "(a) (a+) (a)b?",
}


def test_no_change_of_behavior_goes_unreported():
    bodies = [
        [body.replace("§", each) for each in alternatives.split()]
        for body, alternatives in PROGRAMS.items()
    ]
    codes = [[f"s => {{ {body} }}" for body in versions] for versions in bodies]
    script = "".join(
        f"console.log(JSON.stringify({json.dumps(TEXTS)}.map({code})));"
        for versions in codes
        for code in versions
    )
    outputs = subprocess.check_output([node_path(), "-e", script], text=True, timeout=60)
    assert unreported("a.mjs", codes, outputs.splitlines()) == []
