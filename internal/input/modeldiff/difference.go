package modeldiff

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/tolerance"
	"github.com/ecosweep/ecosweep/models"
)

// Difference is a number that two problems give different values.
type Difference struct {
	Number
	From, To float64
}

// Relative is the size of the difference beside the larger value, or infinity if one is infinite.
func (d Difference) Relative() float64 {
	if math.IsInf(d.From, 0) || math.IsInf(d.To, 0) {
		return math.Inf(1)
	}
	return math.Abs(d.To-d.From) / max(math.Abs(d.From), math.Abs(d.To))
}

// Differences lists, in order, the numbers of two matched problems that differ by more than rounding.
// An absent coefficient is 0.
func Differences(from, to *models.Problem) []Difference {
	var found []Difference
	compare := func(n Number, a, b float64) {
		if d := (Difference{n, a, b}); a != b && d.Relative() > tolerance.ExportRounding {
			found = append(found, d)
		}
	}
	sums := make([][2]float64, len(from.Variables))
	compareTerms := func(part Part, index int, a, b []models.Term) {
		if slices.Equal(a, b) {
			return
		}
		for side, terms := range [2][]models.Term{a, b} {
			for _, term := range terms {
				sums[term.Var][side] += term.Coef
			}
		}
		for _, terms := range [2][]models.Term{a, b} {
			for _, term := range terms {
				compare(Number{part, int32(index), int32(term.Var)}, sums[term.Var][0], sums[term.Var][1])
				sums[term.Var] = [2]float64{}
			}
		}
	}
	for j, v := range from.Variables {
		compare(Number{Part: Lower, Index: int32(j)}, v.Lower, to.Variables[j].Lower)
		compare(Number{Part: Upper, Index: int32(j)}, v.Upper, to.Variables[j].Upper)
	}
	for i, row := range from.Rows {
		compare(Number{Part: RowLower, Index: int32(i)}, row.Lower, to.Rows[i].Lower)
		compare(Number{Part: RowUpper, Index: int32(i)}, row.Upper, to.Rows[i].Upper)
		compareTerms(Coefficient, i, row.Terms, to.Rows[i].Terms)
	}
	for i, measure := range from.Measures {
		compare(Number{Part: Constant, Index: int32(i)}, measure.Expr.Constant, to.Measures[i].Expr.Constant)
		compareTerms(Cost, i, measure.Expr.Terms, to.Measures[i].Expr.Terms)
	}
	slices.SortFunc(found, func(a, b Difference) int { return a.Compare(b.Number) })
	return found
}
