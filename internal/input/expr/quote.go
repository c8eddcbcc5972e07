package expr

import (
	"fmt"
	"strconv"
	"unicode/utf8"
)

// A generated expression can run to megabytes, so a message shows only this many characters of it.
const (
	longestQuote = 100
	aroundFault  = 30
)

// Shorten cuts a user's text to a length that suits a message.
func Shorten(text string) string {
	if start := fmt.Sprintf("%.*s", longestQuote, text); len(start) < len(text) {
		return start + "…"
	}
	return text
}

// Quote is Shorten in quotation marks.
func Quote(text string) string { return strconv.Quote(Shorten(text)) }

// errorAt describes a fault at an offset. It quotes a short text whole, and of a long one the place.
func errorAt(text string, at int, format string, args ...any) error {
	cause := fmt.Sprintf(format, args...)
	if Shorten(text) == text {
		return fmt.Errorf("in %q: %s", text, cause)
	}
	characters, position := []rune(text), utf8.RuneCountInString(text[:at])
	from, to := max(0, position-aroundFault), min(len(characters), position+aroundFault)
	excerpt := string(characters[from:to])
	if from > 0 {
		excerpt = "…" + excerpt
	}
	if to < len(characters) {
		excerpt += "…"
	}
	return fmt.Errorf("at character %d, in %q: %s", position+1, excerpt, cause)
}
