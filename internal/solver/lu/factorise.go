package lu

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

const unplaced = -1

// ordering is the workspace of Factorise.
type ordering struct {
	// The counts are of entries in rows and columns that have no pivot yet.
	rowCount, columnCount []int32
	waiting               []bool  // for each column: wanted, and without a pivot
	columnPosition        []int32 // or unplaced
	structural, queue     []int32
	scales                []float64
	lower, upper          []element
	nucleus               nucleus
}

func newOrdering(m, n int) ordering {
	return ordering{rowCount: make([]int32, m), columnCount: make([]int32, n), waiting: make([]bool, n), columnPosition: make([]int32, n)}
}

// Factorise takes as many of the wanted variables as are independent, and fills the basis up with
// unit columns. The variables may be too many or too few.
func (f *Factors) Factorise(wanted []int32) {
	n := int32(f.columns.Lines())
	f.Head, f.RowAt, f.scales, f.structural = f.Head[:0], f.RowAt[:0], f.scales[:0], f.structural[:0]
	for i := range f.PositionOf {
		f.PositionOf[i], f.rowCount[i] = unplaced, 0
	}
	for _, j := range wanted {
		if j >= n {
			f.place(j-n, j, 1)
		} else {
			f.structural = append(f.structural, j)
		}
	}
	for _, j := range f.structural {
		count := int32(0)
		for _, e := range f.columns.Line(j) {
			if f.PositionOf[e.Index] == unplaced {
				f.rowCount[e.Index]++
				count++
			}
		}
		f.waiting[j], f.columnCount[j], f.columnPosition[j] = true, count, unplaced
	}
	f.takeColumnSingletons()
	upperEnd := int32(len(f.Head))
	f.takeRowSingletons()
	nucleusStart := int32(len(f.Head))
	f.lower, f.upper = f.lower[:0], f.upper[:0]
	f.eliminateNucleus()
	for i, position := range f.PositionOf {
		if position == unplaced {
			f.place(int32(i), n+int32(i), 1)
		}
	}
	f.positionNucleus()
	f.copyTriangularParts(upperEnd, nucleusStart)
	assemble(&f.lowerRows, &f.lowerColumns, len(f.Head), f.lower, nil)
	assemble(&f.upperRows, &f.upperColumns, len(f.Head), f.upper, f.scales)
	f.Work += int64(15 * (len(f.Head) + f.Entries()))
}

func (f *Factors) place(row, variable int32, pivot float64) {
	f.PositionOf[row] = int32(len(f.Head))
	if int(variable) < len(f.waiting) {
		f.waiting[variable], f.columnPosition[variable] = false, int32(len(f.Head))
	}
	f.Head, f.RowAt, f.scales = append(f.Head, variable), append(f.RowAt, row), append(f.scales, 1/pivot)
}

// takeColumnSingletons pivots on columns that have one entry left, which causes no fill.
func (f *Factors) takeColumnSingletons() {
	f.queue = append(f.queue[:0], f.structural...)
	for at := 0; at < len(f.queue); at++ {
		j := f.queue[at]
		if !f.waiting[j] || f.columnCount[j] != 1 {
			continue
		}
		for _, e := range f.columns.Line(j) {
			if f.PositionOf[e.Index] != unplaced || math.Abs(e.Value) < tolerance.Singular {
				continue
			}
			f.place(e.Index, j, e.Value)
			for _, other := range f.rows.Line(e.Index) {
				f.columnCount[other.Index]--
				if f.columnCount[other.Index] == 1 && f.waiting[other.Index] {
					f.queue = append(f.queue, other.Index)
				}
			}
			break
		}
	}
}

// takeRowSingletons pivots in rows that have one entry left, which causes no fill either.
func (f *Factors) takeRowSingletons() {
	f.queue = f.queue[:0]
	for i, count := range f.rowCount {
		if count == 1 {
			f.queue = append(f.queue, int32(i))
		}
	}
	for at := 0; at < len(f.queue); at++ {
		i := f.queue[at]
		if f.PositionOf[i] != unplaced || f.rowCount[i] != 1 {
			continue
		}
		for _, e := range f.rows.Line(i) {
			if !f.waiting[e.Index] || math.Abs(e.Value) < tolerance.Singular {
				continue
			}
			f.place(i, e.Index, e.Value)
			for _, other := range f.columns.Line(e.Index) {
				f.rowCount[other.Index]--
				if f.rowCount[other.Index] == 1 {
					f.queue = append(f.queue, other.Index)
				}
			}
			break
		}
	}
}

// positionNucleus turns the rows and variables in the nucleus's elements into positions, now that all are known.
func (f *Factors) positionNucleus() {
	for k := range f.lower {
		f.lower[k].row = f.PositionOf[f.lower[k].row]
	}
	kept := f.upper[:0]
	for _, e := range f.upper {
		e.column = f.columnPosition[e.column]
		if e.column != unplaced {
			kept = append(kept, e)
		}
	}
	f.upper = kept
}

// copyTriangularParts adds the entries that elimination left as they were.
func (f *Factors) copyTriangularParts(upperEnd, nucleusStart int32) {
	for _, j := range f.structural {
		f.waiting[j] = false
		k := f.columnPosition[j]
		if k == unplaced {
			continue
		}
		for _, e := range f.columns.Line(j) {
			switch row := f.PositionOf[e.Index]; {
			case row == k:
			case row < upperEnd:
				f.upper = append(f.upper, element{row, k, e.Value})
			case k < nucleusStart:
				f.lower = append(f.lower, element{row, k, e.Value * f.scales[k]})
			}
		}
	}
}
