package discover

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
)

var wherePlace = inputerr.Place{File: "--where"}

// condition says whether a row is a case of interest. It is a comparison, or else joins its parts.
type condition struct {
	*comparison
	parts []*condition
	all   bool // the parts are joined by and
}

// comparison sets a column against a number or a text. It is false where the column is null.
type comparison struct {
	field    frame.Field
	operator string
	number   float64
	text     string
	// column holds the part of the table that is being read.
	column *frame.Column
}

func (c *condition) holds(row int) bool {
	if c.comparison != nil {
		return c.comparison.holds(row)
	}
	for _, part := range c.parts {
		if part.holds(row) != c.all {
			return !c.all
		}
	}
	return c.all
}

func (c *comparison) holds(row int) bool {
	if isNull(c.column, row) {
		return false
	}
	var order int
	if c.field.Type == frame.Text {
		order = strings.Compare(c.column.Texts[row], c.text)
	} else {
		order = cmp.Compare(numberAt(c.column, row), c.number)
	}
	switch c.operator {
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	case ">=":
		return order >= 0
	case "=":
		return order == 0
	}
	return order != 0
}

func numberAt(column *frame.Column, row int) float64 {
	switch {
	case column.Type == frame.Float:
		return column.Floats[row]
	case column.Ints[row] == frame.NullInt:
		return math.NaN()
	}
	return float64(column.Ints[row])
}

func isNull(column *frame.Column, row int) bool {
	if column.Type == frame.Text {
		return column.Texts[row] == ""
	}
	return math.IsNaN(numberAt(column, row))
}

// operators maps each spelling to its meaning; the longer come first.
var operators = [][2]string{{"<=", "<="}, {">=", ">="}, {"==", "="}, {"!=", "!="}, {"<>", "!="}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="}, {"<", "<"}, {">", ">"}, {"=", "="}}

const operatorStarts = "<>=!≤≥≠"

// conditionParser reads a condition by recursive descent; and binds more tightly than or.
type conditionParser struct {
	rest        string
	fields      []frame.Field
	comparisons []*comparison
	// elsewhere words where else a column that the table lacks may be, or returns "".
	elsewhere func(name string) string
}

func (p *conditionParser) parse() (*condition, error) {
	c, err := p.joined(false)
	if err == nil && strings.TrimSpace(p.rest) != "" {
		return nil, p.expected(`"and" or "or"`)
	}
	return c, err
}

func (p *conditionParser) expected(what string) error {
	const example = `write a condition such as "total_cost > 2e6 or status = infeasible"`
	if rest := strings.TrimSpace(p.rest); rest != "" {
		return wherePlace.Errorf("expected %s at %.40q; %s", what, rest, example)
	}
	return wherePlace.Errorf("expected %s at the end; %s", what, example)
}

func (p *conditionParser) joined(all bool) (*condition, error) {
	c, word, part := &condition{all: all}, "or", func() (*condition, error) { return p.joined(true) }
	if all {
		word, part = "and", p.single
	}
	for more := true; more; more = p.takeWord(word) {
		next, err := part()
		if err != nil {
			return nil, err
		}
		c.parts = append(c.parts, next)
	}
	return c, nil
}

func (p *conditionParser) take(text string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimSpace(p.rest), text)
	return found
}

func (p *conditionParser) takeWord(word string) bool {
	before := p.rest
	next, quoted := p.operand()
	if !quoted && strings.EqualFold(next, word) {
		return true
	}
	p.rest = before
	return false
}

// operand takes a quoted text, or a word whose brackets may hold anything.
func (p *conditionParser) operand() (text string, quoted bool) {
	p.rest = strings.TrimSpace(p.rest)
	if strings.IndexAny(p.rest, "\"'`") == 0 {
		if text, rest, closed := strings.Cut(p.rest[1:], p.rest[:1]); closed {
			p.rest = rest
			return text, true
		}
		return "", false
	}
	depth := 0
	end := strings.IndexFunc(p.rest+" ", func(r rune) bool {
		depth += strings.Count(string(r), "[") - strings.Count(string(r), "]")
		return depth <= 0 && (unicode.IsSpace(r) || strings.ContainsRune("()"+operatorStarts, r))
	})
	if end < 0 {
		return "", false
	}
	text, p.rest = p.rest[:end], p.rest[end:]
	return text, false
}

// columnName prefers the longest column that stands before an operator, so that names such as
// flow(a,b) or "gate fee" need no quotes.
func (p *conditionParser) columnName() (name string) {
	p.rest = strings.TrimSpace(p.rest)
	for _, field := range p.fields {
		after, found := strings.CutPrefix(p.rest, field.Name)
		if found && len(field.Name) > len(name) && strings.IndexAny(strings.TrimSpace(after), operatorStarts) == 0 {
			name = field.Name
		}
	}
	if name == "" {
		name, _ = p.operand()
		return name
	}
	p.rest = p.rest[len(name):]
	return name
}

func (p *conditionParser) single() (*condition, error) {
	if p.take("(") {
		inner, err := p.joined(false)
		if err == nil && !p.take(")") {
			return nil, p.expected(`")"`)
		}
		return inner, err
	}
	name := p.columnName()
	if name == "" {
		return nil, p.expected("a column")
	}
	at := slices.IndexFunc(p.fields, func(f frame.Field) bool { return f.Name == name })
	if at < 0 {
		return nil, wherePlace.Errorf("there is no column %q%s", name, cmp.Or(p.elsewhere(name), inputerr.Suggest(name, fieldNames(p.fields))))
	}
	spelling := slices.IndexFunc(operators, func(operator [2]string) bool { return p.take(operator[0]) })
	if spelling < 0 {
		return nil, p.expected("<, <=, >, >=, = or !=")
	}
	c := &comparison{field: p.fields[at], operator: operators[spelling][1]}
	p.comparisons = append(p.comparisons, c)
	return &condition{comparison: c}, p.readValue(c)
}

func (p *conditionParser) readValue(c *comparison) error {
	c.text, _ = p.operand()
	var isNumber bool
	c.number, isNumber = spreadsheet.ParseNumber(strings.ReplaceAll(c.text, "_", ""))
	switch {
	case c.text == "":
		return p.expected("a number or a text")
	case c.field.Type != frame.Text && !isNumber:
		return wherePlace.Errorf("%s holds numbers, and %.40q is none; write it as in 2e6 or 0.05", c.field.Name, c.text)
	case c.field.Type == frame.Text && c.operator != "=" && c.operator != "!=":
		return wherePlace.Errorf("%s holds text, which has no order; compare it with = or !=", c.field.Name)
	}
	return nil
}

func fieldNames(fields []frame.Field) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}
