package simplex

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// primal runs the primal simplex method from a feasible basis.
func (t *tableau) primal() verdict {
	t.improving = t.improving[:0]
	for _, j := range t.active {
		t.weight[j], t.listed[j] = 1, t.improves(j)
		if t.listed[j] {
			t.improving = append(t.improving, j)
		}
	}
	for {
		entering := t.mostImproving()
		if entering < 0 {
			return optimal
		}
		if t.work > t.budget {
			return stuck
		}
		if !t.keepFresh() {
			return unsound
		}
		direction := -math.Copysign(1, t.reduced[entering])
		t.computeColumn(entering)
		position, step := t.firstToBlock(direction)
		if span := t.upper[entering] - t.lower[entering]; span <= step {
			if math.IsInf(span, 0) {
				return stuck
			}
			t.move(entering, direction*span)
			t.place(entering, lp.AtUpper-t.status[entering])
			continue
		}
		t.computeRho(position)
		t.computeAlpha()
		if !t.pivotIsSound(position, entering) {
			return unsound
		}
		leaving, pivot, leavesAt := t.head[position], t.column[position], lp.AtLower
		if direction*pivot < 0 {
			leavesAt = lp.AtUpper
		}
		reference := t.weight[entering] / (pivot * pivot)
		t.pivot(position, entering, direction*step, leavesAt)
		for _, j := range t.alphaIndex {
			if w := t.alpha[j] * t.alpha[j] * reference; w > t.weight[j] {
				t.weight[j] = w
			}
			if !t.listed[j] && t.improves(j) {
				t.improving, t.listed[j] = append(t.improving, j), true
			}
		}
		t.weight[leaving] = max(reference, 1)
	}
}

// improves reports whether moving variable j off its bound lowers the objective.
func (t *tableau) improves(j int32) bool {
	reduced := t.reduced[j]
	return reduced < -tolerance.Dual && t.x[j] < t.upper[j] || reduced > tolerance.Dual && t.x[j] > t.lower[j]
}

// mostImproving reads a list that is kept complete, which spares each iteration a pass over all variables.
func (t *tableau) mostImproving() int32 {
	entering, best := int32(-1), 0.0
	list := t.improving[:0]
	for _, j := range t.improving {
		if !t.improves(j) {
			t.listed[j] = false
			continue
		}
		list = append(list, j)
		if score := t.reduced[j] * t.reduced[j] / t.weight[j]; score > best || entering < 0 {
			entering, best = j, score
		}
	}
	t.improving = list
	t.work += int64(4 * len(list))
	return entering
}

// firstToBlock is Harris's ratio test: of the basic variables that reach a bound within tolerance of
// the first, the one with the largest pivot. The step is infinite if none does.
func (t *tableau) firstToBlock(direction float64) (position int32, step float64) {
	reach := math.Inf(1)
	for _, i := range t.columnIndex {
		if room, rate := t.room(i, direction); rate > tolerance.Pivot {
			reach = min(reach, (room+t.slack/2)/rate)
		}
	}
	position, step = -1, math.Inf(1)
	largest := tolerance.Pivot
	for _, i := range t.columnIndex {
		if room, rate := t.room(i, direction); rate > largest && room/rate <= reach && room <= math.MaxFloat64 {
			position, step, largest = i, max(room/rate, 0), rate
		}
	}
	t.work += int64(6 * len(t.columnIndex))
	return position, step
}

// room is how far the basic variable at a position is from the bound that it moves to, and how fast.
func (t *tableau) room(position int32, direction float64) (room, rate float64) {
	j := t.head[position]
	rate = direction * t.column[position]
	if rate > 0 {
		return t.x[j] - t.lower[j], rate
	}
	return t.upper[j] - t.x[j], -rate
}
