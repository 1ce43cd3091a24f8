// Times Go's regexp, for ../measuring.py.
package main

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"math"
	"os"
	"regexp"
	"strings"
	"time"
)

const maxRuns = 5
const enoughSeconds = 0.02

// seconds returns the shortest time of a few runs.
func seconds(mode string, pattern string, text []byte) (float64, error) {
	frames := map[string]string{"match": `\A(?:%s)`, "fullmatch": `\A(?:%s)\z`}
	if frame, isAnchored := frames[mode]; isAnchored {
		pattern = fmt.Sprintf(frame, pattern)
	}
	compiled, err := regexp.Compile(pattern)
	if err != nil {
		return 0, err
	}
	count := 1
	if mode == "finditer" {
		count = -1
	}
	shortest, total := math.Inf(1), 0.0
	for runs := 0; runs < maxRuns && total < enoughSeconds; runs++ {
		started := time.Now()
		compiled.FindAllIndex(text, count)
		elapsed := time.Since(started).Seconds()
		shortest, total = math.Min(shortest, elapsed), total+elapsed
	}
	return shortest, nil
}

func main() {
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, math.MaxInt32)
	for lines.Scan() {
		fields := strings.Split(lines.Text(), ",")
		pattern, _ := hex.DecodeString(fields[3])
		text, _ := hex.DecodeString(fields[4])
		if elapsed, err := seconds(fields[0], string(pattern), text); err != nil {
			fmt.Printf("%+q\n", err)
		} else {
			fmt.Println(elapsed)
		}
	}
}
