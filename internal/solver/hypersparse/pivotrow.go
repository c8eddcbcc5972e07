package hypersparse

import (
	"math/bits"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// movable is the matrix cut down to the variables that can enter the basis, which often leaves a
// small part of it. Its rows are in the order of their positions.
type movable struct {
	rows lp.Matrix
	// included are the variables in rows or in late. Those in late could not move when rows was made.
	included []bool
	late     []int32
	// lateWork has gone into those since; rows is made again when that costs less.
	lateWork int
	current  bool
}

func (s *Solver) gatherMovable() {
	a := &s.movable
	a.rows.Start, a.rows.Entries, a.late, a.lateWork, a.current = a.rows.Start[:0], a.rows.Entries[:0], a.late[:0], 0, true
	for j, direction := range s.direction {
		a.included[j] = direction != 0
	}
	for _, i := range s.factors.RowAt {
		a.rows.Start = append(a.rows.Start, int32(len(a.rows.Entries)))
		for _, e := range s.rows.Line(i) {
			if a.included[e.Index] {
				a.rows.Entries = append(a.rows.Entries, e)
			}
		}
		if slack := int32(s.n) + i; a.included[slack] {
			a.rows.Entries = append(a.rows.Entries, lp.Entry{Index: slack, Value: 1})
		}
	}
	a.rows.Start = append(a.rows.Start, int32(len(a.rows.Entries)))
	s.factors.Work += int64(2 * (len(s.rows.Entries) + s.m))
}

func (a *movable) include(j int32) {
	if a.current && !a.included[j] {
		a.included[j], a.late = true, append(a.late, j)
	}
}

// computePivotRow sets row to the row of B⁻¹ at a position, and pivotRow to its products with the columns that can enter.
func (s *Solver) computePivotRow(position int32) {
	a := &s.movable
	if !a.current || a.lateWork+len(a.late) > 2*(len(s.rows.Entries)+s.m) {
		s.gatherMovable()
	}
	s.factors.Row(&s.row, position)
	sums, touched, work := s.sums, s.touched, 0
	for _, at := range s.row.Index {
		line, factor := a.rows.Line(at), s.row.Value[at]
		work += len(line) + 1
		for _, e := range line {
			sums[e.Index] += factor * e.Value
			touched[e.Index>>6] |= 1 << (e.Index & 63)
		}
	}
	products, count := s.pivotRow[:cap(s.pivotRow)], 0
	for word, rest := range touched {
		for ; rest != 0; rest &= rest - 1 {
			j := word<<6 + bits.TrailingZeros64(rest)
			products[count] = lp.Entry{Index: int32(j), Value: sums[j]}
			count += matters(sums[j], s.direction[j])
			sums[j] = 0
		}
	}
	clear(touched)
	const lateCost = 4 // of a short column, roughly
	for _, j := range a.late {
		products[count] = lp.Entry{Index: j, Value: s.productWithRow(j)}
		count += matters(products[count].Value, s.direction[j])
	}
	s.pivotRow = products[:count]
	a.lateWork += lateCost * len(a.late)
	s.factors.Work += int64(2*work + 6*count + len(touched)/2 + lateCost*len(a.late))
}

// matters is 1 for a product that is more than noise, of a variable that can move. It has no branch,
// since no processor could predict it.
func matters(sum float64, direction int8) (count int) {
	moving := sum * float64(direction)
	if moving*moving > tolerance.SparseNegligible*tolerance.SparseNegligible {
		count = 1
	}
	return count
}

func (s *Solver) productWithRow(j int32) (sum float64) {
	positionOf := s.factors.PositionOf
	if int(j) >= s.n {
		return s.row.Value[positionOf[int(j)-s.n]]
	}
	for _, e := range s.columns.Line(j) {
		sum += e.Value * s.row.Value[positionOf[e.Index]]
	}
	return sum
}
