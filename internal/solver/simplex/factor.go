package simplex

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// eta is an elementary matrix: the identity, but for one column with a pivot in the given row.
type eta struct {
	row      int32
	from, to int32 // the column's other entries
	inverse  float64
}

type entry struct {
	row   int32
	value float64
}

// factors is the inverse of a basis as a product of etas: an LU factorisation, and then one eta for
// each later pivot. A variable's position in the basis is the row of its pivot.
type factors struct {
	etas    []eta
	entries []entry

	// Workspace of factorise.
	upper                 []eta // to be applied last, and in reverse
	rowCount, columnCount []int32
	pivoted, pending      []bool
	queue, pattern        []int32
	dense                 []float64
}

func newFactors(rows, variables int) factors {
	return factors{
		rowCount: make([]int32, rows), columnCount: make([]int32, variables),
		pivoted: make([]bool, rows), pending: make([]bool, variables), dense: make([]float64, rows),
	}
}

// solve replaces v by B⁻¹v.
func (f *factors) solve(v []float64) { applyEtas(f.etas, f.entries, v) }

func applyEtas(etas []eta, entries []entry, v []float64) {
	for k := range etas {
		e := &etas[k]
		value := v[e.row]
		if value == 0 {
			continue
		}
		value *= e.inverse
		if value*value < tolerance.Negligible*tolerance.Negligible {
			v[e.row] = 0
			continue
		}
		v[e.row] = value
		for _, other := range entries[e.from:e.to] {
			v[other.row] -= other.value * value
		}
	}
}

// solveTransposed replaces v by vB⁻¹.
func (f *factors) solveTransposed(v []float64) {
	for k := len(f.etas) - 1; k >= 0; k-- {
		e := &f.etas[k]
		value := v[e.row]
		for _, other := range f.entries[e.from:e.to] {
			value -= other.value * v[other.row]
		}
		v[e.row] = value * e.inverse
	}
}

// size measures the work of a solve.
func (f *factors) size() int { return 2*len(f.etas) + len(f.entries) }

// newEta stores the listed entries of column, but for the pivot's.
func (f *factors) newEta(row int32, pivot float64, column []float64, listed []int32) eta {
	from := int32(len(f.entries))
	for _, i := range listed {
		if i != row {
			f.entries = append(f.entries, entry{i, column[i]})
		}
	}
	return eta{row: row, from: from, to: int32(len(f.entries)), inverse: 1 / pivot}
}

// factorise takes as many of the wanted variables into the basis as are independent, fills it up with
// the rows' own variables, and writes it to head. It returns its work.
func (f *factors) factorise(rows, columns *sparse, wanted, head []int32) (work int) {
	n := int32(len(f.pending) - len(head))
	f.etas, f.entries, f.upper = f.etas[:0], f.entries[:0], f.upper[:0]
	clear(f.pivoted)
	clear(f.rowCount)
	structural := wanted[:0]
	for _, j := range wanted {
		if j >= n {
			f.pivoted[j-n] = true
		} else {
			structural = append(structural, j)
		}
	}
	for i := range head {
		head[i] = n + int32(i)
	}
	for _, j := range structural {
		f.pending[j], f.columnCount[j] = true, 0
		index, _ := columns.line(j)
		for _, i := range index {
			if !f.pivoted[i] {
				f.rowCount[i]++
				f.columnCount[j]++
			}
		}
	}
	work = f.takeColumnSingletons(rows, columns, structural, head) + f.takeRowSingletons(rows, columns, head)
	work += f.eliminate(columns, slices.DeleteFunc(structural, func(j int32) bool { return !f.pending[j] }), head)
	for _, e := range slices.Backward(f.upper) {
		f.etas = append(f.etas, e)
	}
	return work + 4*f.size() + len(head)
}

// wholeColumn makes variable j basic in the given row, with its column as it stands for an eta.
func (f *factors) wholeColumn(columns *sparse, j, row int32, head []int32) (e eta, ok bool) {
	index, value := columns.line(j)
	pivot := value[slices.Index(index, row)]
	if math.Abs(pivot) < tolerance.Singular {
		return eta{}, false
	}
	e = eta{row: row, from: int32(len(f.entries)), inverse: 1 / pivot}
	for at, i := range index {
		if i != row {
			f.entries = append(f.entries, entry{i, value[at]})
			f.rowCount[i]--
		}
	}
	e.to = int32(len(f.entries))
	f.pending[j], f.pivoted[row], head[row] = false, true, j
	return e, true
}

