package studyfile

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

var (
	// YAML versions disagree on whether 010 is eight or ten, so a leading zero makes text, as in a code.
	decimalNumber = regexp.MustCompile(`^[-+]?((0|[1-9](_?\d)*)(\.\d*)?|\.\d+)([eE][-+]?\d+)?$`)
	notFinite     = regexp.MustCompile(`(?i)^[-+]?\.?(nan|inf|infinity)$`)
)

// parseValue reads unquoted text as a number if it is one.
func parseValue(text string) (spreadsheet.Value, error) {
	if notFinite.MatchString(text) {
		return spreadsheet.Value{}, fmt.Errorf("%s is not a finite number", text)
	}
	if !decimalNumber.MatchString(text) {
		return spreadsheet.Text(text), nil
	}
	number, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	if err != nil {
		return spreadsheet.Value{}, fmt.Errorf("%s is too large to be a finite number", abbreviate(text))
	}
	if !json.Valid([]byte(text)) {
		// The resolved study must give the same value again, text and all.
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return spreadsheet.Value{Text: text, Number: number, IsNumber: true}, nil
}

// valueReader reads a value, and reports whether it was there and valid.
type valueReader func(*node) (spreadsheet.Value, bool)

func (p *parser) value(n *node) (spreadsheet.Value, bool)   { return p.scalar(n, "a number or a text") }
func (p *parser) numeric(n *node) (spreadsheet.Value, bool) { return p.numberLike(n, "a number") }

// scalar reads a number or a text.
func (p *parser) scalar(n *node, what string) (value spreadsheet.Value, ok bool) {
	switch {
	case n == nil:
		return value, false
	case n.shape != scalar:
		p.expected(n, what)
		return value, false
	case n.quoted:
		return spreadsheet.Text(n.text), true
	}
	value, err := parseValue(n.text)
	if err != nil {
		p.fail(n, "%v", err)
	}
	return value, err == nil
}

// numberLike reads a value that must be a number.
func (p *parser) numberLike(n *node, what string) (spreadsheet.Value, bool) {
	value, ok := p.scalar(n, what)
	switch {
	case !ok || value.IsNumber:
		return value, ok
	case decimalNumber.MatchString(value.Text):
		p.fail(n, "expected %s, found the text %q; remove the quotes", what, abbreviate(n.text))
	default:
		p.expected(n, what)
	}
	return value, false
}

func (p *parser) number(n *node) (float64, bool) {
	value, ok := p.numeric(n)
	return value.Number, ok
}

// count reads a whole number, which may be written as 1e6. It is 0 when absent or at fault.
func (p *parser) count(n *node, least, most int64) int64 {
	switch value, ok := p.numberLike(n, "a whole number"); {
	case !ok:
	case value.Number != math.Trunc(value.Number):
		p.expected(n, "a whole number")
	case value.Number < float64(least):
		p.fail(n, "must be at least %d, not %s", least, abbreviate(n.text))
	case value.Number > float64(most):
		p.fail(n, "%s is above the limit of %d", abbreviate(n.text), most)
	default:
		return int64(value.Number)
	}
	return 0
}

const defaultSeed = 1

func (p *parser) seed(n *node) uint64 {
	const what = "a whole number that is not negative"
	value, ok := p.numberLike(n, what)
	if !ok {
		return defaultSeed
	}
	if seed, err := strconv.ParseUint(strings.ReplaceAll(n.text, "_", ""), 10, 64); err == nil {
		return seed
	}
	if value.Number < 0 || value.Number > 1<<53 || value.Number != math.Trunc(value.Number) {
		p.expected(n, what)
	}
	return uint64(value.Number)
}

// text reads a scalar that is not blank.
func (p *parser) text(n *node, what string) Text {
	if n == nil {
		return Text{}
	}
	value := strings.TrimSpace(n.text)
	if value == "" {
		p.expected(n, what)
	}
	return Text{Value: value, Place: p.place(n)}
}

// texts reads a list of texts, or a single one.
func (p *parser) texts(n *node, what string) []Text {
	var texts []Text
	for _, item := range p.oneOrMore(n, "a list") {
		texts = append(texts, p.text(item, what))
	}
	return texts
}

// someTexts is texts for a key that would mean nothing if it were empty.
func (p *parser) someTexts(n *node, what string) []Text {
	if n != nil && (n.shape == null || n.shape == list && len(n.children) == 0) {
		p.fail(n, "is empty; give %s, or leave the key out", what)
	}
	return p.texts(n, what)
}

// name is the key under which a node stands.
func (p *parser) name(n *node) Text { return Text{Value: n.key, Place: p.place(n)} }

// word reads one of the valid words. It is fallback when absent, and "" when at fault.
func (p *parser) word(n *node, valid []string, fallback string) string {
	if n == nil {
		return fallback
	}
	word := p.text(n, inWords(valid, "or")).Value
	if word == "" || slices.Contains(valid, word) {
		return word
	}
	p.fail(n, "%q is not one of %s%s", abbreviate(word), inWords(valid, "or"), inputerr.Suggest(word, valid))
	return ""
}

// duration reads a time such as 90s or 1h30m, or a number of seconds.
func (p *parser) duration(n *node) time.Duration {
	const what = "a time above zero, such as 60s, 5m or 1h30m"
	value, ok := p.scalar(n, what)
	if !ok {
		return 0
	}
	text := strings.ReplaceAll(value.Text, " ", "")
	if value.IsNumber {
		text = strconv.FormatFloat(value.Number, 'f', -1, 64) + "s"
	}
	duration, err := time.ParseDuration(text)
	if err != nil || duration <= 0 {
		p.expected(n, what)
	}
	return duration
}
