package highsproc

import (
	"bufio"
	"io"
	"slices"
	"unsafe"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// Both ends of the pipes are the same executable, so values travel as their bytes in memory.

const (
	pipeBuffer = 64 << 10
	// unchanged stands in place of a slice's length when the other end holds it already.
	unchanged = -1
)

// The first byte of a message from the child.
const (
	beatTag byte = iota + 1
	replyTag
)

// requestHead is followed by the model, the start and the basis.
type requestHead struct {
	Options     highs.Options
	Offset      float64
	Reset, Cold bool
}

// replyHead is followed by the solution, the duals and the basis.
type replyHead struct {
	Bound  float64
	Status highs.Status
}

// plain lists the types that hold no pointers.
type plain interface {
	float64 | int32 | int64 | bool | byte | requestHead | replyHead
}

func bytesOf[T plain](values []T) []byte {
	var zero T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(zero)))
}

// put leaves errors to the writer's Flush, which reports the first.
func put[T plain](w *bufio.Writer, values ...T) { _, _ = w.Write(bytesOf(values)) }

func putSlice[T plain](w *bufio.Writer, values []T) {
	put(w, int64(len(values)))
	put(w, values...)
}

// putChanged sends values unless they equal held, the copy of what the other end has.
func putChanged[T plain](w *bufio.Writer, values []T, held *[]T) {
	if slices.Equal(values, *held) {
		put(w, int64(unchanged))
		return
	}
	putSlice(w, values)
	*held = append((*held)[:0], values...)
}

func putModel(w *bufio.Writer, m, held *lp.Model) {
	putChanged(w, m.Cost, &held.Cost)
	putChanged(w, m.Lower, &held.Lower)
	putChanged(w, m.Upper, &held.Upper)
	putChanged(w, m.Integer, &held.Integer)
	putChanged(w, m.RowLower, &held.RowLower)
	putChanged(w, m.RowUpper, &held.RowUpper)
	putChanged(w, m.Start, &held.Start)
	putChanged(w, m.Index, &held.Index)
	putChanged(w, m.Value, &held.Value)
}

// decoder keeps its first error; after it, reads do nothing.
type decoder struct {
	r   *bufio.Reader
	err error
}

func fill[T plain](d *decoder, values []T) {
	if d.err == nil {
		_, d.err = io.ReadFull(d.r, bytesOf(values))
	}
}

func get[T plain](d *decoder) T {
	var value [1]T
	fill(d, value[:])
	return value[0]
}

func getSlice[T plain](d *decoder, into *[]T) {
	if length := int(get[int64](d)); d.err == nil && length != unchanged {
		*into = slices.Grow((*into)[:0], length)[:length]
		fill(d, *into)
	}
}

func getModel(d *decoder, m *lp.Model) {
	getSlice(d, &m.Cost)
	getSlice(d, &m.Lower)
	getSlice(d, &m.Upper)
	getSlice(d, &m.Integer)
	getSlice(d, &m.RowLower)
	getSlice(d, &m.RowUpper)
	getSlice(d, &m.Start)
	getSlice(d, &m.Index)
	getSlice(d, &m.Value)
}
