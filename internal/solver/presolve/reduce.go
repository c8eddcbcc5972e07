package presolve

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const (
	// mostPasses bounds the search; later passes find next to nothing.
	mostPasses = 12
	// mostFill is how many more nonzeros a substitution may make than it removes.
	mostFill = 4
)

// Singletons only turns rows of one variable into bounds, which holds whatever the costs and bounds are.
// Modelling tools write most bounds so.
func Singletons(m *lp.Model) *Reduction {
	r := &Reduction{}
	small := &r.Model
	small.Start, small.Index, small.Value = []int32{0}, make([]int32, 0, len(m.Index)), make([]float64, 0, len(m.Index))
	r.steps = make([]step, 0, len(m.RowLower))
	for i := range m.RowLower {
		index, value := m.Row(i)
		if len(index) == 1 && value[0] != 0 {
			r.steps = append(r.steps, step{kind: singletonRow, row: int32(i), column: index[0], pivot: value[0]})
			continue
		}
		small.Index, small.Value = append(small.Index, index...), append(small.Value, value...)
		small.Start, r.rows = append(small.Start, int32(len(small.Index))), append(r.rows, int32(i))
	}
	for j := range m.Cost {
		r.columns = append(r.columns, int32(j))
	}
	return r.finish(m)
}

// Reduce makes every reduction that holds whatever values the varying numbers take.
func Reduce(m *lp.Model, varying *Varying) *Reduction {
	s := &search{Reduction: &Reduction{}, matrix: newMatrix(m), isEquation: slices.Clone(varying.equation)}
	s.load(varying.steady.model())
	for range mostPasses {
		before := s.removed
		s.pass()
		if s.removed == before {
			break
		}
	}
	s.rows, s.columns = s.matrix.remaining(&s.Model)
	return s.finish(m)
}

func (r *Reduction) finish(m *lp.Model) *Reduction {
	small, n := &r.Model, len(r.columns)
	small.Cost, small.Lower, small.Upper, small.Integer = make([]float64, n), make([]float64, n), make([]float64, n), make([]bool, n)
	small.RowLower, small.RowUpper = make([]float64, len(r.rows)), make([]float64, len(r.rows))
	r.reduced = make([]float64, len(m.Cost))
	return r
}

// search finds the steps. Its numbers are NaN where they vary, so no comparison with them holds.
type search struct {
	*Reduction
	matrix     *matrix
	isEquation []bool // in every scenario, and not yet used for a substitution
	removed    int
	row        []lp.Entry
	column     []lp.Entry
}

func (s *search) pass() {
	for i := range int32(len(s.rowLower)) {
		s.reduceRow(i)
	}
	for j := range int32(len(s.cost)) {
		s.reduceColumn(j)
	}
	for i := range int32(len(s.rowLower)) {
		if s.isEquation[i] && !s.matrix.rowGone[i] {
			s.substitute(i)
		}
	}
}

func (s *search) record(next step, row, column []lp.Entry) {
	next.from = int32(len(s.entries))
	next.middle = next.from + int32(len(row))
	next.to = next.middle + int32(len(column))
	s.entries = append(append(s.entries, row...), column...)
	s.steps, s.rhs = append(s.steps, next), append(s.rhs, 0)
	s.apply(len(s.steps) - 1)
}

func (s *search) reduceRow(i int32) {
	if s.matrix.rowGone[i] {
		return
	}
	s.row = s.matrix.row(i, s.row[:0])
	least, most := s.activity(s.row, -1)
	switch lower, upper := s.rowLower[i], s.rowUpper[i]; {
	case atLeast(least, lower) && atLeast(-most, -upper):
	case len(s.row) == 1:
		s.record(step{kind: singletonRow, row: i, column: s.row[0].Index, pivot: s.row[0].Value}, nil, nil)
	case len(s.row) > 1 && (least == upper || most == lower) && lower <= upper && s.boundsAreOrdered(s.row):
		s.record(step{kind: forcingRow, row: i, atUpper: least == upper}, s.row, nil)
		s.matrix.removeRow(i)
		for _, e := range s.row {
			s.fix(e.Index, false)
		}
	default:
		return
	}
	s.matrix.removeRow(i)
	s.removed++
}

