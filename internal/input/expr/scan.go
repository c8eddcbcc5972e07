package expr

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	number
	name
	sign
	times
	over
	open
	closing
	comparison
)

type token struct {
	kind  tokenKind
	text  string
	value float64
	at    int // the offset in the whole text
}

const comparisons = "<>=≤≥"

var (
	numberPattern     = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)
	comparisonPattern = regexp.MustCompile(`^([<>=]=?|≤|≥)[<>]?`)
	// In quotes, the patterns of a sum may leave a parenthesis open.
	quotedSumPattern = regexp.MustCompile(`^sum\(\s*"[^"]*"(\s*,\s*"[^"]*")*\s*\)`)
	symbols          = map[rune]token{
		'+': {kind: sign, text: "+", value: 1}, '-': {kind: sign, text: "-", value: -1}, '−': {kind: sign, text: "−", value: -1},
		'*': {kind: times, text: "*"}, '(': {kind: open, text: "("}, ')': {kind: closing, text: ")"},
	}
)

func scan(text string, isName IsName) ([]token, error) {
	var tokens []token
	for rest := text; ; {
		if rest = strings.TrimLeftFunc(rest, unicode.IsSpace); rest == "" {
			return tokens, nil
		}
		at := len(text) - len(rest)
		first, length, err := scanToken(rest, isName)
		if err != nil {
			return nil, errorAt(text, at, "%v", err)
		}
		first.at = at
		tokens, rest = append(tokens, first), rest[length:]
	}
}

func scanToken(text string, isName IsName) (first token, length int, err error) {
	initial, size := utf8.DecodeRuneInString(text)
	if symbol, ok := symbols[initial]; ok {
		return symbol, size, nil
	}
	if strings.ContainsRune(comparisons, initial) {
		operator := comparisonPattern.FindString(text)
		return token{kind: comparison, text: operator}, len(operator), nil
	}
	if digits := numberPattern.FindString(text); digits != "" {
		value, err := strconv.ParseFloat(digits, 64)
		if err != nil {
			return token{}, 0, fmt.Errorf("the number %s is too large", Shorten(digits))
		}
		return token{kind: number, text: digits, value: value}, len(digits), nil
	}
	if initial == '"' {
		quoted, _, closed := strings.Cut(text[1:], `"`)
		if !closed {
			return token{}, 0, fmt.Errorf("the quotation mark in %s is not closed", Shorten(text))
		}
		return token{kind: name, text: quoted}, len(quoted) + 2, nil
	}
	if sum := quotedSumPattern.FindString(text); sum != "" {
		return token{kind: name, text: sum}, len(sum), nil
	}
	length, slashes, err := wordLength(text)
	if initial == '/' && (isName == nil || !isName(text[:length])) {
		return token{kind: over, text: "/"}, 1, nil
	}
	if len(slashes) > 0 && err != nil {
		return token{kind: name, text: text[:slashes[0]]}, slashes[0], nil
	}
	// The name is the longest known part before a slash, or else the first.
	for last := len(slashes) - 1; last >= 0 && isName != nil && !isName(text[:length]); last-- {
		length = slashes[last]
	}
	return token{kind: name, text: text[:length]}, length, err
}

// wordLength finds the end of a name, taking what is in its brackets or parentheses verbatim.
// It also returns the offsets of the slashes outside those.
func wordLength(text string) (length int, slashes []int, err error) {
	var opener, closer rune
	depth := 0
	for at, r := range text {
		_, isSymbol := symbols[r]
		switch {
		case depth > 0 && r == opener:
			depth++
		case depth > 0 && r == closer:
			depth--
		case depth > 0:
		case r == '[':
			opener, closer, depth = '[', ']', 1
		case r == '(':
			opener, closer, depth = '(', ')', 1
		case r == '/' && at > 0:
			slashes = append(slashes, at)
		case isSymbol || unicode.IsSpace(r) || strings.ContainsRune(comparisons, r):
			return at, slashes, nil
		}
	}
	if depth > 0 {
		return 0, slashes, fmt.Errorf("the %q in %s is not closed", string(opener), Shorten(text))
	}
	return len(text), slashes, nil
}

// SumPatterns returns the readings of a name of the form sum(…) as a list of patterns, the likeliest first.
func SumPatterns(name string) (readings [][]string) {
	inner, isSum := strings.CutPrefix(name, "sum(")
	inner, closed := strings.CutSuffix(inner, ")")
	if !isSum || !closed {
		return nil
	}
	var patterns []string
	if quotedSumPattern.FindString(name) == name {
		pieces := strings.Split(inner, `"`)
		for i := 1; i < len(pieces); i += 2 {
			patterns = append(patterns, pieces[i])
		}
		return [][]string{patterns}
	}
	depth, start := 0, 0
	for at, r := range inner {
		switch {
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case r == ',' && depth == 0:
			patterns, start = append(patterns, strings.TrimSpace(inner[start:at])), at+1
		}
	}
	return [][]string{{strings.TrimSpace(inner)}, append(patterns, strings.TrimSpace(inner[start:]))}
}
