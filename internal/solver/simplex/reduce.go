package simplex

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// reducer takes out of a MILP the rows and continuous variables that only define or bound others, as
// in f = Σ c·x with f ≥ ε. Variables keep their numbers, and the integers their optimal values.
type reducer struct {
	*lp.Model
	dropped []bool  // rows
	uses    []int32 // for each variable, the number of rows left that hold it
}

// reduce returns the smaller model. Every row in it holds two variables or more, unless it is a row
// that the bounds contradict.
func reduce(original *lp.Model) *lp.Model {
	r := reducer{Model: original.Clone(), dropped: make([]bool, len(original.RowLower)), uses: make([]int32, len(original.Cost))}
	for at, j := range r.Index {
		if r.Value[at] != 0 {
			r.uses[j]++
		}
	}
	for changed := true; changed; {
		changed = false
		for i := range r.dropped {
			if !r.dropped[i] {
				r.removeFixed(i)
				changed = r.dropIfImplied(i) || r.turnIntoBound(i) || r.substitute(i) || changed
			}
		}
	}
	return r.compact()
}

func (r *reducer) drop(i int) bool {
	index, value := r.Row(i)
	for at, j := range index {
		if value[at] != 0 {
			r.uses[j]--
		}
	}
	r.dropped[i] = true
	return true
}

// removeFixed moves the fixed variables of row i into its bounds.
func (r *reducer) removeFixed(i int) {
	index, value := r.Row(i)
	for at, j := range index {
		if value[at] != 0 && r.Lower[j] == r.Upper[j] {
			r.RowLower[i] -= value[at] * r.Lower[j]
			r.RowUpper[i] -= value[at] * r.Lower[j]
			value[at] = 0
			r.uses[j]--
		}
	}
}

// dropIfImplied drops a row that the variables' bounds imply. A row that can hold only with each
// variable at one end fixes them there.
func (r *reducer) dropIfImplied(i int) bool {
	index, value := r.Row(i)
	least, most := 0.0, 0.0
	for at, j := range index {
		if a := value[at]; a > 0 {
			least, most = least+a*r.Lower[j], most+a*r.Upper[j]
		} else if a < 0 {
			least, most = least+a*r.Upper[j], most+a*r.Lower[j]
		}
	}
	if least >= r.RowLower[i] && most <= r.RowUpper[i] {
		return r.drop(i)
	}
	// At any other level, rounding could make the two sides equal by accident.
	if least != 0 || r.RowUpper[i] != 0 {
		return false
	}
	for at, j := range index {
		if value[at] > 0 {
			r.Upper[j] = r.Lower[j]
		} else if value[at] < 0 {
			r.Lower[j] = r.Upper[j]
		}
	}
	return r.drop(i)
}

// turnIntoBound replaces a row of one variable by bounds on it.
func (r *reducer) turnIntoBound(i int) bool {
	index, value := r.Row(i)
	only := -1
	for at, a := range value {
		if a != 0 && only >= 0 {
			return false
		} else if a != 0 {
			only = at
		}
	}
	if only < 0 {
		return false
	}
	j, a := index[only], value[only]
	lower, upper := ordered(r.RowLower[i]/a, r.RowUpper[i]/a, a)
	if r.Integer[j] {
		lower, upper = roundInwards(lower, upper, r.Lenience(i)/math.Abs(a))
	}
	lower, upper = max(lower, r.Lower[j]), min(upper, r.Upper[j])
	if !(lower <= upper) {
		return false
	}
	r.Lower[j], r.Upper[j] = lower, upper
	return r.drop(i)
}

// substitute removes a continuous variable that only the equality i holds. Its cost moves to the
// row's other variables, and its bounds become the row's.
func (r *reducer) substitute(i int) bool {
	level := r.RowLower[i]
	if level != r.RowUpper[i] {
		return false
	}
	index, value := r.Row(i)
	for at, j := range index {
		a := value[at]
		if a == 0 || r.uses[j] != 1 || r.Integer[j] || math.Abs(a) != 1 && math.Abs(a) < tolerance.DefiningShare*r.LargestInRow(i) {
			continue
		}
		rate := r.Cost[j] / a
		for other, k := range index {
			r.Cost[k] -= rate * value[other]
		}
		r.Offset += rate * level
		r.RowLower[i], r.RowUpper[i] = ordered(level-a*r.Lower[j], level-a*r.Upper[j], -a)
		r.Cost[j], r.Lower[j], r.Upper[j], r.uses[j], value[at] = 0, 0, 0, 0, 0
		return true
	}
	return false
}

// ordered returns the ends of an interval that was multiplied by a number of the given sign.
func ordered(fromLower, fromUpper, sign float64) (lower, upper float64) {
	if sign < 0 {
		return fromUpper, fromLower
	}
	return fromLower, fromUpper
}

// compact removes the dropped rows and the zeros, in place.
func (r *reducer) compact() *lp.Model {
	m := r.Model
	rows, entries, from := 0, int32(0), int32(0)
	for i, dropped := range r.dropped {
		to := m.Start[i+1]
		for at := from; at < to && !dropped; at++ {
			if m.Value[at] != 0 {
				m.Index[entries], m.Value[entries] = m.Index[at], m.Value[at]
				entries++
			}
		}
		from = to
		if !dropped {
			m.RowLower[rows], m.RowUpper[rows], m.Start[rows+1] = m.RowLower[i], m.RowUpper[i], entries
			rows++
		}
	}
	m.RowLower, m.RowUpper, m.Start = m.RowLower[:rows], m.RowUpper[:rows], m.Start[:rows+1]
	m.Index, m.Value = m.Index[:entries], m.Value[:entries]
	return m
}

// roundWholeRow rounds the bounds of row i inwards to values that the row can take. It reports false
// unless the row holds only integers, with whole coefficients.
func roundWholeRow(m *lp.Model, i int) bool {
	index, value := m.Row(i)
	step := 0.0
	for at, j := range index {
		if !m.Integer[j] || value[at] != math.Trunc(value[at]) {
			return false
		}
		if step != 1 {
			step = commonDivisor(step, value[at])
		}
	}
	if step == 0 {
		return false
	}
	lower, upper := roundInwards(m.RowLower[i]/step, m.RowUpper[i]/step, m.Lenience(i)/step)
	m.RowLower[i], m.RowUpper[i] = lower*step, upper*step
	return true
}

func roundInwards(lower, upper, room float64) (float64, float64) {
	return math.Ceil(lower - room - tolerance.Roundoff*math.Abs(lower)), math.Floor(upper + room + tolerance.Roundoff*math.Abs(upper))
}

// commonDivisor is Euclid's algorithm, which is exact in floating point.
func commonDivisor(a, b float64) float64 {
	for b != 0 {
		a, b = b, math.Mod(a, b)
	}
	return math.Abs(a)
}

// objectiveStep returns a number of which every change of the objective is a multiple, or 0.
func objectiveStep(m *lp.Model) float64 {
	step, largest := 0.0, 0.0
	for j, cost := range m.Cost {
		if cost == 0 || m.Lower[j] == m.Upper[j] {
			continue
		}
		if !m.Integer[j] {
			return 0
		}
		step, largest = commonDivisor(cost, step), max(largest, math.Abs(cost))
		if step < tolerance.FinestStep*largest {
			return 0
		}
	}
	return step
}
