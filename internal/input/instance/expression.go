package instance

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/expr"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// Expression is a parsed expression of the study, whose names each instance resolves.
type Expression struct {
	studyfile.Text
	sum expr.Sum
}

// Constraint is a parsed constraint: lower ≤ expression ≤ upper.
type Constraint struct {
	Expression
	lower, upper float64
}

// Named returns the expression that is one name, taken verbatim.
func Named(name studyfile.Text) *Expression {
	return &Expression{name, expr.Sum{{Coef: 1, Names: []string{name.Value}}}}
}

// Parse reads an expression.
func (b *Builder) Parse(text studyfile.Text) (*Expression, error) {
	text.Value = strings.TrimSpace(text.Value)
	// Names in MPS files may look like numbers or sums, such as 1A or COST-2.
	if b.file != nil && fileHasName(b.file, text.Value) {
		b.usedChoices[text.Value] = true
		return Named(text), nil
	}
	sum, err := expr.Parse(text.Value)
	if err != nil {
		return Named(text), text.Place.Errorf("in %q: %v", text.Value, err)
	}
	b.noteChoices(sum)
	return &Expression{text, sum}, nil
}

func fileHasName(p *models.Problem, name string) bool {
	return strings.Trim(name, "0123456789.") != "" &&
		(slices.ContainsFunc(p.Measures, func(m models.Measure) bool { return m.Name == name }) ||
			slices.ContainsFunc(p.Rows, func(r models.Row) bool { return r.Name == name }) ||
			slices.ContainsFunc(p.Variables, func(v models.Variable) bool { return v.Name == name }))
}

// ParseConstraints reads constraints.
func (b *Builder) ParseConstraints(texts []studyfile.Text) ([]*Constraint, error) {
	var constraints []*Constraint
	var faults []error
	for _, text := range texts {
		relations, err := expr.ParseConstraint(text.Value)
		if err != nil {
			faults = append(faults, text.Place.Errorf("in %q: %v", text.Value, err))
		}
		for _, relation := range relations {
			b.noteChoices(relation.Sum)
			constraints = append(constraints, &Constraint{Expression{text, relation.Sum}, relation.Lower, relation.Upper})
		}
	}
	return constraints, errors.Join(faults...)
}

func (b *Builder) noteChoices(sum expr.Sum) {
	for _, term := range sum {
		for _, name := range term.Names {
			b.usedChoices[name] = true
		}
	}
}

// Name returns the one name that is the whole expression, or "".
func (e *Expression) Name() string {
	if len(e.sum) == 1 && e.sum[0].Coef == 1 && len(e.sum[0].Names) == 1 {
		return e.sum[0].Names[0]
	}
	return ""
}

// Linear resolves an expression that is to be optimised or bounded.
func (in *Instance) Linear(e *Expression) (models.Expr, error) {
	measure, err := in.Evaluate(e)
	if err == nil && !measure.Linear() {
		err = e.Place.Errorf("%q is not linear in the variables: it can be reported and traded off, but not optimised or bounded", e.Value)
	}
	return measure.Expr, err
}

// Row resolves a constraint into a row named by its text.
func (in *Instance) Row(c *Constraint) (models.Row, error) {
	linear, err := in.Linear(&c.Expression)
	return models.Row{Name: c.Value, Lower: c.lower - linear.Constant, Upper: c.upper - linear.Constant, Terms: linear.Terms}, err
}

// Evaluate resolves any expression. The result may share its terms with the problem.
func (in *Instance) Evaluate(e *Expression) (models.Measure, error) {
	var linear models.Expr
	var parts []func(x []float64) float64
	for _, term := range e.sum {
		coef, part, err := in.product(e, term)
		switch {
		case err != nil:
			return models.Measure{}, err
		case len(e.sum) == 1 && coef == 1:
			return part, nil
		case part.PriceOf != "":
			return models.Measure{}, e.Place.Errorf("%s is a shadow price, which cannot be part of an expression", part.Name)
		case part.Compute != nil:
			parts = append(parts, func(x []float64) float64 { return float64(coef * part.Compute(x)) })
		default:
			linear.AddExpr(part.Expr, coef)
		}
	}
	if parts == nil {
		return models.Measure{Expr: linear}, nil
	}
	return models.Measure{Compute: func(x []float64) float64 {
		sum := linear.Value(x)
		for _, part := range parts {
			sum += part(x)
		}
		return sum
	}}, nil
}

