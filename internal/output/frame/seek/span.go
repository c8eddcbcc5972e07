package seek

import (
	"iter"
	"math/rand/v2"
)

// Span is the rows from From up to, but without, To.
type Span struct{ From, To int64 }

// Len is the number of rows.
func (s Span) Len() int64 { return s.To - s.From }

// Holds reports whether a row is in the span.
func (s Span) Holds(row int64) bool { return s.From <= row && row < s.To }

// Head is the first n rows, or all if they are fewer.
func (s Span) Head(n int) Span { return Span{s.From, min(s.To, s.From+int64(n))} }

// Each visits the rows in order.
func (s Span) Each() iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for row := s.From; row < s.To; row++ {
			if !yield(row) {
				return
			}
		}
	}
}

// Thin returns at most n evenly spaced rows, with both ends if n allows.
func (s Span) Thin(n int) []int64 {
	rows := make([]int64, max(0, min(int64(n), s.Len())))
	for i := range rows {
		rows[i] = s.From + int64(i)*(s.Len()-1)/int64(max(1, len(rows)-1))
	}
	return rows
}

// Sample returns at most n rows in order, one from each of n equal parts, and the same ones every time.
// Even spacing would not do: it can fall in step with a grid, and see only one value of a parameter.
func (s Span) Sample(n int) []int64 {
	rows := make([]int64, max(0, min(int64(n), s.Len())))
	source, parts := rand.New(rand.NewPCG(1, 0)), int64(len(rows))
	for i := range parts {
		from, to := i*s.Len()/parts, (i+1)*s.Len()/parts
		rows[i] = s.From + from + source.Int64N(to-from)
	}
	return rows
}
