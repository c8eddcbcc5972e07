package presolve

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// matrix is a sparse matrix that can be edited. An element that is removed stays in its lists as a zero.
type matrix struct {
	elements            []element
	byRow, byColumn     [][]int32
	columnCount         []int32
	rowGone, columnGone []bool
}

type element struct {
	row, column int32
	value       float64
}

func newMatrix(m *lp.Model) *matrix {
	rows, columns := len(m.RowLower), len(m.Cost)
	a := &matrix{
		elements: make([]element, 0, len(m.Value)), byRow: make([][]int32, rows), byColumn: make([][]int32, columns),
		columnCount: make([]int32, columns), rowGone: make([]bool, rows), columnGone: make([]bool, columns),
	}
	for _, j := range m.Index {
		a.columnCount[j]++
	}
	pool := make([]int32, 2*len(m.Value))
	for j, count := range a.columnCount {
		a.byColumn[j], pool, a.columnCount[j] = pool[:0:count], pool[count:], 0
	}
	for i := range rows {
		index, value := m.Row(i)
		a.byRow[i], pool = pool[:0:len(index)], pool[len(index):]
		for at, j := range index {
			if value[at] != 0 {
				a.insert(int32(i), j, value[at])
			}
		}
	}
	return a
}

func (a *matrix) insert(i, j int32, value float64) {
	id := int32(len(a.elements))
	a.elements, a.byRow[i], a.byColumn[j] = append(a.elements, element{i, j, value}), append(a.byRow[i], id), append(a.byColumn[j], id)
	a.columnCount[j]++
}

func (a *matrix) row(i int32, into []lp.Entry) []lp.Entry {
	for _, id := range a.byRow[i] {
		if e := a.elements[id]; e.value != 0 {
			into = append(into, lp.Entry{Index: e.column, Value: e.value})
		}
	}
	return into
}

func (a *matrix) column(j int32, into []lp.Entry) []lp.Entry {
	for _, id := range a.byColumn[j] {
		if e := a.elements[id]; e.value != 0 {
			into = append(into, lp.Entry{Index: e.row, Value: e.value})
		}
	}
	return into
}

// add changes one entry, which it looks for in the shorter of its row and column.
func (a *matrix) add(i, j int32, value float64) {
	list := a.byRow[i]
	if len(a.byColumn[j]) < len(list) {
		list = a.byColumn[j]
	}
	for _, id := range list {
		if e := &a.elements[id]; e.row == i && e.column == j && e.value != 0 {
			if math.Abs(e.value+value) <= tolerance.Cancellation*math.Abs(value) {
				a.remove(id)
			} else {
				e.value += value
			}
			return
		}
	}
	a.insert(i, j, value)
}

func (a *matrix) remove(id int32) {
	if e := &a.elements[id]; e.value != 0 {
		e.value = 0
		a.columnCount[e.column]--
	}
}

func (a *matrix) removeRow(i int32) {
	for _, id := range a.byRow[i] {
		a.remove(id)
	}
	a.rowGone[i] = true
}

func (a *matrix) removeColumn(j int32) {
	for _, id := range a.byColumn[j] {
		a.remove(id)
	}
	a.columnGone[j] = true
}

// remaining writes what is left as a model's matrix, and lists its rows and columns.
func (a *matrix) remaining(into *lp.Model) (rows, columns []int32) {
	number := make([]int32, len(a.byColumn))
	for j, gone := range a.columnGone {
		if !gone {
			number[j], columns = int32(len(columns)), append(columns, int32(j))
		}
	}
	into.Start = []int32{0}
	for i, gone := range a.rowGone {
		if gone {
			continue
		}
		for _, id := range a.byRow[i] {
			if e := a.elements[id]; e.value != 0 {
				into.Index, into.Value = append(into.Index, number[e.column]), append(into.Value, e.value)
			}
		}
		into.Start, rows = append(into.Start, int32(len(into.Index))), append(rows, int32(i))
	}
	return rows, columns
}
