package instance

import (
	"errors"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/expr"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
)

// Expression is a parsed expression of the study, whose names each instance resolves.
type Expression struct {
	studyfile.Text
	sum expr.Sum
	// reread is set if the text has a slash, which divides unless the model has it in a name.
	reread func(expr.IsName) (expr.Sum, error)
}

// Constraint is a parsed constraint: lower ≤ expression ≤ upper.
type Constraint struct {
	Expression
	lower, upper float64
}

// Named returns the expression that is one name, taken verbatim.
func Named(name studyfile.Text) *Expression {
	return &Expression{Text: name, sum: expr.Sum{{Coef: 1, Names: []string{name.Value}}}}
}

// Parse reads an expression.
func (b *Builder) Parse(text studyfile.Text) (*Expression, error) {
	text.Value = strings.TrimSpace(text.Value)
	// Names in MPS files may look like numbers or sums, such as 1A or COST-2.
	if b.file != nil && strings.Trim(text.Value, "0123456789.") != "" && b.fileNames.nounOf(text.Value) != "" {
		b.used[text.Value] = true
		return Named(text), nil
	}
	return b.newExpression(text, func(isName expr.IsName) (expr.Sum, error) { return expr.Parse(text.Value, isName) })
}

// ParseConstraints reads constraints.
func (b *Builder) ParseConstraints(texts []studyfile.Text) ([]*Constraint, error) {
	var constraints []*Constraint
	var faults []error
	for _, text := range texts {
		relations, err := expr.ParseConstraint(text.Value, nil)
		if err != nil {
			relations, err = expr.ParseConstraint(text.Value, noName)
		}
		if err != nil {
			faults = append(faults, text.Place.Errorf("%v", err))
		}
		for i, relation := range relations {
			e, err := b.newExpression(text, func(isName expr.IsName) (expr.Sum, error) {
				again, err := expr.ParseConstraint(text.Value, isName)
				if err != nil || i >= len(again) {
					return nil, err
				}
				return again[i].Sum, nil
			})
			constraints, faults = append(constraints, &Constraint{*e, relation.Lower, relation.Upper}), append(faults, err)
		}
	}
	return constraints, errors.Join(faults...)
}

func noName(string) bool { return false }

// newExpression parses a text, and notes its names however its slashes are read.
func (b *Builder) newExpression(text studyfile.Text, parse func(expr.IsName) (expr.Sum, error)) (*Expression, error) {
	sum, err := parse(nil)
	b.noteNames(sum)
	e := &Expression{Text: text, sum: sum}
	if strings.Contains(text.Value, "/") {
		divided, dividedErr := parse(noName)
		b.noteNames(divided)
		if err != nil {
			e.sum, err = divided, dividedErr
		}
		e.reread = parse
	}
	if err != nil {
		return Named(text), text.Place.Errorf("%v", err)
	}
	return e, nil
}

func (b *Builder) noteNames(sum expr.Sum) {
	for name := range sum.Names() {
		b.used[name] = true
	}
}

// read returns the expression's terms, given the instance's names.
func (in *Instance) read(e *Expression) (expr.Sum, error) {
	if e.reread == nil {
		return e.sum, nil
	}
	if known, ok := in.readings.Load(e); ok {
		return known.(expr.Sum), nil
	}
	sum, err := e.reread(func(word string) bool {
		_, isNumber := in.number(word)
		return isNumber || in.builder.nounOf(in.vocabulary, word) != ""
	})
	if err != nil {
		return nil, e.Place.Errorf("%v", err)
	}
	in.readings.Store(e, sum)
	return sum, nil
}

// Name returns the one name that is the whole expression, or "".
func (e *Expression) Name() string {
	if len(e.sum) == 1 && e.sum[0].Coef == 1 && len(e.sum[0].Names) == 1 && len(e.sum[0].Divisors) == 0 {
		return e.sum[0].Names[0]
	}
	return ""
}

// Expand returns the names that a pattern matches: of variables, else of rows, else of measures, the study's included.
func (in *Instance) Expand(pattern string) (matches []string) {
	measures := indexNames("measure", in.Problem.Measures, func(m *models.Measure) string { return m.Name })
	for _, n := range []*names{in.variables, in.rows, measures} {
		for _, i := range n.match(pattern) {
			matches = append(matches, n.list[i])
		}
		if matches != nil {
			break
		}
	}
	return matches
}

// MatchVariables returns the position of the variable of that name, else in order those of all that
// match it as a pattern. The slice is shared.
func (in *Instance) MatchVariables(pattern string) []int { return in.variables.match(pattern) }
