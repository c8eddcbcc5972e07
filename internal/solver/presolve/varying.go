package presolve

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
)

// A basis uses only the low bits of its bytes. The others carry what is known to vary from task to task.
const (
	statusBits byte = 1<<2 - 1

	costVaries byte = 1 << (iota + 1)
	lowerVaries
	upperVaries
	notEquation
)

// Varying remembers which costs and bounds have differed among the scenarios that it has seen.
type Varying struct {
	// steady holds the numbers that were always the same, and NaN for the others.
	steady numbers
	// equation says of each row that its bounds were always equal.
	equation []bool
}

// NewVarying starts from one scenario, in which nothing varies yet.
func NewVarying(m *lp.Model) *Varying {
	v := &Varying{equation: slices.Repeat([]bool{true}, len(m.RowLower))}
	v.steady.load(m)
	v.Observe(m)
	return v
}

// Observe marks what differs in a scenario of the same shape, and reports whether any of it is new.
func (v *Varying) Observe(m *lp.Model) (news bool) {
	for i, equation := range v.equation {
		if equation && m.RowLower[i] != m.RowUpper[i] {
			v.equation[i], news = false, true
		}
	}
	now := numbers{m.Cost, m.Lower, m.Upper, m.RowLower, m.RowUpper}
	for part, values := range now.parts() {
		steady := v.steady.parts()[part]
		for k, value := range steady {
			if value != values[k] && !math.IsNaN(value) {
				steady[k], news = math.NaN(), true
			}
		}
	}
	return news
}

// ExpectAnything marks every cost and bound.
func (v *Varying) ExpectAnything() {
	for _, steady := range v.steady.parts() {
		for k := range steady {
			steady[k] = math.NaN()
		}
	}
}

func (v *numbers) parts() [5][]float64 {
	return [...][]float64{v.cost, v.lower, v.upper, v.rowLower, v.rowUpper}
}

// eachPart visits the steady numbers with their bit, and the bytes of a basis that belong to them.
func (v *Varying) eachPart(basis []byte, visit func(steady []float64, bit byte, marks []byte)) {
	s, rows := &v.steady, basis[len(v.steady.cost):]
	visit(s.cost, costVaries, basis)
	visit(s.lower, lowerVaries, basis)
	visit(s.upper, upperVaries, basis)
	visit(s.rowLower, lowerVaries, rows)
	visit(s.rowUpper, upperVaries, rows)
}

// Mark returns a copy of a basis with what varies written into it, if it is of the same shape. v may be nil.
func (v *Varying) Mark(basis []byte) []byte {
	marked := slices.Clone(basis)
	if v == nil || len(basis) != len(v.steady.cost)+len(v.equation) {
		return marked
	}
	v.eachPart(marked, func(steady []float64, bit byte, marks []byte) {
		for k, value := range steady {
			if math.IsNaN(value) {
				marks[k] |= bit
			}
		}
	})
	for i, equation := range v.equation {
		if !equation {
			marked[len(v.steady.cost)+i] |= notEquation
		}
	}
	return marked
}

// Learn takes over what Mark wrote into a basis, and reports whether any of it is new.
func (v *Varying) Learn(marked []byte) (news bool) {
	v.eachPart(marked, func(steady []float64, bit byte, marks []byte) {
		for k, value := range steady {
			if marks[k]&bit != 0 && !math.IsNaN(value) {
				steady[k], news = math.NaN(), true
			}
		}
	})
	for i, equation := range v.equation {
		if equation && marked[len(v.steady.cost)+i]&notEquation != 0 {
			v.equation[i], news = false, true
		}
	}
	return news
}

// Unmarked returns the basis alone.
func Unmarked(marked []byte) []byte {
	basis := slices.Clone(marked)
	for k := range basis {
		basis[k] &= statusBits
	}
	return basis
}

func (v *Varying) equal(other *Varying) bool {
	for part, steady := range v.steady.parts() {
		if !slices.EqualFunc(steady, other.steady.parts()[part], func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }) {
			return false
		}
	}
	return slices.Equal(v.equation, other.equation)
}

// Cache spares a slot's next task the search for the same reduction. The zero value is ready.
type Cache struct {
	matrix    *lp.Model
	varying   Varying
	reduction *Reduction
}

// Reduce is the function of that name. It keeps the model, whose matrix must not change.
func (c *Cache) Reduce(m *lp.Model, varying *Varying) *Reduction {
	if c.reduction == nil || !c.varying.equal(varying) || !c.matrix.SameMatrix(m) {
		c.reduction, c.varying.equation = Reduce(m, varying), slices.Clone(varying.equation)
		c.varying.steady.load(varying.steady.model())
	}
	c.matrix = m
	return c.reduction
}

func (v *numbers) model() *lp.Model {
	return &lp.Model{Cost: v.cost, Lower: v.lower, Upper: v.upper, RowLower: v.rowLower, RowUpper: v.rowUpper}
}
