package instance

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/expr"
	"github.com/ecosweep/ecosweep/internal/input/tolerance"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// Linear resolves an expression that is to be optimised or bounded.
func (in *Instance) Linear(e *Expression) (models.Expr, error) {
	measure, err := in.Evaluate(e)
	if err == nil && !measure.Linear() {
		err = e.Place.Errorf("%s is not linear in the variables%s: it can be reported and traded off, but not optimised or bounded", expr.Quote(e.Value), in.nonlinearTerm(e))
	}
	return measure.Expr, err
}

// nonlinearTerm describes the first term that keeps a valid expression from being linear.
func (in *Instance) nonlinearTerm(e *Expression) string {
	sum, _ := in.read(e)
	for _, term := range sum {
		_, part, _ := in.product(e, term)
		names := slices.DeleteFunc(slices.Clone(term.Names), func(name string) bool {
			_, isNumber := in.number(name)
			return isNumber
		})
		switch {
		case part.Linear():
		case len(names) > 1:
			return fmt.Sprintf(", as it multiplies %s by %s", names[0], names[1])
		case len(term.Divisors) > 0:
			return ", as it divides by a variable or by zero"
		case len(names) == 1 && names[0] != e.Value:
			return fmt.Sprintf(", as %s is not", names[0])
		}
	}
	return ""
}

// Row resolves a constraint into a row named by its text.
func (in *Instance) Row(c *Constraint) (models.Row, error) {
	linear, err := in.Linear(&c.Expression)
	return models.Row{Name: c.Value, Lower: c.lower - linear.Constant, Upper: c.upper - linear.Constant, Terms: linear.Terms}, err
}

// Evaluate resolves any expression. The result may share its terms with the problem.
func (in *Instance) Evaluate(e *Expression) (models.Measure, error) {
	sum, err := in.read(e)
	if err != nil {
		return models.Measure{}, err
	}
	return in.sum(e, sum)
}

