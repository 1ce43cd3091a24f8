// Prints Go's Unicode properties and case variants as JSON, for make_tables.py.
// The arguments are property names to try, beside those of the package unicode.
package main

import (
	"encoding/json"
	"os"
	"regexp/syntax"
	"runtime"
	"unicode"
)

// members returns the first and last code point of each range of a class, or nil if it is invalid.
func members(class string) []rune {
	parsed, err := syntax.Parse(class, syntax.Perl)
	if err != nil {
		return nil
	}
	switch parsed.Op {
	case syntax.OpAnyChar:
		return []rune{0, unicode.MaxRune}
	case syntax.OpLiteral:
		return []rune{parsed.Rune[0], parsed.Rune[0]}
	}
	return parsed.Rune
}

func main() {
	names := os.Args[1:]
	for _, tables := range []map[string]*unicode.RangeTable{unicode.Categories, unicode.Scripts} {
		for name := range tables {
			names = append(names, name)
		}
	}
	properties := map[string][2][]rune{}
	for _, name := range names {
		class := `\p{` + name + `}`
		if found := members(class); found != nil {
			properties[name] = [2][]rune{found, members("(?i)" + class)}
		}
	}
	families := []string{}
	for first := rune(0); first <= unicode.MaxRune; first++ {
		family := []rune{first}
		next := unicode.SimpleFold(first)
		for ; next > first; next = unicode.SimpleFold(next) {
			family = append(family, next)
		}
		if next == first && len(family) > 1 {
			families = append(families, string(family))
		}
	}
	engine := runtime.Version() + ", Unicode " + unicode.Version
	json.NewEncoder(os.Stdout).Encode([]any{engine, properties, families})
}
