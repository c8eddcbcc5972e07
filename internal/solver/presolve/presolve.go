// Package presolve reduces an LP once for a whole series of scenarios (Andersen and Andersen, 1995).
//
// A reduction is a list of steps. It relies on the matrix, and on those costs and bounds that are not
// marked as varying. For each scenario the steps are replayed on its numbers, and then undone on its
// solution, prices and basis.
package presolve

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

type stepKind uint8

const (
	// singletonRow turns a row of one variable into bounds on it.
	singletonRow stepKind = iota
	// fixedColumn moves a variable that stays at one bound into the rows' bounds.
	fixedColumn
	// forcingRow holds a row's variables at the bounds without which it cannot be met.
	forcingRow
	// substitution solves an equation for one variable. The row remains, to keep that variable's bounds.
	substitution
)

// step is one reduction. A row that can never bind is dropped without one.
type step struct {
	kind stepKind
	// atUpper is the bound of a fixed column or a forcing row.
	atUpper bool
	// These say which of a variable's bounds a singleton row gave, in the scenario last replayed.
	gaveLower, gaveUpper bool
	row, column          int32
	pivot                float64
	// The row's other entries lie in Reduction.entries up to middle, and the column's from there.
	from, middle, to int32
}

// numbers are the costs and bounds of the original's variables and rows, as the steps change them.
type numbers struct {
	cost, lower, upper, rowLower, rowUpper []float64
}

func (v *numbers) load(m *lp.Model) {
	v.cost, v.lower, v.upper = append(v.cost[:0], m.Cost...), append(v.lower[:0], m.Lower...), append(v.upper[:0], m.Upper...)
	v.rowLower, v.rowUpper = append(v.rowLower[:0], m.RowLower...), append(v.rowUpper[:0], m.RowUpper...)
}

// Reduction maps scenarios of one LP to a smaller one, and its answers back.
type Reduction struct {
	// Model is the smaller LP. Its numbers are those of the last Replay.
	Model lp.Model

	steps   []step
	entries []lp.Entry
	// rows and columns are the original's that remain.
	rows, columns []int32
	numbers
	// rhs is each substitution's right-hand side, by step.
	rhs     []float64
	reduced []float64
}

func (r *Reduction) rowOf(s *step) []lp.Entry    { return r.entries[s.from:s.middle] }
func (r *Reduction) columnOf(s *step) []lp.Entry { return r.entries[s.middle:s.to] }

// Replay gives Model the numbers of a scenario, which differs from the reduced one only in what was
// marked as varying.
func (r *Reduction) Replay(m *lp.Model) {
	r.load(m)
	for k := range r.steps {
		r.apply(k)
	}
	for at, j := range r.columns {
		r.Model.Cost[at], r.Model.Lower[at], r.Model.Upper[at] = r.cost[j], r.lower[j], r.upper[j]
	}
	for at, i := range r.rows {
		r.Model.RowLower[at], r.Model.RowUpper[at] = r.rowLower[i], r.rowUpper[i]
	}
}

// apply makes step k's change to the numbers. One that is not known is NaN, and so is all that depends on it.
func (r *Reduction) apply(k int) {
	s := &r.steps[k]
	i, j := s.row, s.column
	switch s.kind {
	case singletonRow:
		lower, upper := ordered(r.rowLower[i]/s.pivot, r.rowUpper[i]/s.pivot, s.pivot)
		s.gaveLower, s.gaveUpper = !(lower <= r.lower[j]) && !math.IsInf(lower, -1), !(upper >= r.upper[j]) && !math.IsInf(upper, 1)
		if s.gaveLower && !math.IsNaN(r.lower[j]) {
			r.lower[j] = lower
		}
		if s.gaveUpper && !math.IsNaN(r.upper[j]) {
			r.upper[j] = upper
		}
	case fixedColumn:
		r.shiftRows(r.columnOf(s), r.boundOf(j, s.atUpper))
	case forcingRow:
		for _, e := range r.rowOf(s) {
			bound := r.boundOf(e.Index, s.forcesUpper(e))
			r.lower[e.Index], r.upper[e.Index] = bound, bound
		}
	case substitution:
		r.rhs[k] = r.rowLower[i]
		r.shiftRows(r.columnOf(s), r.rhs[k]/s.pivot)
		if factor := r.cost[j] / s.pivot; factor != 0 {
			for _, e := range r.rowOf(s) {
				r.cost[e.Index] -= factor * e.Value
			}
		}
		r.rowLower[i], r.rowUpper[i] = ordered(shifted(-s.pivot*r.upper[j], r.rhs[k]), shifted(-s.pivot*r.lower[j], r.rhs[k]), s.pivot)
	}
}

// forcesUpper reports whether a forcing row holds one of its variables at its upper bound.
func (s *step) forcesUpper(e lp.Entry) bool { return s.atUpper == (e.Value < 0) }

func (v *numbers) boundOf(j int32, upper bool) float64 {
	if upper {
		return v.upper[j]
	}
	return v.lower[j]
}

func (v *numbers) shiftRows(column []lp.Entry, value float64) {
	if value == 0 {
		return
	}
	for _, e := range column {
		by := -e.Value * value
		v.rowLower[e.Index], v.rowUpper[e.Index] = shifted(v.rowLower[e.Index], by), shifted(v.rowUpper[e.Index], by)
	}
}

// shifted keeps a missing bound missing, even where the shift is not known.
func shifted(bound, by float64) float64 {
	if math.IsInf(bound, 0) {
		return bound
	}
	return bound + by
}

// ordered swaps two bounds that were multiplied by a negative number.
func ordered(lower, upper, sign float64) (float64, float64) {
	if sign < 0 {
		return upper, lower
	}
	return lower, upper
}
