"""The page's download, its first verdict, and its verdicts on real pairs. Build it first."""

import argparse
import gzip
import json
from pathlib import Path
from random import Random
from statistics import median, quantiles
from time import perf_counter
from urllib.parse import urlencode

from web.checks.browsing import WEB, browser_and_address

TIME_A_LINK = """hash => new Promise(done => {
    const result = document.getElementById("result"), start = performance.now();
    new MutationObserver((_, observer) => {
        if (result.ariaBusy === "true" || result.dataset.outcome === "working") return;
        observer.disconnect();
        done(performance.now() - start);
    }).observe(result, { attributes: true });
    location.hash = hash;
})"""
KEYS = ("left", "right", "dialect", "left_flags", "right_flags", "mode", "same")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    lines = (parser.parse_args().corpus / "history-pairs.jsonl").read_text("utf-8").splitlines()
    files = [path.read_bytes() for path in (WEB / "dist").rglob("*.*") if path.name != "viz.js"]
    plain, packed = (
        sum(map(len, contents)) / 1e6 for contents in (files, map(gzip.compress, files))
    )
    print(f"download {plain:.1f} MB, or {packed:.1f} MB with gzip")
    with browser_and_address() as (browser, address):
        firsts = []
        for _ in range(5):
            page, started = browser.new_page(), perf_counter()
            page.goto(address)
            page.wait_for_selector("#result[aria-busy=false]")
            firsts.append(perf_counter() - started)
            if len(firsts) < 5:
                page.close()
        print(f"first verdict: median {median(firsts):.1f} s, at most {max(firsts):.1f} s")
        times = []
        for row in map(json.loads, Random(0).sample(lines, 200)):
            page.wait_for_timeout(200)
            times.append(
                page.evaluate(TIME_A_LINK, urlencode({k: row[k] for k in KEYS if k in row}))
            )
        print(
            f"later verdicts: median {median(times):.0f} ms, 90% within "
            f"{quantiles(times, n=10)[-1]:.0f} ms, {sum(time > 150 for time in times)} over 150 ms"
        )


if __name__ == "__main__":
    main()
