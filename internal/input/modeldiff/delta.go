package modeldiff

import (
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// Delta holds the numbers in which a problem differs from a base, to the last bit. It stands in
// for the problem's file, which takes far longer to parse than a Delta to apply.
type Delta struct {
	base      *models.Problem
	positions []int32 // ascending, in the order of numbersOf
	values    []float64
}

// NewDelta returns nil unless two problems differ in their numbers alone. The base must not change afterwards.
func NewDelta(base, p *models.Problem) *Delta {
	if !sameButForNumbers(base, p) {
		return nil
	}
	var before []float64
	for number := range numbersOf(base) {
		before = append(before, *number)
	}
	d, position := &Delta{base: base}, int32(0)
	for number := range numbersOf(p) {
		if math.Float64bits(*number) != math.Float64bits(before[position]) {
			d.positions, d.values = append(d.positions, position), append(d.values, *number)
		}
		position++
	}
	return d
}

// Bytes is the memory that the delta takes beside its base.
func (d *Delta) Bytes() int { return 4*cap(d.positions) + 8*cap(d.values) }

// Problem returns a new copy of the problem.
func (d *Delta) Problem() *models.Problem {
	p, position, next := Clone(d.base), int32(0), 0
	for number := range numbersOf(p) {
		if next == len(d.positions) {
			break
		}
		if d.positions[next] == position {
			*number = d.values[next]
			next++
		}
		position++
	}
	return p
}

// Clone copies a problem with all its numbers.
func Clone(p *models.Problem) *models.Problem {
	c := *p
	c.Variables, c.Rows, c.Measures = slices.Clone(p.Variables), slices.Clone(p.Rows), slices.Clone(p.Measures)
	for i := range c.Rows {
		c.Rows[i].Terms = slices.Clone(c.Rows[i].Terms)
	}
	for i := range c.Measures {
		c.Measures[i].Expr.Terms = slices.Clone(c.Measures[i].Expr.Terms)
	}
	return &c
}

func numbersOf(p *models.Problem) iter.Seq[*float64] {
	return func(yield func(*float64) bool) {
		coefficients := func(terms []models.Term) bool {
			for k := range terms {
				if !yield(&terms[k].Coef) {
					return false
				}
			}
			return true
		}
		for i := range p.Measures {
			if e := &p.Measures[i].Expr; !yield(&e.Constant) || !coefficients(e.Terms) {
				return
			}
		}
		for j := range p.Variables {
			if v := &p.Variables[j]; !yield(&v.Lower) || !yield(&v.Upper) {
				return
			}
		}
		for i := range p.Rows {
			if row := &p.Rows[i]; !yield(&row.Lower) || !yield(&row.Upper) || !coefficients(row.Terms) {
				return
			}
		}
	}
}

func sameButForNumbers(a, b *models.Problem) bool {
	sameVariable := func(x, y models.Variable) bool { return x.Name == y.Name && x.Integer == y.Integer }
	sameTerm := func(x, y models.Term) bool { return x.Var == y.Var }
	sameRow := func(x, y models.Row) bool {
		return x.Name == y.Name && x.LowerIsRHS == y.LowerIsRHS && slices.EqualFunc(x.Terms, y.Terms, sameTerm)
	}
	sameMeasure := func(x, y models.Measure) bool {
		return x.Name == y.Name && x.Unit == y.Unit && x.Meaning == y.Meaning && x.Linear() && y.Linear() &&
			slices.EqualFunc(x.Expr.Terms, y.Expr.Terms, sameTerm)
	}
	return a.Objective == b.Objective && a.Maximize == b.Maximize && slices.Equal(a.WeightTerms, b.WeightTerms) && maps.Equal(a.Current, b.Current) &&
		slices.EqualFunc(a.Variables, b.Variables, sameVariable) && slices.EqualFunc(a.Rows, b.Rows, sameRow) && slices.EqualFunc(a.Measures, b.Measures, sameMeasure)
}
