package instance

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/tolerance"
	"github.com/ecosweep/ecosweep/models"
)

const (
	// maxDenominator is the finest grid on which coefficients are recognised: six decimals, or a fraction.
	maxDenominator = 1_000_000
	// maxScaledSteps is the most steps in a coefficient for which a common factor is believed.
	maxScaledSteps = 1e7
	// maxSubstitutions ends a chain of defining equalities.
	maxSubstitutions = 64
)

// Lattice finds out whether an expression takes only values a whole number of steps apart, because
// it is a sum of integer variables, directly or through equalities that define the others. It returns
// the expression in those integer variables and the step, or the expression as given and 0.
func (in *Instance) Lattice(e models.Expr) (models.Expr, float64) {
	definitions := in.definitions()
	expanded := models.Expr{Constant: e.Constant, Terms: MergeTerms(e.Terms)}
	for range maxSubstitutions {
		next, substituted := models.Expr{Constant: expanded.Constant}, false
		for _, term := range expanded.Terms {
			variable := in.Problem.Variables[term.Var]
			definition, defined := definitions[term.Var]
			switch {
			case variable.Lower == variable.Upper:
				next.Constant += float64(term.Coef * variable.Lower)
			case variable.Integer:
				next.Add(term.Var, term.Coef)
			case defined:
				next.AddExpr(definition, term.Coef)
				substituted = true
			default:
				return e, 0
			}
		}
		expanded = (models.Expr{Constant: next.Constant, Terms: MergeTerms(next.Terms)})
		if substituted {
			continue
		}
		if step := commonStep(expanded.Terms); step > 0 {
			return expanded, step
		}
		break
	}
	return e, 0
}

// definitions solves equality rows for their one continuous variable that is not yet defined.
func (in *Instance) definitions() map[int]models.Expr {
	definitions := map[int]models.Expr{}
	for round, found := 0, true; found && round < maxSubstitutions; round++ {
		found = false
		for _, row := range in.Problem.Rows {
			if row.Lower != row.Upper {
				continue
			}
			terms, unknown, count := MergeTerms(row.Terms), models.Term{}, 0
			for _, term := range terms {
				variable := in.Problem.Variables[term.Var]
				if _, defined := definitions[term.Var]; !defined && !variable.Integer && variable.Lower != variable.Upper {
					unknown, count = term, count+1
				}
			}
			if count != 1 {
				continue
			}
			definition := models.Expr{Constant: row.Lower / unknown.Coef}
			for _, term := range terms {
				if term != unknown {
					definition.Add(term.Var, -term.Coef/unknown.Coef)
				}
			}
			definitions[unknown.Var], found = definition, true
		}
	}
	return definitions
}

// commonStep is the greatest common divisor of the coefficients, or 0 if they have none. They need
// not be round numbers if their ratios are, as when a scenario scales them all.
func commonStep(terms []models.Term) float64 {
	if len(terms) == 0 {
		return 1
	}
	sizes := make([]float64, len(terms))
	for i, term := range terms {
		sizes[i] = math.Abs(term.Coef)
	}
	if step := divisor(sizes); step > 0 {
		return step
	}
	smallest := slices.Min(sizes)
	for i := range sizes {
		sizes[i] /= smallest
	}
	if step := divisor(sizes); slices.Max(sizes) <= step*maxScaledSteps {
		return step * smallest
	}
	return 0
}

// divisor is the greatest common divisor of decimals or fractions, or 0.
func divisor(values []float64) float64 {
	q := commonDenominator(values)
	if q == 0 || slices.Max(values)*q > 1<<53 {
		return 0
	}
	var whole int64
	for _, value := range values {
		whole = gcd(whole, int64(math.Round(value*q)))
	}
	return float64(whole) / q
}

// commonDenominator tries decimals first, since a long decimal is also close to some simpler fraction.
func commonDenominator(values []float64) float64 {
	for q := 1.0; q <= maxDenominator; q *= 10 {
		if !slices.ContainsFunc(values, func(value float64) bool { return !isWhole(q * value) }) {
			return q
		}
	}
	common := int64(1)
	for _, value := range values {
		q := denominator(value)
		if q == 0 {
			return 0
		}
		common *= q / gcd(common, q)
		if common > maxDenominator {
			return 0
		}
	}
	return float64(common)
}

// denominator finds the least q for which q × value is whole, by continued fractions, or 0.
func denominator(value float64) int64 {
	previous, q, rest := 0.0, 1.0, value
	for q <= maxDenominator {
		if isWhole(q * value) {
			return int64(q)
		}
		rest = 1 / (rest - math.Floor(rest))
		previous, q = q, float64(math.Floor(rest)*q)+previous
	}
	return 0
}

func isWhole(value float64) bool {
	return math.Abs(value-math.Round(value)) <= min(tolerance.CoefficientNoise*value, tolerance.MostCoefficientNoise)
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
