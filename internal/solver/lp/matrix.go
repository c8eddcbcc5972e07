package lp

// Entry is one number of a sparse row or column.
type Entry struct {
	Index int32
	Value float64
}

// Matrix is a sparse matrix, by rows or by columns.
type Matrix struct {
	Start   []int32
	Entries []Entry
}

// Lines is the number of rows or columns.
func (a *Matrix) Lines() int { return len(a.Start) - 1 }

// Line returns row or column k.
func (a *Matrix) Line(k int32) []Entry { return a.Entries[a.Start[k]:a.Start[k+1]] }

// Transposed returns the matrix the other way round, which has that many lines.
func (a *Matrix) Transposed(lines int) Matrix {
	out := Matrix{Start: make([]int32, lines+2), Entries: make([]Entry, len(a.Entries))}
	for _, e := range a.Entries {
		out.Start[e.Index+2]++
	}
	for k := 2; k < len(out.Start); k++ {
		out.Start[k] += out.Start[k-1]
	}
	for k := range int32(a.Lines()) {
		for _, e := range a.Line(k) {
			out.Entries[out.Start[e.Index+1]] = Entry{k, e.Value}
			out.Start[e.Index+1]++
		}
	}
	out.Start = out.Start[:lines+1]
	return out
}
