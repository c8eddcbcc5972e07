package discover

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// parameter is a column sorted into levels, so that a limit's rows can be visited without a search.
type parameter struct {
	frame.Field
	// The levels are the distinct numbers in rising order, or the distinct texts.
	numbers []float64
	texts   []string
	// Level i has the rows order[starts[i]:starts[i+1]].
	order, starts []int32
	// repeats is the number of rows that share one draw of the parameter. They are one piece of evidence.
	repeats float64
}

// newParameter sorts a column. That of a text parameter holds positions in texts.
func newParameter(field frame.Field, values []float64, texts []string) *parameter {
	type cell struct {
		value float64
		row   int32
	}
	cells := make([]cell, len(values))
	for row, value := range values {
		cells[row] = cell{value, int32(row)}
	}
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.value, b.value) })
	p := &parameter{Field: field, order: make([]int32, len(cells)), repeats: 1, numbers: values[:0]}
	for i, c := range cells {
		p.order[i] = c.row
		if i == 0 || c.value != cells[i-1].value {
			p.starts, p.numbers = append(p.starts, int32(i)), append(p.numbers, c.value)
		}
	}
	p.starts = append(p.starts, int32(len(cells)))
	if field.Type == frame.Text {
		for _, position := range p.numbers {
			p.texts = append(p.texts, texts[int(position)])
		}
	}
	return p
}

func (p *parameter) levels() int { return len(p.starts) - 1 }

// levelAt returns the level of a position in order.
func (p *parameter) levelAt(position int) int {
	next, _ := slices.BinarySearch(p.starts, int32(position)+1)
	return next - 1
}

// rows returns the rows of the levels from first up to, and without, end.
func (p *parameter) rows(first, end int) []int32 { return p.order[p.starts[first]:p.starts[end]] }

// limit is the levels of one parameter that a box keeps.
type limit struct {
	low, high int    // the first and the last level kept
	dropped   []bool // by level, of a text parameter; nil if none is
}

func (p *parameter) unlimited() limit { return limit{high: p.levels() - 1} }

func (p *parameter) isLimited(l limit) bool {
	return l.low > 0 || l.high < p.levels()-1 || slices.Contains(l.dropped, true)
}

// excluded visits the rows that a limit leaves out.
func (p *parameter) excluded(l limit, visit func(rows []int32)) {
	visit(p.rows(0, l.low))
	visit(p.rows(l.high+1, p.levels()))
	for level, isDropped := range l.dropped {
		if isDropped {
			visit(p.rows(level, level+1))
		}
	}
}

// edge returns a short number that keeps the level and leaves out its neighbour. A level that is
// short itself, as in a grid, stands for itself.
func (p *parameter) edge(level, neighbour int) float64 {
	const shortDigits, allDigits = 6, 17
	value := p.numbers[level]
	if neighbour < 0 || neighbour >= p.levels() || rounded(value, shortDigits) == value {
		return value
	}
	beyond := p.numbers[neighbour]
	for digits := 1; digits < allDigits; digits++ {
		if edge := rounded(value/2+beyond/2, digits); edge != beyond && math.Abs(edge-value) < math.Abs(beyond-value) && (edge < value) == (beyond < value) {
			return edge
		}
	}
	return value
}

func rounded(value float64, digits int) float64 {
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64) // what was just written parses
	return value
}
