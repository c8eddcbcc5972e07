package lu

import (
	"math/bits"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// triangle is a triangular matrix, by rows or by columns, whose lines can grow.
type triangle struct {
	lines   []line
	entries []lp.Entry
	count   int
}

// line is the entries off the diagonal from one place to another, with room up to limit.
type line struct {
	from, to, limit int32
	scale           float64 // the inverse of the diagonal; 0 at a retired position
}

// element is an entry of a factor that is being assembled.
type element struct {
	row, column int32
	value       float64
}

// assemble fills a matrix both ways. Without scales its diagonal is 1.
func assemble(byRows, byColumns *triangle, size int, elements []element, scales []float64) {
	both := []*triangle{byRows, byColumns}
	for _, t := range both {
		t.lines, t.count = slices.Grow(t.lines[:0], size)[:size], len(elements)
		t.entries = slices.Grow(t.entries[:0], len(elements))[:len(elements)]
		clear(t.lines)
	}
	for _, e := range elements {
		byRows.lines[e.row].limit++
		byColumns.lines[e.column].limit++
	}
	for _, t := range both {
		at := int32(0)
		for k := range t.lines {
			l := &t.lines[k]
			*l = line{from: at, to: at, limit: at + l.limit, scale: 1}
			at = l.limit
			if scales != nil {
				l.scale = scales[k]
			}
		}
	}
	for _, e := range elements {
		row, column := &byRows.lines[e.row], &byColumns.lines[e.column]
		byRows.entries[row.to] = lp.Entry{Index: e.column, Value: e.value}
		byColumns.entries[column.to] = lp.Entry{Index: e.row, Value: e.value}
		row.to++
		column.to++
	}
}

// open adds an empty last line.
func (t *triangle) open(scale float64) {
	end := int32(len(t.entries))
	t.lines = append(t.lines, line{from: end, to: end, limit: end, scale: scale})
}

func (t *triangle) add(k int32, e lp.Entry) {
	l := &t.lines[k]
	if l.to == l.limit {
		end, length := int32(len(t.entries)), l.to-l.from
		room := 2*length + 4
		t.entries = slices.Grow(t.entries, int(room))[:end+room]
		copy(t.entries[end:], t.entries[l.from:l.to])
		l.from, l.to, l.limit = end, end+length, end+room
	}
	t.entries[l.to] = e
	l.to++
	t.count++
}

// negligibleSquare spares the loops an absolute value.
const negligibleSquare = tolerance.SparseNegligible * tolerance.SparseNegligible

// forward solves with a matrix whose lines hold later positions. The pending bits serve as a priority
// queue, which costs far less than a search of the graph. It leaves the result's nonzeros pending.
func (f *Factors) forward(t *triangle, v *Vector) {
	pending, values, lines, entries := f.pending[:(len(f.Head)+63)/64], v.Value, t.lines, t.entries
	index, work := v.Index[:0], len(pending)/2
	for word := range pending {
		if pending[word] == 0 {
			continue
		}
		var kept, done uint64
		for rest := pending[word]; rest != 0; rest = pending[word] &^ done {
			lowest := rest & -rest
			done |= lowest
			k := word<<6 + bits.TrailingZeros64(rest)
			l := &lines[k]
			value := values[k] * l.scale
			if value*value <= negligibleSquare {
				values[k] = 0
				continue
			}
			values[k], index, kept = value, append(index, int32(k)), kept|lowest
			work += int(l.to - l.from)
			subtractAndMark(values, pending, entries[l.from:l.to], value)
		}
		pending[word] = kept
	}
	v.Index = index
	f.Work += int64(work + 4*len(index))
}

func subtractAndMark(values []float64, pending []uint64, line []lp.Entry, factor float64) {
	for _, e := range line {
		values[e.Index] -= e.Value * factor
		pending[e.Index>>6] |= 1 << (e.Index & 63)
	}
}

// backward solves with a matrix whose lines hold earlier positions. It leaves nothing pending.
func (f *Factors) backward(t *triangle, v *Vector) {
	// Once it has taken this much work for each word of positions that is left, the result will be dense.
	const denseWork = 16
	pending, values, lines, entries := f.pending[:(len(f.Head)+63)/64], v.Value, t.lines, t.entries
	index, work := v.Index[:0], 0
	for word := len(pending) - 1; word >= 0; word-- {
		if pending[word] == 0 {
			continue
		}
		if work > word*denseWork {
			clear(pending[:word+1])
			v.Index = index
			work += t.backwardDense(v, min(word<<6+64, len(f.Head)))
			index = v.Index
			break
		}
		for rest := pending[word]; rest != 0; {
			bit := (bits.Len64(rest) - 1) & 63
			k := word<<6 + bit
			l := &lines[k]
			value := values[k] * l.scale
			if value*value <= negligibleSquare {
				values[k] = 0
			} else {
				values[k], index = value, append(index, int32(k))
				work += int(l.to - l.from)
				subtractAndMark(values, pending, entries[l.from:l.to], value)
			}
			rest = pending[word] & (1<<bit - 1)
		}
		pending[word] = 0
	}
	v.Index = index
	f.Work += int64(work + 4*len(index) + len(pending)/2)
}

// backwardDense visits every position below an end, which is quicker than marking most of them.
func (t *triangle) backwardDense(v *Vector, end int) (work int) {
	values, lines, entries := v.Value, t.lines[:end], t.entries
	index, count := v.Index[:cap(v.Index)], len(v.Index)
	for k := len(lines) - 1; k >= 0; k-- {
		if values[k] == 0 {
			continue
		}
		l := &lines[k]
		value := values[k] * l.scale
		if value*value <= negligibleSquare {
			values[k] = 0
			continue
		}
		values[k], index[count] = value, int32(k)
		count++
		work += int(l.to - l.from)
		for _, e := range entries[l.from:l.to] {
			values[e.Index] -= e.Value * value
		}
	}
	v.Index = index[:count]
	return work
}
