package lu

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const (
	// searched is how many rows and columns with a usable pivot are compared.
	searched = 4
	// A row from longRow entries gets an index by column, since searching it at every pivot would take
	// quadratic time. Each index is as long as the nucleus, so there are at most mostLongRows.
	longRow, mostLongRows = 200, 32
)

// nucleus is the part of a basis that is not triangular, numbered from 0. It is eliminated by
// Markowitz's rule: the stable pivot with the fewest other entries in its row and column goes next.
type nucleus struct {
	rowOf, variableOf []int32
	rows              [][]lp.Entry
	columns           [][]int32 // may list rows that are done
	count             []int32   // of each column's rows that are not done
	done              []bool    // for each row
	byRowCount        buckets
	byColumnCount     buckets

	// where holds, for a long row, one more than each column's place in it.
	where    [][]int32
	longRows int
	pivotRow []float64 // by column
	met      []bool
}

// buckets are doubly linked lists of items by their count.
type buckets struct {
	first, next, previous []int32
}

func (b *buckets) reset(items, mostCount int) {
	b.first, b.next, b.previous = resized(b.first, mostCount+1), resized(b.next, items), resized(b.previous, items)
	for count := range b.first {
		b.first[count] = unplaced
	}
}

// add stores the count, as a number below -1, in place of the first item's predecessor.
func (b *buckets) add(item, count int32) {
	head := b.first[count]
	b.first[count], b.next[item], b.previous[item] = item, head, -2-count
	if head >= 0 {
		b.previous[head] = item
	}
}

func (b *buckets) remove(item int32) {
	before, after := b.previous[item], b.next[item]
	if before >= 0 {
		b.next[before] = after
	} else {
		b.first[-2-before] = after
	}
	if after >= 0 {
		b.previous[after] = before
	}
}

func resized[T any](items []T, length int) []T {
	if length > cap(items) {
		items = slices.Grow(items[:cap(items)], length-cap(items))
	}
	return items[:length]
}

func zeroed[T any](items []T, length int) []T {
	items = resized(items, length)
	clear(items)
	return items
}

func (f *Factors) eliminateNucleus() {
	f.gatherNucleus()
	u := &f.nucleus
	for range min(len(u.rows), len(u.columns)) {
		row, column := u.choosePivot()
		if row < 0 {
			return
		}
		f.eliminate(row, column)
	}
}

func (f *Factors) gatherNucleus() {
	u := &f.nucleus
	u.rowOf, u.variableOf = u.rowOf[:0], u.variableOf[:0]
	local := f.rowCount // has served its purpose
	for i, position := range f.PositionOf {
		if position == unplaced {
			local[i], u.rowOf = int32(len(u.rowOf)), append(u.rowOf, int32(i))
		}
	}
	for _, j := range f.structural {
		if f.waiting[j] {
			u.variableOf = append(u.variableOf, j)
		}
	}
	m, n := len(u.rowOf), len(u.variableOf)
	u.rows, u.columns, u.count = resized(u.rows, m), resized(u.columns, n), resized(u.count, n)
	u.done, u.where, u.pivotRow, u.met, u.longRows = zeroed(u.done, m), zeroed(u.where, m), zeroed(u.pivotRow, n), zeroed(u.met, n), 0
	u.byRowCount.reset(m, max(m, n))
	u.byColumnCount.reset(n, max(m, n))
	for i := range u.rows {
		u.rows[i] = u.rows[i][:0]
	}
	for column, j := range u.variableOf {
		listed := u.columns[column][:0]
		for _, e := range f.columns.Line(j) {
			if f.PositionOf[e.Index] == unplaced {
				i := local[e.Index]
				u.rows[i], listed = append(u.rows[i], lp.Entry{Index: int32(column), Value: e.Value}), append(listed, i)
			}
		}
		u.columns[column], u.count[column] = listed, int32(len(listed))
		u.byColumnCount.add(int32(column), u.count[column])
	}
	for i, row := range u.rows {
		u.byRowCount.add(int32(i), int32(len(row)))
	}
}