func (in *Instance) sum(e *Expression, sum expr.Sum) (models.Measure, error) {
	var linear models.Expr
	var parts []func(x []float64) float64
	for _, term := range sum {
		coef, part, err := in.product(e, term)
		switch {
		case err != nil:
			return models.Measure{}, err
		case len(sum) == 1 && coef == 1:
			return part, nil
		case part.PriceOf != "":
			return models.Measure{}, priceInExpression(e, part)
		case part.Compute != nil:
			parts = append(parts, func(x []float64) float64 { return float64(coef * part.Compute(x)) })
		default:
			linear.Terms = slices.Grow(linear.Terms, len(part.Expr.Terms))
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

func priceInExpression(e *Expression, price models.Measure) error {
	return e.Place.Errorf("%s is a shadow price, which cannot be part of an expression", price.Name)
}

func isConstant(m models.Measure) bool { return m.Linear() && len(m.Expr.Terms) == 0 }

// product splits a term into its number, parameters and leader choices included, and what that multiplies.
func (in *Instance) product(e *Expression, term expr.Term) (coef float64, part models.Measure, err error) {
	coef = term.Coef
	var factors, divisors []models.Measure
	for _, name := range term.Names {
		value, isNumber := in.number(name)
		switch {
		case isNumber && value.IsBlank(): // checkNamed says why
		case isNumber && !value.IsNumber:
			return 0, part, e.Place.Errorf("%s is text (%s), so it cannot be part of %s", name, expr.Quote(value.Text), expr.Quote(e.Value))
		case isNumber:
			coef *= value.Number
		default:
			factor, err := in.lookUp(name, e.Place)
			if err != nil {
				return 0, part, err
			}
			factors = append(factors, factor)
		}
	}
	for _, sum := range term.Divisors {
		divisor, err := in.sum(e, sum)
		switch {
		case err != nil:
			return 0, part, err
		case isConstant(divisor) && divisor.Expr.Constant != 0:
			coef /= divisor.Expr.Constant
		default:
			divisors = append(divisors, divisor)
		}
	}
	for at := slices.IndexFunc(factors, isConstant); at >= 0 && len(factors) > 1; at = slices.IndexFunc(factors, isConstant) {
		coef *= factors[at].Expr.Constant
		factors = slices.Delete(factors, at, at+1)
	}
	if math.IsInf(coef, 0) {
		return 0, part, e.Place.Errorf("a coefficient of %s is too large", expr.Quote(e.Value))
	}
	part, err = quotient(e, factors, divisors)
	return coef, part, err
}

// quotient is the product of the factors over that of the divisors. It is NaN where a divisor is zero.
func quotient(e *Expression, factors, divisors []models.Measure) (models.Measure, error) {
	switch {
	case len(factors)+len(divisors) == 0:
		return models.Measure{Expr: models.Expr{Constant: 1}}, nil
	case len(factors) == 1 && len(divisors) == 0:
		return factors[0], nil
	}
	for _, m := range slices.Concat(factors, divisors) {
		if m.PriceOf != "" {
			return m, priceInExpression(e, m)
		}
	}
	return models.Measure{Compute: func(x []float64) float64 {
		result := 1.0
		for i := range factors {
			result *= valueAt(&factors[i], x)
		}
		for i := range divisors {
			divisor := valueAt(&divisors[i], x)
			if divisor == 0 {
				return math.NaN()
			}
			result /= divisor
		}
		return result
	}}, nil
}

// valueAt gives zero for what is only a solver's rounding, which as a divisor would give a huge number.
func valueAt(m *models.Measure, x []float64) float64 {
	if m.Compute != nil {
		return m.Compute(x)
	}
	value, magnitude := m.Expr.Constant, math.Abs(m.Expr.Constant)
	for _, term := range m.Expr.Terms {
		if math.Abs(x[term.Var]) >= tolerance.Zero {
			product := float64(term.Coef * x[term.Var])
			value, magnitude = value+product, magnitude+math.Abs(product)
		}
	}
	if math.Abs(value) <= tolerance.ZeroDivisor*magnitude {
		return 0
	}
	return value
}

// lookUp finds a variable, a row, a measure or a wildcard sum, in that order.
func (in *Instance) lookUp(name string, at inputerr.Place) (models.Measure, error) {
	if j, ok := in.variables.index[name]; ok {
		return models.Measure{Expr: models.Expr{Terms: []models.Term{{Var: j, Coef: 1}}}}, nil
	}
	if i, ok := in.rows.index[name]; ok {
		return models.Measure{Expr: models.Expr{Terms: in.Problem.Rows[i].Terms}}, nil
	}
	if i, ok := in.measures.index[name]; ok {
		return in.Problem.Measures[i], nil
	}
	if definition, ok := in.builder.measures[name]; ok {
		return in.studyMeasure(name, definition)
	}
	if strings.HasPrefix(name, "sum(") {
		terms, err := in.wildcardSum(name, at)
		return models.Measure{Expr: models.Expr{Terms: terms}}, err
	}
	if strings.Contains(name, "*") && in.variables.match(name) != nil {
		return models.Measure{}, at.Errorf("%s is a pattern; to add up the variables that it matches, write sum(%s)", expr.Quote(name), expr.Quote(name))
	}
	return models.Measure{}, at.Errorf("%s is no variable, row or measure, and no named number%s", expr.Quote(name), inputerr.Suggest(name, in.allNames()))
}

// wildcardSum adds up every variable that one of the patterns in sum(…) matches, each once.
func (v *vocabulary) wildcardSum(name string, at inputerr.Place) ([]models.Term, error) {
	if known, ok := v.sums.Load(name); ok {
		return known.([]models.Term), nil
	}
	unmatched := name
	for _, patterns := range expr.SumPatterns(name) {
		if i := slices.IndexFunc(patterns, func(pattern string) bool { return v.variables.match(pattern) == nil }); i >= 0 {
			unmatched = patterns[i]
			continue
		}
		var variables []int
		for _, pattern := range patterns {
			variables = append(variables, v.variables.match(pattern)...)
		}
		slices.Sort(variables)
		var terms []models.Term
		for _, j := range slices.Compact(variables) {
			terms = append(terms, models.Term{Var: j, Coef: 1})
		}
		terms = slices.Clip(terms)
		v.sums.Store(name, terms)
		return terms, nil
	}
	return nil, at.Errorf("in %s: %s matches no variable%s", expr.Shorten(name), expr.Quote(unmatched), inputerr.Suggest(unmatched, v.variables.list))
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
	all := slices.Clone(in.measures.list)
	for _, measure := range in.builder.spec.Measures {
		all = append(all, measure.Name.Value)
	}
	for _, o := range in.builder.overrides {
		all = append(all, o.name.Value)
	}
	return slices.Concat(all, in.variables.list, in.rows.list)
}
