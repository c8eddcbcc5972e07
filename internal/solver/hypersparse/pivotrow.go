package hypersparse

import (
	"math/bits"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// computePivotRow sets row to the row of B⁻¹ at a position, and pivotRow to its products with the columns.
func (s *Solver) computePivotRow(position int32) {
	// From this share of the rows on, looking at every column is quicker than marking those that are touched.
	const denseShare = 10
	f := s.factors
	f.Row(&s.row, position)
	sums, touched, work, dense := s.sums, s.touched, 0, denseShare*len(s.row.Index) > s.m
	s.pivotRow = s.pivotRow[:0]
	for _, at := range s.row.Index {
		i, factor := f.RowAt[at], s.row.Value[at]
		if s.direction[s.n+int(i)] != 0 {
			s.pivotRow = append(s.pivotRow, lp.Entry{Index: int32(s.n) + i, Value: factor})
		}
		line := s.rows.Line(i)
		work += len(line)
		if dense {
			for _, e := range line {
				sums[e.Index] += factor * e.Value
			}
			continue
		}
		for _, e := range line {
			sums[e.Index] += factor * e.Value
			touched[e.Index>>6] |= 1 << (e.Index & 63)
		}
	}
	if dense {
		s.gatherAll()
	} else {
		s.gatherTouched()
	}
	f.Work += int64(2*work + 6*len(s.pivotRow) + len(touched)/2)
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

func (s *Solver) gatherAll() {
	products, count, direction := s.pivotRow[:cap(s.pivotRow)], len(s.pivotRow), s.direction[:len(s.sums)]
	for j, sum := range s.sums {
		products[count] = lp.Entry{Index: int32(j), Value: sum}
		count += matters(sum, direction[j])
	}
	clear(s.sums)
	s.pivotRow = products[:count]
}

func (s *Solver) gatherTouched() {
	products, count := s.pivotRow[:cap(s.pivotRow)], len(s.pivotRow)
	for word, rest := range s.touched {
		for ; rest != 0; rest &= rest - 1 {
			j := word<<6 + bits.TrailingZeros64(rest)
			products[count] = lp.Entry{Index: int32(j), Value: s.sums[j]}
			count += matters(s.sums[j], s.direction[j])
			s.sums[j] = 0
		}
	}
	clear(s.touched)
	s.pivotRow = products[:count]
}