// atLeast holds for a missing bound even where the value is not known.
func atLeast(value, bound float64) bool { return value >= bound || math.IsInf(bound, -1) }

func (s *search) boundsAreOrdered(row []lp.Entry) bool {
	return !slices.ContainsFunc(row, func(e lp.Entry) bool { return !s.isOrdered(e.Index) })
}

// isOrdered reports whether a variable's bounds leave it a value in every scenario.
func (s *search) isOrdered(j int32) bool {
	return s.lower[j] <= s.upper[j] || math.IsInf(s.lower[j], -1) || math.IsInf(s.upper[j], 1)
}

// activity bounds a row's value, without one of its variables.
func (s *search) activity(row []lp.Entry, without int32) (least, most float64) {
	for _, e := range row {
		if e.Index != without {
			low, high := ordered(e.Value*s.lower[e.Index], e.Value*s.upper[e.Index], e.Value)
			least, most = least+low, most+high
		}
	}
	return least, most
}

// reduceColumn fixes a variable that has one value, or that neither the costs nor any row would move off a bound.
func (s *search) reduceColumn(j int32) {
	if s.matrix.columnGone[j] || !s.isOrdered(j) {
		return
	}
	canFall := s.cost[j] >= 0 && math.Abs(s.lower[j]) <= math.MaxFloat64
	canRise := s.cost[j] <= 0 && math.Abs(s.upper[j]) <= math.MaxFloat64
	s.column = s.matrix.column(j, s.column[:0])
	for _, e := range s.column {
		lower, upper := ordered(s.rowLower[e.Index], s.rowUpper[e.Index], e.Value)
		canFall, canRise = canFall && math.IsInf(lower, 0), canRise && math.IsInf(upper, 0)
	}
	if canFall || canRise || s.lower[j] == s.upper[j] {
		s.fix(j, canRise && !canFall)
	}
}

func (s *search) fix(j int32, atUpper bool) {
	s.column = s.matrix.column(j, s.column[:0])
	s.record(step{kind: fixedColumn, column: j, atUpper: atUpper}, nil, s.column)
	s.matrix.removeColumn(j)
	s.removed++
}

// substitute solves an equation for a variable that is in no other row, or whose bounds then need no row.
func (s *search) substitute(i int32) {
	s.row = s.matrix.row(i, s.row[:0])
	at := s.chooseSubstitute(i)
	if at < 0 {
		return
	}
	pivot := s.row[at]
	s.row = slices.Delete(s.row, at, at+1)
	s.column = slices.DeleteFunc(s.matrix.column(pivot.Index, s.column[:0]), func(e lp.Entry) bool { return e.Index == i })
	s.record(step{kind: substitution, row: i, column: pivot.Index, pivot: pivot.Value}, s.row, s.column)
	s.matrix.removeColumn(pivot.Index)
	for _, other := range s.column {
		for _, e := range s.row {
			s.matrix.add(other.Index, e.Index, -other.Value/pivot.Value*e.Value)
		}
	}
	s.isEquation[i] = false
	s.removed++
	s.reduceRow(i)
}

func (s *search) chooseSubstitute(i int32) (best int) {
	// Trying each variable of a row takes time quadratic in its length.
	const mostTried = 8
	largest := 0.0
	for _, e := range s.row {
		largest = max(largest, math.Abs(e.Value))
	}
	best = -1
	leastFill, tried := mostFill+1, 0
	for at, e := range s.row {
		others, length := int(s.matrix.columnCount[e.Index])-1, len(s.row)
		fill := others*(length-2) - length
		if length < 2 || fill >= leastFill || math.Abs(e.Value) < tolerance.SubstitutionShare*largest {
			continue
		}
		tried++
		switch {
		case length == 2 || tried <= mostTried && s.boundsAreImplied(i, e):
			best, leastFill = at, fill
		case others == 0 && best < 0:
			best = at
		}
	}
	return best
}

// boundsAreImplied reports whether an equation and its other variables keep a variable within its bounds.
func (s *search) boundsAreImplied(i int32, e lp.Entry) bool {
	least, most := s.activity(s.row, e.Index)
	low, high := ordered((s.rowLower[i]-most)/e.Value, (s.rowLower[i]-least)/e.Value, e.Value)
	return atLeast(low, s.lower[e.Index]) && atLeast(-high, -s.upper[e.Index])
}