// choosePivot returns a row and a column, or -1 if all that is left is rounding error.
func (u *nucleus) choosePivot() (row, column int32) {
	row, column = -1, -1
	best, seen := math.MaxInt, 0
	for count := 1; count < len(u.byRowCount.first); count++ {
		for j := u.byColumnCount.first[count]; j >= 0; j = u.byColumnCount.next[j] {
			for _, i := range u.columns[j] {
				if fill := (count - 1) * (len(u.rows[i]) - 1); !u.done[i] && fill < best && u.isStable(i, j, count == 1) {
					row, column, best = i, j, fill
				}
			}
			seen++
			if row >= 0 && (seen >= searched || best <= (count-1)*(count-1)) {
				return row, column
			}
		}
		for i := u.byRowCount.first[count]; i >= 0; i = u.byRowCount.next[i] {
			least := leastPivot(u.rows[i])
			for _, e := range u.rows[i] {
				if fill := (count - 1) * int(u.count[e.Index]-1); fill < best && math.Abs(e.Value) >= least {
					row, column, best = i, e.Index, fill
				}
			}
			seen++
			if row >= 0 && (seen >= searched || best <= count*(count-1)) {
				return row, column
			}
		}
	}
	return row, column
}

func leastPivot(row []lp.Entry) float64 {
	largest := 0.0
	for _, e := range row {
		if size := math.Abs(e.Value); size > largest {
			largest = size
		}
	}
	return max(tolerance.PivotShare*largest, tolerance.Singular)
}

// isStable reports whether an entry may be a pivot. One that is alone in its column changes no other row.
func (u *nucleus) isStable(i, j int32, alone bool) bool {
	if !alone && u.where[i] != nil {
		return false
	}
	size := math.Abs(u.rows[i][u.find(i, j)].Value)
	return alone && size >= tolerance.Singular || size >= leastPivot(u.rows[i])
}

func (u *nucleus) find(i, j int32) int {
	if u.where[i] != nil {
		return int(u.where[i][j] - 1)
	}
	row, at := u.rows[i], 0
	for row[at].Index != j {
		at++
	}
	return at
}

// take removes an entry from its row, and returns its value.
func (u *nucleus) take(i, j int32) float64 {
	row, at := u.rows[i], u.find(i, j)
	value, last := row[at].Value, row[len(row)-1]
	row[at], u.rows[i] = last, row[:len(row)-1]
	if u.where[i] != nil {
		u.where[i][last.Index] = int32(at + 1)
	}
	return value
}

func (f *Factors) eliminate(row, column int32) {
	u, position := &f.nucleus, int32(len(f.Head))
	pivot := u.take(row, column)
	f.place(u.rowOf[row], u.variableOf[column], pivot)
	u.done[row] = true
	u.byRowCount.remove(row)
	u.byColumnCount.remove(column)
	source := u.rows[row]
	for _, e := range source {
		u.byColumnCount.remove(e.Index)
		u.count[e.Index]--
		if math.Abs(e.Value) > tolerance.SparseNegligible {
			u.pivotRow[e.Index] = e.Value
			f.upper = append(f.upper, element{position, u.variableOf[e.Index], e.Value})
		}
	}
	for _, i := range u.columns[column] {
		if u.done[i] {
			continue
		}
		if value := u.take(i, column); math.Abs(value) > tolerance.SparseNegligible {
			f.lower = append(f.lower, element{u.rowOf[i], position, value / pivot})
			f.Work += int64(3*u.subtract(i, source, value/pivot) + 20)
		}
		u.byRowCount.remove(i)
		u.byRowCount.add(i, int32(len(u.rows[i])))
	}
	for _, e := range source {
		u.pivotRow[e.Index] = 0
		u.byColumnCount.add(e.Index, u.count[e.Index])
	}
	f.Work += 100
}

// subtract takes a multiple of the pivot's row from row i, and returns its work.
func (u *nucleus) subtract(i int32, source []lp.Entry, factor float64) (work int) {
	row, where := u.rows[i], u.indexOf(i)
	if where == nil {
		for at := range row {
			e := &row[at]
			if value := u.pivotRow[e.Index]; value != 0 {
				e.Value -= factor * value
				u.met[e.Index] = true
			}
		}
		work = len(row)
	}
	for _, e := range source {
		switch j := e.Index; {
		case u.met[j]:
			u.met[j] = false
		case u.pivotRow[j] == 0:
		case where != nil && where[j] > 0:
			row[where[j]-1].Value -= factor * e.Value
		default:
			row, u.columns[j] = append(row, lp.Entry{Index: j, Value: -factor * e.Value}), append(u.columns[j], i)
			u.count[j]++
			if where != nil {
				where[j] = int32(len(row))
			}
		}
	}
	u.rows[i] = row
	return work + len(source)
}

// indexOf returns a long row's index by column, or nil.
func (u *nucleus) indexOf(i int32) []int32 {
	if u.where[i] == nil && len(u.rows[i]) >= longRow && u.longRows < mostLongRows {
		u.longRows++
		u.where[i] = make([]int32, len(u.columns))
		for at, e := range u.rows[i] {
			u.where[i][e.Index] = int32(at + 1)
		}
	}
	return u.where[i]
}
