<?php
// Times preg_match and preg_match_all, for ../measuring.py.
const MAX_RUNS = 5;
const ENOUGH_SECONDS = 0.02;

function seconds(string $mode, string $pattern, string $text): string {
    $apply = $mode === "finditer" ? "preg_match_all" : "preg_match";
    $times = [];
    while (count($times) < MAX_RUNS && array_sum($times) < ENOUGH_SECONDS) {
        $started = hrtime(true);
        if (@$apply($pattern, $text) === false) return preg_last_error_msg();
        $times[] = (hrtime(true) - $started) / 1e9;
    }
    return (string) min($times);
}

while (($line = fgets(STDIN)) !== false) {
    [$mode, , , $pattern, $text] = explode(",", rtrim($line));
    echo seconds($mode, hex2bin($pattern), hex2bin($text)), "\n";
}