// takeColumnSingletons pivots on columns that have one entry left, which causes no fill.
func (f *factors) takeColumnSingletons(rows, columns *sparse, candidates, head []int32) (work int) {
	f.queue = append(f.queue[:0], candidates...)
	for k := 0; k < len(f.queue); k++ {
		j := f.queue[k]
		if !f.pending[j] || f.columnCount[j] != 1 {
			continue
		}
		index, _ := columns.line(j)
		row := index[slices.IndexFunc(index, func(i int32) bool { return !f.pivoted[i] })]
		e, ok := f.wholeColumn(columns, j, row, head)
		if !ok {
			continue
		}
		f.upper = append(f.upper, e)
		others, _ := rows.line(row)
		for _, other := range others {
			if f.pending[other] {
				f.columnCount[other]--
				if f.columnCount[other] == 1 {
					f.queue = append(f.queue, other)
				}
			}
		}
		work += len(others)
	}
	return work
}

// takeRowSingletons pivots in rows that have one entry left, which causes no fill either.
func (f *factors) takeRowSingletons(rows, columns *sparse, head []int32) (work int) {
	f.queue = f.queue[:0]
	for i, count := range f.rowCount {
		if count == 1 && !f.pivoted[i] {
			f.queue = append(f.queue, int32(i))
		}
	}
	for k := 0; k < len(f.queue); k++ {
		row := f.queue[k]
		if f.pivoted[row] || f.rowCount[row] != 1 {
			continue
		}
		others, _ := rows.line(row)
		e, ok := f.wholeColumn(columns, others[slices.IndexFunc(others, func(j int32) bool { return f.pending[j] })], row, head)
		if !ok {
			continue
		}
		f.etas = append(f.etas, e)
		for _, other := range f.entries[e.from:e.to] {
			if f.rowCount[other.row] == 1 {
				f.queue = append(f.queue, other.row)
			}
		}
		work += len(others)
	}
	return work
}

// eliminate factorises the remaining columns from left to right, the shortest first.
func (f *factors) eliminate(columns *sparse, nucleus, head []int32) (work int) {
	slices.SortFunc(nucleus, func(a, b int32) int {
		if f.columnCount[a] != f.columnCount[b] {
			return int(f.columnCount[a] - f.columnCount[b])
		}
		return int(a - b)
	})
	first := len(f.etas)
	for _, j := range nucleus {
		f.pending[j] = false
		work += f.transformed(columns, j, f.etas[first:])
		// The rows not yet pivoted go to the front: they make the eta of L, and the others that of U.
		open := 0
		for k, i := range f.pattern {
			if !f.pivoted[i] {
				f.pattern[k], f.pattern[open] = f.pattern[open], i
				open++
			}
		}
		if row := f.choosePivot(f.pattern[:open]); row >= 0 {
			if open > 1 {
				f.etas = append(f.etas, f.newEta(row, f.dense[row], f.dense, f.pattern[:open]))
				f.dense[row] = 1
			}
			f.upper = append(f.upper, f.newEta(row, f.dense[row], f.dense, f.pattern[open:]))
			f.pivoted[row], head[row] = true, j
		}
		for _, i := range f.pattern {
			f.dense[i] = 0
		}
	}
	return work
}

// transformed sets dense and pattern to column j after the given etas.
func (f *factors) transformed(columns *sparse, j int32, lower []eta) (work int) {
	// An entry that cancels keeps this value, so that it is not listed twice.
	const placeholder = math.SmallestNonzeroFloat64 * (1 << 60)
	index, value := columns.line(j)
	dense, pattern := f.dense, append(f.pattern[:0], index...)
	for at, i := range index {
		dense[i] = value[at]
		f.rowCount[i]--
	}
	for k := range lower {
		e := &lower[k]
		if math.Abs(dense[e.row]) <= placeholder {
			continue
		}
		dense[e.row] *= e.inverse
		for _, other := range f.entries[e.from:e.to] {
			before := dense[other.row]
			if before == 0 {
				pattern = append(pattern, other.row)
			}
			dense[other.row] -= other.value * dense[e.row]
			if math.Abs(dense[other.row]) <= tolerance.Cancellation*math.Abs(before) {
				dense[other.row] = placeholder
			}
		}
		work += 2 * int(e.to-e.from)
	}
	f.pattern = pattern[:0]
	for _, i := range pattern {
		if math.Abs(dense[i]) > placeholder {
			f.pattern = append(f.pattern, i)
		} else {
			dense[i] = 0
		}
	}
	return work + len(lower)/2
}

// choosePivot returns, of the rows whose entry is large enough, the one that fewest later columns
// touch, or -1.
func (f *factors) choosePivot(rows []int32) int32 {
	least := tolerance.Singular
	for _, i := range rows {
		if size := tolerance.PivotShare * math.Abs(f.dense[i]); size > least {
			least = size
		}
	}
	best := int32(-1)
	for _, i := range rows {
		size := math.Abs(f.dense[i])
		if size >= least && (best < 0 || f.rowCount[i] < f.rowCount[best] || f.rowCount[i] == f.rowCount[best] && size > math.Abs(f.dense[best])) {
			best = i
		}
	}
	return best
}
