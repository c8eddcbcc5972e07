package modelfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// infinite is the size from which a bound means "none", as in HiGHS, CPLEX and Gurobi.
const infinite = 1e20

// defaultObjective names an objective that has no name in the file.
const defaultObjective = "obj"

var inf = math.Inf(1)

// The sides of a variable, as bits.
const (
	lowerSide uint8 = 1 << iota
	upperSide
)

// builder collects what both readers find.
type builder struct {
	file      string
	problem   models.Problem
	variables map[string]int
	given     []uint8 // for each variable, the sides on which the file gave a bound
	warnings  []warning
}

// warning is the first case of one kind of doubt, and the number of further cases.
type warning struct {
	format, text string
	more         int
}

func newBuilder(file string) *builder {
	return &builder{file: file, variables: map[string]int{}}
}

func (b *builder) errorf(line int, format string, args ...any) error {
	return inputerr.Place{File: b.file, Line: line}.Errorf(format, args...)
}

// unsupported refuses a feature, named in the plural, that is beyond an LP or MILP.
func (b *builder) unsupported(line int, feature string) error {
	return b.errorf(line, "%s are not supported: ecosweep solves linear and mixed-integer linear programs", feature)
}

func (b *builder) warnf(line int, format string, args ...any) {
	for i := range b.warnings {
		if b.warnings[i].format == format {
			b.warnings[i].more++
			return
		}
	}
	b.warnings = append(b.warnings, warning{format: format, text: b.errorf(line, format, args...).Error()})
}

// addVariable appends a variable with the default bounds of both formats.
func (b *builder) addVariable(name string) int {
	name = strings.Clone(name) // or the problem would keep the whole file in memory
	b.variables[name] = b.problem.AddVariable(name, 0, inf)
	b.given = append(b.given, 0)
	return len(b.given) - 1
}

// setBound sets one side of a variable.
func (b *builder) setBound(line, index int, side uint8, value float64) error {
	variable := &b.problem.Variables[index]
	bound, none := &variable.Lower, -inf
	if side == upperSide {
		bound, none = &variable.Upper, inf
	}
	value = widen(value)
	if value == -none {
		return b.errorf(line, "no value of %s can meet a bound of %v", quote(variable.Name), value)
	}
	if b.given[index]&side != 0 && *bound != value && *bound != none {
		b.warnf(line, "%s is given the same bound twice, and the later one counts", quote(variable.Name))
	}
	*bound = value
	b.given[index] |= side
	return nil
}

func (b *builder) setBounds(line, index int, lower, upper float64) error {
	if err := b.setBound(line, index, lowerSide, lower); err != nil {
		return err
	}
	return b.setBound(line, index, upperSide, upper)
}

func (b *builder) checkCoefficient(line int, value float64) error {
	if math.Abs(value) < infinite {
		return nil
	}
	return b.errorf(line, "the coefficient %v is too large: from %g up a number counts as infinite", value, infinite)
}

func (b *builder) checkRowBounds(line int, lower, upper float64) error {
	if lower < inf && upper > -inf { // false for NaN too
		return nil
	}
	return b.errorf(line, "no solution can meet this infinite right-hand side")
}

func (b *builder) warnOfGuessedNames() {
	check := func(name string) {
		if utf8.RuneCountInString(name) != len(name) {
			b.warnf(0, "the file is not UTF-8, so its encoding was guessed, which gives the name %s", quote(name))
		}
	}
	for _, variable := range b.problem.Variables {
		check(variable.Name)
	}
	for _, row := range b.problem.Rows {
		check(row.Name)
	}
	for _, measure := range b.problem.Measures {
		check(measure.Name)
	}
}

func (b *builder) finish() (*models.Problem, error) {
	p := b.problem
	if len(p.Variables) == 0 {
		return nil, b.errorf(0, "the model has no variables")
	}
	for _, variable := range p.Variables {
		if variable.Lower > variable.Upper {
			b.warnf(0, "%s has a lower bound of %v above its upper bound of %v, so the model is infeasible",
				quote(variable.Name), variable.Lower, variable.Upper)
		}
	}
	for _, w := range b.warnings {
		if w.more > 0 {
			w.text += fmt.Sprintf(" (and %d more like it)", w.more)
		}
		p.Warnings = append(p.Warnings, w.text)
	}
	return &p, nil
}

// widen turns a bound that stands for infinity into one.
func widen(bound float64) float64 {
	if math.Abs(bound) >= infinite {
		return math.Copysign(inf, bound)
	}
	return bound
}

// quote shortens and quotes a piece of a user's file.
func quote(text string) string {
	const longest = 60
	if utf8.RuneCountInString(text) > longest {
		return fmt.Sprintf("%.*q…", longest, text)
	}
	return strconv.Quote(text)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v' }

// numberLength is the length of the unsigned decimal number at the start of text, or 0.
func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for i < len(text) && isDigit(text[i]) {
			i++
		}
		return i
	}
	end := digitsFrom(0)
	if end < len(text) && text[end] == '.' {
		if end = digitsFrom(end + 1); end == 1 {
			return 0
		}
	}
	if end == 0 || end+1 >= len(text) || (text[end] != 'e' && text[end] != 'E') {
		return end
	}
	exponent := end + 1
	if text[exponent] == '+' || text[exponent] == '-' {
		exponent++
	}
	if after := digitsFrom(exponent); after > exponent {
		return after
	}
	return end
}

// decimal converts what numberLength accepted. The only possible error is an overflow, which gives
// an infinity, as it should.
func decimal(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

func isInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}
