// The runner's side of the protocol in docs/languages.md. generating.py writes the rest of this
// package: `call`, and the loop's two functions.
package main

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
)

// As `Status` in runners/loop_source.py.
const (
	answered = 0
	raises   = 1
	none     = 2
	slips    = 4
)

// As `WRONG` there.
const wrong = 1

// Endless recursion ends at this, long before the usual gigabyte.
const maxStackBytes = 64 << 20

var (
	answer []byte
	// A digit for each position of a scan, or nothing until one is marked.
	marks     []byte
	positions int64
	// The position that an unguarded scan is at, and whether one has ever panicked.
	trying      int64
	hasPanicked bool
	// What the last call that failed panicked with, or the error that it returned.
	failure interface{}
)

func main() {
	debug.SetMaxStack(maxStackBytes)
	requests, _ := os.Open(os.Getenv("DAYPROOF_REQUESTS"))
	answers, _ := os.OpenFile(os.Getenv("DAYPROOF_ANSWERS"), os.O_WRONLY, 0)
	answers.WriteString("ready\n")
	for lines := bufio.NewReader(requests); ; {
		line, err := lines.ReadString('\n')
		if err != nil {
			return
		}
		words := strings.Fields(line)
		answer = append(answer[:0], "ok"...)
		respond(words[0], words[1:])
		answers.Write(append(answer, '\n'))
	}
}

func respond(verb string, words []string) {
	if verb == "call" {
		explain(call(words))
		return
	}
	request := make([]int64, len(words))
	for i, word := range words {
		request[i] = wholeOf(word)
	}
	if verb == "row" {
		dayproof_row(request)
		return
	}
	marks, positions = nil, request[4]
	if hasPanicked || !scanUnguarded(request) {
		dayproof_scan(request)
	}
	if marks != nil {
		answer = append(append(answer, " m"...), marks...)
	}
}

// Whether it came to the end without a panic.
func scanUnguarded(request []int64) bool {
	hasPanicked = true
	defer func() {
		if hasPanicked {
			recover()
			dayproof_mark(trying, wrong)
		}
	}()
	dayproof_unguarded_scan(request)
	hasPanicked = false
	return true
}

func dayproof_trying(index int64) {
	trying = index
}

// Replaces the answer, unless the call gave one.
func explain(status int) {
	if status == answered {
		return
	}
	answer = append(answer[:0], map[int]string{raises: "raises", none: "none", slips: "slips"}[status]...)
	if status != none {
		dayproof_text(fmt.Sprint(failure))
	}
}

// A panic of the runtime's own, as on an index out of range, is no way to refuse an input.
func statusOf(panicked interface{}) int {
	failure = fmt.Sprint("panic: ", panicked)
	if _, ok := panicked.(runtime.Error); ok {
		return slips
	}
	return raises
}

func wholeOf(word string) int64 {
	whole, err := strconv.ParseInt(word, 10, 64)
	if err != nil {
		return int64(realOf(word))
	}
	return whole
}

func realOf(word string) float64 {
	real, _ := strconv.ParseFloat(word, 64)
	return real
}

func textOf(word string) string {
	bytes, _ := hex.DecodeString(word[1:])
	return string(bytes)
}

func dayproof_whole(x int64) { answer = strconv.AppendInt(append(answer, ' '), x, 10) }

func dayproof_real(x float64) { answer = strconv.AppendFloat(append(answer, ' '), x, 'f', -1, 64) }

func dayproof_text(x string) { answer = append(answer, " x"+hex.EncodeToString([]byte(x))...) }

func dayproof_mark(index int64, bits byte) {
	if marks == nil {
		marks = []byte(strings.Repeat("0", int(positions)))
	}
	marks[index] |= bits
}

func dayproof_padded(x int64, width int) string {
	digits := strconv.FormatInt(x, 10)
	for len(digits) < width {
		digits = "0" + digits
	}
	return digits
}

func choose(test bool, yes, no int64) int64 {
	if test {
		return yes
	}
	return no
}

func floorDivide(x, positive int64) int64 { return x/positive + (x%positive)>>63 }

func floorModulo(x, positive int64) int64 { return x - positive*floorDivide(x, positive) }

func absolute(x float64) float64 {
	if x < 0 {
		return -x
	}
	return x
}
