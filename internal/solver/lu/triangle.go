package lu

import (
	"math/bits"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// triangle is a triangular matrix, by rows or by columns, whose lines can grow.
type triangle struct {
	lines   []line
	entries []entry
	count   int
	// filled is the share of positions that were nonzero in the latest dense solves.
	filled float64
}

// entry has its line's scale multiplied in, so that a solve need not scale a position before it uses it.
type entry struct {
	index, line int32
	value       float64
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
		byRows.entries[row.to] = entry{e.column, e.row, e.value * row.scale}
		byColumns.entries[column.to] = entry{e.row, e.column, e.value * column.scale}
		row.to++
		column.to++
	}
}

// open adds an empty last line.
func (t *triangle) open(scale float64) {
	end := int32(len(t.entries))
	t.lines = append(t.lines, line{from: end, to: end, limit: end, scale: scale})
}

// push adds to the last line, and leaves no gap among the entries. Only a matrix without gaps can be solved backward.
func (t *triangle) push(index int32, value float64) {
	k := len(t.lines) - 1
	l := &t.lines[k]
	t.entries = append(t.entries, entry{index, int32(k), value * l.scale})
	l.to++
	t.count++
}

// retire makes a position zero in every solve.
func (t *triangle) retire(k int32) {
	l := &t.lines[k]
	l.scale = 0
	for at := l.from; at < l.to; at++ {
		t.entries[at].value = 0
	}
}

// add adds to any line.
func (t *triangle) add(k, index int32, value float64) {
	l := &t.lines[k]
	if l.to == l.limit {
		end, length := int32(len(t.entries)), l.to-l.from
		room := 2*length + 4
		t.entries = slices.Grow(t.entries, int(room))[:end+room]
		copy(t.entries[end:], t.entries[l.from:l.to])
		l.from, l.to, l.limit = end, end+length, end+room
	}
	t.entries[l.to] = entry{index, k, value * l.scale}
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
			raw := values[k]
			value := raw * l.scale
			if value*value <= negligibleSquare {
				values[k] = 0
				continue
			}
			values[k], index, kept = value, append(index, int32(k)), kept|lowest
			work += int(l.to - l.from)
			subtractAndMark(values, pending, entries[l.from:l.to], raw)
		}
		pending[word] = kept
	}
	v.Index = index
	f.Work += int64(work + 4*len(index))
}

func subtractAndMark(values []float64, pending []uint64, line []entry, factor float64) {
	for _, e := range line {
		values[e.index] -= e.value * factor
		pending[e.index>>6] |= 1 << (e.index & 63)
	}
}

// backward solves with a matrix whose lines hold earlier positions. It leaves nothing pending.
func (f *Factors) backward(t *triangle, v *Vector) {
	// Once it has taken this much work for each word of positions that is left, the result will be dense.
	denseWork := 16
	if t.filled > mostlyFilled {
		denseWork = 2
	}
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
			raw := values[k]
			value := raw * l.scale
			if value*value <= negligibleSquare {
				values[k] = 0
			} else {
				values[k], index = value, append(index, int32(k))
				work += int(l.to - l.from)
				subtractAndMark(values, pending, entries[l.from:l.to], raw)
			}
			rest = pending[word] & (1<<bit - 1)
		}
		pending[word] = 0
	}
	v.Index = index
	f.Work += int64(work + 4*len(index) + len(pending)/2)
}

// mostlyFilled is the share of nonzeros from which skipping the zeros costs more in wrong guesses of the processor than it saves.
const mostlyFilled = 0.45

// backwardDense visits every position below an end, which is quicker than marking most of them.
func (t *triangle) backwardDense(v *Vector, end int) (work int) {
	const memory = 0.9
	before := len(v.Index)
	if t.filled > mostlyFilled {
		work = t.backwardAll(v, end)
	} else {
		work = t.backwardNonzeros(v, end)
	}
	t.filled = memory*t.filled + (1-memory)*float64(len(v.Index)-before)/float64(end)
	return work
}

func (t *triangle) backwardAll(v *Vector, end int) (work int) {
	values, lines := v.Value[:end], t.lines[:end]
	entries := t.entries[:lines[end-1].to]
	for at := len(entries) - 1; at >= 0; at-- {
		e := &entries[at]
		values[e.index] -= e.value * values[e.line]
	}
	index, count := v.Index[:cap(v.Index)], len(v.Index)
	for k := len(values) - 1; k >= 0; k-- {
		value := values[k] * lines[k].scale
		if value*value <= negligibleSquare {
			values[k] = 0
			continue
		}
		values[k], index[count] = value, int32(k)
		count++
	}
	v.Index = index[:count]
	return len(entries)
}

func (t *triangle) backwardNonzeros(v *Vector, end int) (work int) {
	values, lines, entries := v.Value, t.lines[:end], t.entries
	index, count := v.Index[:cap(v.Index)], len(v.Index)
	for k := len(lines) - 1; k >= 0; k-- {
		if values[k] == 0 {
			continue
		}
		l := &lines[k]
		raw := values[k]
		value := raw * l.scale
		if value*value <= negligibleSquare {
			values[k] = 0
			continue
		}
		values[k], index[count] = value, int32(k)
		count++
		work += int(l.to - l.from)
		for _, e := range entries[l.from:l.to] {
			values[e.index] -= e.value * raw
		}
	}
	v.Index = index[:count]
	return work
}
