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
	open
	closing
	comparison
)

type token struct {
	kind  tokenKind
	text  string
	value float64
}

var (
	numberPattern     = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)
	comparisonPattern = regexp.MustCompile(`^([<>=]=?|≤|≥)[<>]?`)
	symbols           = map[rune]token{
		'+': {sign, "+", 1}, '-': {sign, "-", -1}, '−': {sign, "−", -1},
		'*': {kind: times, text: "*"}, '(': {kind: open, text: "("}, ')': {kind: closing, text: ")"},
	}
)

func scan(text string) ([]token, error) {
	var tokens []token
	for {
		if text = strings.TrimLeftFunc(text, unicode.IsSpace); text == "" {
			return tokens, nil
		}
		first, length, err := scanToken(text)
		if err != nil {
			return nil, err
		}
		tokens, text = append(tokens, first), text[length:]
	}
}

func scanToken(text string) (first token, length int, err error) {
	initial, size := utf8.DecodeRuneInString(text)
	if symbol, ok := symbols[initial]; ok {
		return symbol, size, nil
	}
	if operator := comparisonPattern.FindString(text); operator != "" {
		return token{kind: comparison, text: operator}, len(operator), nil
	}
	if digits := numberPattern.FindString(text); digits != "" {
		value, err := strconv.ParseFloat(digits, 64)
		if err != nil {
			return token{}, 0, fmt.Errorf("the number %s is too large", digits)
		}
		return token{number, digits, value}, len(digits), nil
	}
	if initial == '"' {
		quoted, _, closed := strings.Cut(text[1:], `"`)
		if !closed {
			return token{}, 0, fmt.Errorf("the quotation mark in %s is not closed", text)
		}
		return token{kind: name, text: quoted}, len(quoted) + 2, nil
	}
	length, err = nameLength(text)
	return token{kind: name, text: text[:length]}, length, err
}

// nameLength finds the end of a name, taking what is in its brackets or parentheses verbatim.
func nameLength(text string) (int, error) {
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
		case isSymbol || unicode.IsSpace(r) || strings.ContainsRune("<>=≤≥", r):
			return at, nil
		}
	}
	if depth > 0 {
		return 0, fmt.Errorf("the %q in %s is not closed", string(opener), text)
	}
	return len(text), nil
}
