<?php
// Answers one JSON request a line with what preg_match does. Strings are hexadecimal, spans in bytes.
function spans(array $match): array {
    $numbered = array_values(array_filter($match, "is_int", ARRAY_FILTER_USE_KEY));
    return array_map(fn($g) => $g[1] < 0 ? null : [$g[1], $g[1] + strlen($g[0])], $numbered);
}

function matches(string $pattern, bool $all, string $text): ?array {
    $flags = PREG_OFFSET_CAPTURE | PREG_UNMATCHED_AS_NULL;
    $count = $all
        ? @preg_match_all($pattern, $text, $found, $flags | PREG_SET_ORDER)
        : @preg_match($pattern, $text, $found, $flags);
    if ($count === false) return null;
    return array_map("spans", $all ? $found : ($count ? [$found] : []));
}

function output(string $pattern, bool $all, string $text, string $template): ?string {
    $output = @preg_replace($pattern, $template, $text, $all ? -1 : 1);
    return $output === null ? null : bin2hex($output);
}

while (($line = fgets(STDIN)) !== false) {
    [$pattern, $all, $texts, $template] = json_decode($line) + [3 => null];
    $pattern = hex2bin($pattern);
    error_clear_last();
    @preg_match($pattern, "");
    $is_valid = !preg_match("/Compilation|elimiter|modifier|Empty|NUL/", error_get_last()["message"] ?? "");
    $apply = fn($text) => $template === null
        ? matches($pattern, $all, hex2bin($text))
        : output($pattern, $all, hex2bin($text), hex2bin($template));
    $answer = $is_valid ? array_map($apply, $texts) : null;
    echo json_encode($answer), "\n";
}
