package discover

import (
	"math"
	"slices"
)

// count is some rows, and the cases of interest among them.
type count struct{ rows, cases int }

func (c count) plus(other count) count  { return count{c.rows + other.rows, c.cases + other.cases} }
func (c count) minus(other count) count { return count{c.rows - other.rows, c.cases - other.cases} }
func (c count) density() float64        { return float64(c.cases) / float64(c.rows) }

// likelihood is the logarithm of the chance of the rows' outcomes, if each is a case with their density.
func (c count) likelihood() float64 {
	if c.cases == 0 || c.cases == c.rows {
		return 0
	}
	return float64(c.cases)*math.Log(c.density()) + float64(c.rows-c.cases)*math.Log1p(-c.density())
}

// contrast is the log-likelihood ratio for inside being denser than outside, against their being alike.
func contrast(inside, outside count) float64 {
	if inside.rows == 0 || outside.rows == 0 || inside.density() <= outside.density() {
		return 0
	}
	return inside.likelihood() + outside.likelihood() - inside.plus(outside).likelihood()
}

// box is a limit on each parameter, with the rows that keep them all.
type box struct {
	parameters []*parameter
	isCase     []uint8 // by row; 1 or 0
	limits     []limit
	// broken counts, for each row, the limits that it breaks. A row that an earlier box took starts at 1.
	broken []int32
	// marks has a byte for each row, which keeps them in the processor's cache: 0 outside the box,
	// 1 inside, and 3 for a case inside.
	marks  []uint8
	inside count
	total  count // of the rows that no earlier box took
}

// newBox returns the box without limits over the rows that are not taken, which may be nil for none.
func newBox(parameters []*parameter, isCase []uint8, taken []bool) *box {
	b := &box{parameters: parameters, isCase: isCase, broken: make([]int32, len(isCase)), marks: make([]uint8, len(isCase))}
	for _, p := range parameters {
		b.limits = append(b.limits, p.unlimited())
	}
	for row, outcome := range isCase {
		if taken != nil && taken[row] {
			b.broken[row] = 1
		} else {
			b.marks[row] = 1 + 2*outcome
			b.total = b.total.plus(b.at(int32(row)))
		}
	}
	b.inside = b.total
	return b
}

func (b *box) clone() *box {
	other := *b
	other.limits, other.broken, other.marks = slices.Clone(b.limits), slices.Clone(b.broken), slices.Clone(b.marks)
	return &other
}

func (b *box) outside() count { return b.total.minus(b.inside) }

// exclude adds a broken limit to some rows.
func (b *box) exclude(rows []int32) {
	for _, row := range rows {
		b.inside, b.marks[row] = b.inside.minus(b.at(row)), 0
		b.broken[row]++
	}
}

// admit undoes exclude.
func (b *box) admit(rows []int32) {
	for _, row := range rows {
		b.broken[row]--
		if b.broken[row] == 0 {
			b.marks[row] = 1 + 2*b.isCase[row]
			b.inside = b.inside.plus(b.at(row))
		}
	}
}

// set replaces a parameter's limit.
func (b *box) set(parameter int, l limit) {
	p := b.parameters[parameter]
	p.excluded(b.limits[parameter], b.admit)
	p.excluded(l, b.exclude)
	b.limits[parameter] = l
}

// at counts one row, if it is in the box.
func (b *box) at(row int32) count { return count{int(b.marks[row] & 1), int(b.marks[row] >> 1)} }

// among counts those of some rows that are in the box.
func (b *box) among(rows []int32) (c count) {
	for _, row := range rows {
		c = c.plus(b.at(row))
	}
	return c
}

// gained counts the rows that the box would gain if a parameter had a wider limit.
func (b *box) gained(parameter int, wider limit) count {
	own, before := b.limits[parameter], b.inside
	b.set(parameter, wider)
	after := b.inside
	b.set(parameter, own)
	return after.minus(before)
}

// limited lists the parameters that have a limit.
func (b *box) limited() (parameters []int) {
	for i, p := range b.parameters {
		if p.isLimited(b.limits[i]) {
			parameters = append(parameters, i)
		}
	}
	return parameters
}
