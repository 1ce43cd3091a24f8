// Runs Go's regexp for engines.py. Each line of input is a request in JSON, and gets one answer.
package main

import (
	"encoding/json"
	"os"
	"regexp"
	"unicode/utf8"
)

type request struct {
	Pattern  string
	Mode     string
	Texts    []string
	Template *string
}

// compile anchors the pattern as the mode asks, because Go only searches.
func compile(pattern string, mode string) (*regexp.Regexp, error) {
	compiled, err := regexp.Compile(pattern)
	end, isAnchored := map[string]string{"match": `)`, "fullmatch": `)\z`}[mode]
	if err != nil || !isAnchored {
		return compiled, err
	}
	if compiled, err = regexp.Compile(`\A(?:` + pattern + end); err == nil {
		return compiled, nil
	}
	return regexp.Compile(`\A(?:` + pattern + `\E` + end)
}

// matches returns the spans of the groups of each match, in code points.
func matches(compiled *regexp.Regexp, text string, count int) [][][]int {
	found := [][][]int{}
	for _, offsets := range compiled.FindAllStringSubmatchIndex(text, count) {
		spans := make([][]int, len(offsets)/2)
		for index, offset := range offsets {
			if offset >= 0 {
				spans[index/2] = append(spans[index/2], utf8.RuneCountInString(text[:offset]))
			}
		}
		found = append(found, spans)
	}
	return found
}

func replaceFirst(compiled *regexp.Regexp, text string, template string) string {
	offsets := compiled.FindStringSubmatchIndex(text)
	if offsets == nil {
		return text
	}
	inserted := compiled.ExpandString(nil, template, text, offsets)
	return text[:offsets[0]] + string(inserted) + text[offsets[1]:]
}

func answer(asked request) []any {
	compiled, err := compile(asked.Pattern, asked.Mode)
	if err != nil {
		return nil
	}
	answers := []any{}
	for _, text := range asked.Texts {
		switch isAll := asked.Mode == "finditer"; {
		case asked.Template != nil && isAll:
			answers = append(answers, compiled.ReplaceAllString(text, *asked.Template))
		case asked.Template != nil:
			answers = append(answers, replaceFirst(compiled, text, *asked.Template))
		case isAll:
			answers = append(answers, matches(compiled, text, -1))
		default:
			answers = append(answers, matches(compiled, text, 1))
		}
	}
	return answers
}

func main() {
	input, output := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	for {
		var asked request
		if input.Decode(&asked) != nil {
			return
		}
		output.Encode(answer(asked))
	}
}
