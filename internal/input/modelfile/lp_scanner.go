package modelfile

import "strings"

// lpScanner is a position in an LP file, always at the start of a token or at the end. It is a
// small value, so looking ahead is scanning a copy.
type lpScanner struct {
	text string
	pos  int
	line int
	// indent is the token's column if it is the first on its line, and otherwise -1.
	indent int
	// spaced is set for Gurobi's files, where only white space ends a name.
	spaced bool
}

// longestName is the formats' limit on a name. The readers take longer ones, but look no further
// than this for a closing bracket.
const longestName = 255

func newLPScanner(text string) lpScanner {
	s := lpScanner{text: text, line: 1}
	s.skipSpace(0)
	comments := text[:s.pos]
	s.spaced = strings.Contains(comments, "LP format - for model browsing")
	return s
}

// advance moves past a token of n bytes.
func (s *lpScanner) advance(n int) {
	s.pos += n
	s.skipSpace(-1)
}

// skipSpace passes white space and comments. lineStart is where the line began, if it holds no token yet.
func (s *lpScanner) skipSpace(lineStart int) {
	for !s.atEnd() {
		if c := s.text[s.pos]; c == '\\' {
			s.pos += len(s.restOfLine())
		} else if c == '\n' {
			s.pos++
			s.line++
			lineStart = s.pos
		} else if isBlank(c) {
			s.pos++
		} else {
			break
		}
	}
	s.indent = -1
	if lineStart >= 0 {
		s.indent = s.pos - lineStart
	}
}

func (s *lpScanner) rest() string { return s.text[s.pos:] }

func (s *lpScanner) restOfLine() string {
	line, _, _ := strings.Cut(s.rest(), "\n")
	return line
}

func (s *lpScanner) atEnd() bool { return s.pos == len(s.text) }

// startsLine reports whether the line of the previous token has ended.
func (s *lpScanner) startsLine() bool { return s.indent >= 0 || s.atEnd() }

// at reports whether the token starts with one of the given bytes.
func (s *lpScanner) at(bytes string) bool {
	return !s.atEnd() && strings.IndexByte(bytes, s.text[s.pos]) >= 0
}

// take passes the given symbol if it comes next.
func (s *lpScanner) take(symbol string) bool {
	found := strings.HasPrefix(s.rest(), symbol)
	if found {
		s.advance(len(symbol))
	}
	return found
}

// takeWord passes the given word, in any letter case, if it comes next.
func (s *lpScanner) takeWord(word string) bool {
	found := strings.EqualFold(s.word(), word)
	if found {
		s.advance(len(s.word()))
	}
	return found
}

type byteSet [256]bool

func setOf(bytes string) *byteSet {
	var set byteSet
	for i := range len(bytes) {
		set[bytes[i]] = true
	}
	return &set
}

var (
	endsWord = setOf(" \t\r\f\v\n\\:<>=")
	endsName = setOf(" \t\r\f\v\n\\:<>=+-*^[]")
)

// word returns the text up to white space, a colon or a comparison, without passing it.
func (s *lpScanner) word() string { return s.until(endsWord) }

// name returns the variable's name that comes next, or "", without passing it.
func (s *lpScanner) name() string {
	if s.at("0123456789.+-*^[]") {
		return ""
	}
	if s.spaced {
		return s.word()
	}
	return s.until(endsName)
}

// until takes an index in brackets verbatim, as in x[a-b,08:00].
func (s *lpScanner) until(ends *byteSet) string {
	text, n := s.rest(), 0
	for n < len(text) {
		c := text[n]
		if c == '[' || c == '(' {
			if length := indexLength(text[n:]); length > 0 {
				n += length
				continue
			}
		}
		if ends[c] {
			break
		}
		n++
	}
	return text[:n]
}

// indexLength is the length of the bracket that text starts with, or 0 if white space comes before its end.
func indexLength(text string) int {
	depth := 0
	for i := range min(len(text), longestName) {
		switch c := text[i]; {
		case c == '[' || c == '(':
			depth++
		case c == ']' || c == ')':
			depth--
			if depth == 0 {
				return i + 1
			}
		case c == '\n' || isBlank(c):
			return 0
		}
	}
	return 0
}

// label passes "name:" if it comes next.
func (s *lpScanner) label() (name string, found bool) {
	ahead := *s
	if name = s.word(); name != "" {
		ahead.advance(len(name))
		if ahead.startsLine() {
			return "", false
		}
	}
	if !ahead.take(":") {
		return "", false
	}
	*s = ahead
	return strings.Clone(name), true
}

func (s *lpScanner) atLabel() bool {
	ahead := *s
	_, found := ahead.label()
	return found
}

// sign passes any number of signs and returns their product.
func (s *lpScanner) sign() (sign float64, found bool) {
	for sign = 1; s.at("+-") && !strings.HasPrefix(s.rest(), "->"); found = true {
		if s.at("-") {
			sign = -sign
		}
		s.advance(1)
	}
	return sign, found
}

// number passes an unsigned number or infinity. It leaves what only starts like one, such as 1,5.
func (s *lpScanner) number() (value float64, found bool) {
	text := s.rest()
	n := numberLength(text)
	if n == 0 {
		if s.at("iI") && isInfinity(s.name()) {
			s.advance(len(s.name()))
			return inf, true
		}
		return 0, false
	}
	if n < len(text) && strings.IndexByte(".,/_'%", text[n]) >= 0 {
		return 0, false
	}
	s.advance(n)
	return decimal(text[:n]), true
}

// signedNumber passes a number with its signs, or nothing.
func (s *lpScanner) signedNumber() (value float64, found bool) {
	ahead := *s
	sign, _ := ahead.sign()
	if value, found = ahead.number(); found {
		*s = ahead
	}
	return sign * value, found
}

// comparison says which sides of its left operand a comparison bounds.
type comparison uint8

const (
	atLeast = comparison(lowerSide)
	atMost  = comparison(upperSide)
	equal   = atLeast | atMost
)

var comparisons = []struct {
	symbol string
	is     comparison
}{{"<=", atMost}, {"=<", atMost}, {">=", atLeast}, {"=>", atLeast}, {"==", equal}, {"<", atMost}, {">", atLeast}, {"=", equal}}

func (s *lpScanner) comparison() (c comparison, found bool) {
	for _, candidate := range comparisons {
		if s.take(candidate.symbol) {
			return candidate.is, true
		}
	}
	return 0, false
}

// mirrored is the comparison with its operands swapped.
func (c comparison) mirrored() comparison {
	if c == equal {
		return c
	}
	return equal &^ c
}