// product splits a term into its number, leader choices included, and what that multiplies.
func (in *Instance) product(e *Expression, term expr.Term) (coef float64, part models.Measure, err error) {
	coef, part = term.Coef, models.Measure{Expr: models.Expr{Constant: 1}}
	first := ""
	for _, name := range term.Names {
		if choice, ok := in.builder.choiceIndex[name]; ok {
			if !in.choices[choice].IsNumber {
				return 0, part, e.Place.Errorf("the choice %s is text, so it cannot be part of %q", name, e.Value)
			}
			coef *= in.choices[choice].Number
			continue
		}
		if part, err = in.lookUp(name, e.Place); err != nil {
			return 0, part, err
		}
		if first != "" {
			return 0, part, e.Place.Errorf("%q multiplies %s by %s, which is not linear; only a number or a leader's choice may multiply a name", e.Value, first, name)
		}
		first = name
	}
	if math.IsInf(coef, 0) {
		err = e.Place.Errorf("a coefficient of %q is too large", e.Value)
	}
	return coef, part, err
}

// lookUp finds a variable, a row or a measure, in that order.
func (in *Instance) lookUp(name string, at inputerr.Place) (models.Measure, error) {
	if j, ok := in.layout.variables.index[name]; ok {
		return models.Measure{Expr: models.Expr{Terms: []models.Term{{Var: j, Coef: 1}}}}, nil
	}
	if i, ok := in.layout.rows.index[name]; ok {
		return models.Measure{Expr: models.Expr{Terms: in.Problem.Rows[i].Terms}}, nil
	}
	if i, ok := in.layout.measures.index[name]; ok {
		return in.Problem.Measures[i], nil
	}
	definition, ok := in.builder.measures[name]
	if !ok {
		return models.Measure{}, at.Errorf("%q is no variable, row or measure%s", name, inputerr.Suggest(name, in.allNames()))
	}
	return in.studyMeasure(name, definition)
}

func (in *Instance) studyMeasure(name string, definition *Expression) (models.Measure, error) {
	if measure, ok := in.defined[name]; ok {
		return measure, nil
	}
	if slices.Contains(in.defining, name) {
		return models.Measure{}, definition.Place.Errorf("the measure %s is defined by itself: %s → %s", name, strings.Join(in.defining, " → "), name)
	}
	in.defining = append(in.defining, name)
	measure, err := in.Evaluate(definition)
	in.defining = in.defining[:len(in.defining)-1]
	if err == nil {
		// Measures built on measures would otherwise double in length at each level.
		if len(measure.Expr.Terms) > 2*len(in.Problem.Variables) {
			measure.Expr.Terms = MergeTerms(measure.Expr.Terms)
		}
		measure.Name, measure.Meaning = name, definition.Value
		in.defined[name] = measure
	}
	return measure, err
}

// MergeTerms returns the terms sorted by variable, with one term for each, and no zeros.
func MergeTerms(terms []models.Term) []models.Term {
	sorted := slices.Clone(terms)
	slices.SortStableFunc(sorted, func(a, b models.Term) int { return a.Var - b.Var })
	merged := sorted[:0]
	for _, term := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == term.Var {
			merged[last].Coef += term.Coef
		} else {
			merged = append(merged, term)
		}
	}
	return slices.DeleteFunc(merged, func(t models.Term) bool { return t.Coef == 0 })
}

func (in *Instance) allNames() []string {
	all := slices.Clone(in.layout.measures.list)
	for _, measure := range in.builder.spec.Measures {
		all = append(all, measure.Name.Value)
	}
	for _, choice := range in.builder.spec.Analysis.Choose {
		all = append(all, choice.Name.Value)
	}
	return slices.Concat(all, in.layout.variables.list, in.layout.rows.list)
}

// Expand returns the names that a pattern matches: of variables, else of rows, else of measures, the study's included.
func (in *Instance) Expand(pattern string) (matches []string) {
	measures := indexNames("measure", in.Problem.Measures, func(m *models.Measure) string { return m.Name })
	for _, n := range []*names{&in.layout.variables, &in.layout.rows, &measures} {
		for _, i := range n.match(pattern) {
			matches = append(matches, n.list[i])
		}
		if matches != nil {
			break
		}
	}
	return matches
}
