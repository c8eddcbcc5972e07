// Package lu factorises a simplex basis, and keeps the factors current by Forrest and Tomlin's update.
// A solve costs about as much as the nonzeros that it touches, however large the basis is.
//
// The basis is drawn from the columns of [A I]: variable n+i is the unit column of row i. Everything is
// indexed by position, which is a pivot's place in the order of elimination. An update retires the
// position of the variable that leaves, and adds a last one for the variable that enters.
package lu

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// Retired stands in Factors.Head at a position that an update has emptied.
const Retired = -1

// Vector is a dense array with the list of its nonzeros.
type Vector struct {
	Value []float64
	Index []int32
}

// Clear makes the vector zero.
func (v *Vector) Clear() {
	if 4*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, k := range v.Index {
			v.Value[k] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Factors are those of one basis of a matrix.
type Factors struct {
	// Head is the basic variable at each position.
	Head []int32
	// RowAt is the row of each of the first m positions, and PositionOf its inverse.
	RowAt, PositionOf []int32
	// Work counts the operations so far.
	Work int64

	rows, columns                                    *lp.Matrix
	lowerColumns, lowerRows, upperColumns, upperRows triangle
	// pending has a bit for each position that may be nonzero in the vector being solved.
	pending []uint64
	// spike and leavingRow are the halfway results of the last Column and Row, which Update needs.
	spike, leavingRow []lp.Entry
	capacity          int

	ordering
}

// New returns factors for a matrix, given both ways, that take up to that many updates.
func New(rows, columns *lp.Matrix, updates int) *Factors {
	m := rows.Lines()
	return &Factors{
		rows: rows, columns: columns, capacity: m + updates,
		RowAt: make([]int32, 0, m), PositionOf: make([]int32, m),
		pending: make([]uint64, (m+updates+63)/64), ordering: newOrdering(m, columns.Lines()),
	}
}

// NewVector returns a zero vector with room for every position.
func (f *Factors) NewVector() Vector {
	return Vector{Value: make([]float64, f.capacity), Index: make([]int32, 0, f.capacity)}
}

// Updates counts the updates since Factorise.
func (f *Factors) Updates() int { return len(f.Head) - len(f.RowAt) }

// Full reports whether there is no room for another update.
func (f *Factors) Full() bool { return len(f.Head) == f.capacity }

// Entries is the number of nonzeros in the factors.
func (f *Factors) Entries() int { return f.lowerColumns.count + f.upperColumns.count }

// Add adds to one position of a cleared vector, which must be the next to be solved.
func (f *Factors) Add(v *Vector, position int32, value float64) {
	v.Value[position] += value
	f.pending[position>>6] |= 1 << (position & 63)
}

// AddColumn adds a multiple of a variable's column to a vector, as Add does.
func (f *Factors) AddColumn(v *Vector, variable int32, factor float64) {
	if row := variable - int32(f.columns.Lines()); row >= 0 {
		f.Add(v, f.PositionOf[row], factor)
		return
	}
	for _, e := range f.columns.Line(variable) {
		f.Add(v, f.PositionOf[e.Index], factor*e.Value)
	}
}

// Solve replaces a right-hand side, which has a number at each row's position, by B⁻¹ times it.
func (f *Factors) Solve(v *Vector) {
	f.forward(&f.lowerColumns, v)
	f.backward(&f.upperColumns, v)
}

// SolveTransposed replaces a vector by itself times B⁻¹, which has a number at each row's position.
func (f *Factors) SolveTransposed(v *Vector) {
	f.forward(&f.upperRows, v)
	f.finishTransposed(v)
}

func (f *Factors) finishTransposed(v *Vector) {
	f.backward(&f.lowerRows, v)
	// The positions that updates added are no rows. They come first, as the list descends.
	added := 0
	for ; added < len(v.Index) && int(v.Index[added]) >= len(f.RowAt); added++ {
		v.Value[v.Index[added]] = 0
	}
	if added > 0 {
		v.Index = v.Index[:copy(v.Index, v.Index[added:])]
	}
}

// Column sets v to B⁻¹ times the column of a variable that may enter.
func (f *Factors) Column(v *Vector, variable int32) {
	v.Clear()
	f.AddColumn(v, variable, 1)
	f.forward(&f.lowerColumns, v)
	f.spike = appendEntries(f.spike[:0], v)
	f.backward(&f.upperColumns, v)
}

// Row sets v to the row of B⁻¹ at a position whose variable may leave.
func (f *Factors) Row(v *Vector, position int32) {
	v.Clear()
	f.Add(v, position, 1)
	f.forward(&f.upperRows, v)
	f.leavingRow = appendEntries(f.leavingRow[:0], v)
	f.finishTransposed(v)
}

func appendEntries(entries []lp.Entry, v *Vector) []lp.Entry {
	for _, k := range v.Index {
		entries = append(entries, lp.Entry{Index: k, Value: v.Value[k]})
	}
	return entries
}

// Update puts the variable of the last Column in place of that of the last Row, and returns its
// position. The pivot is that column's entry at the position that is left.
func (f *Factors) Update(left, entering int32, pivot float64) (position int32) {
	position = int32(len(f.Head))
	f.Head[left] = Retired
	f.Head = append(f.Head, entering)
	diagonal := 1 / f.upperColumns.lines[left].scale

	// The new row is the sum of old ones that is zero in every column but the leaving and the entering.
	f.lowerColumns.open(1)
	f.lowerRows.open(1)
	for _, e := range f.leavingRow {
		f.lowerColumns.add(e.Index, position, -e.Value*diagonal)
		f.lowerRows.push(e.Index, -e.Value*diagonal)
	}
	f.upperColumns.retire(left)
	f.upperRows.retire(left)
	f.upperColumns.open(1 / (diagonal * pivot))
	f.upperRows.open(1 / (diagonal * pivot))
	for _, e := range f.spike {
		if f.Head[e.Index] != Retired && math.Abs(e.Value) > tolerance.SparseNegligible {
			f.upperColumns.push(e.Index, e.Value)
			f.upperRows.add(e.Index, position, e.Value)
		}
	}
	f.Work += int64(8 * (len(f.spike) + len(f.leavingRow)))
	return position
}
