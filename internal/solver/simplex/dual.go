package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// verdict is how a run of the simplex method ended.
type verdict uint8

const (
	optimal    verdict = iota
	infeasible         // proven
	cutOff             // the objective has passed the cutoff, which is yet to be proven
	unsound            // the factors have too much error to go on
	stuck              // out of work, unbounded, or too close to call
)

// breakpoint is the dual step at which a variable's reduced cost changes sign.
type breakpoint struct {
	step, size float64
	variable   int32
}

// dual runs the dual simplex method from a basis whose reduced costs have the right signs.
func (t *tableau) dual(cutoff float64) verdict {
	for _, j := range t.head {
		t.weight[j] = 1
	}
	for t.objective <= cutoff {
		if !t.keepFresh() {
			return unsound
		}
		position, excess := t.mostInfeasible()
		if position < 0 {
			return optimal
		}
		if t.work > t.budget {
			return stuck
		}
		t.computeRho(position)
		t.computeAlpha()
		entering, flips := t.longStep(excess)
		if entering < 0 {
			return t.proveInfeasible()
		}
		t.flip(flips)
		t.computeColumn(entering)
		if !t.pivotIsSound(position, entering) {
			return unsound
		}
		leaving, pivot := t.head[position], t.column[position]
		bound, leavesAt := t.lower[leaving], lp.AtLower
		if excess > 0 {
			bound, leavesAt = t.upper[leaving], lp.AtUpper
		}
		reference := t.weight[leaving] / (pivot * pivot)
		for _, i := range t.columnIndex {
			if w := t.column[i] * t.column[i] * reference; w > t.weight[t.head[i]] {
				t.weight[t.head[i]] = w
			}
		}
		t.weight[entering] = max(reference, 1)
		t.pivot(position, entering, (t.x[leaving]-bound)/pivot, leavesAt)
	}
	return cutOff
}

// mostInfeasible returns the position of the basic variable to leave, or -1, and by how much it is
// above its upper bound or, if negative, below its lower one.
func (t *tableau) mostInfeasible() (position int32, excess float64) {
	position = -1
	best := 0.0
	for i, j := range t.head {
		miss := t.x[j] - t.upper[j]
		if !(miss > t.slack) {
			miss = t.x[j] - t.lower[j]
			if !(miss < -t.slack) {
				continue
			}
		}
		if score := miss * miss / t.weight[j]; score > best || position < 0 {
			position, excess, best = int32(i), miss, score
		}
	}
	t.work += int64(2 * t.m)
	return position, excess
}

// longStep is the bound-flipping ratio test. It passes the breakpoints of variables whose whole range
// does not remove the excess, and returns them with the variable that enters, or -1 if none does.
func (t *tableau) longStep(excess float64) (entering int32, flips []breakpoint) {
	// Most steps pass few breakpoints, so these are picked out one by one before the rest are sorted.
	const picked = 8
	points, left := t.collectBreakpoints(math.Copysign(1, excess)), math.Abs(excess)
	for k := range points {
		if k < picked {
			first := k
			for at := k + 1; at < len(points); at++ {
				if points[at].step < points[first].step {
					first = at
				}
			}
			points[k], points[first] = points[first], points[k]
		} else if k == picked {
			slices.SortStableFunc(points[k:], func(a, b breakpoint) int { return cmp.Compare(a.step, b.step) })
		}
		j := points[k].variable
		left -= points[k].size * (t.upper[j] - t.lower[j])
		if left <= t.slack {
			return steadiest(points[k:]), points[:k]
		}
	}
	return -1, nil
}

func (t *tableau) collectBreakpoints(sign float64) []breakpoint {
	points := t.breakpoints[:0]
	for _, j := range t.alphaIndex {
		size, reduced := sign*t.alpha[j], t.reduced[j]
		switch t.status[j] {
		case lp.AtUpper:
			size, reduced = -size, -reduced
		case lp.AtZero:
			size, reduced = math.Abs(size), 0
		}
		if size > tolerance.Pivot && t.lower[j] < t.upper[j] {
			points = append(points, breakpoint{step: reduced / size, size: size, variable: j})
		}
	}
	t.breakpoints = points
	return points
}

// steadiest is Harris's rule: of the breakpoints within tolerance of the first, the largest pivot.
func steadiest(points []breakpoint) int32 {
	best := points[0]
	reach := max(best.step, 0) + tolerance.Dual/best.size
	for _, point := range points[1:] {
		if point.step <= reach {
			reach = min(reach, max(point.step, 0)+tolerance.Dual/point.size)
		}
	}
	for _, point := range points[1:] {
		if point.step <= reach && point.size > best.size {
			best = point
		}
	}
	return best.variable
}

// flip moves variables to their other bound.
func (t *tableau) flip(flips []breakpoint) {
	if len(flips) == 0 {
		return
	}
	clear(t.residual)
	for _, point := range flips {
		j := point.variable
		before := t.x[j]
		t.place(j, lp.AtUpper-t.status[j])
		t.columns.addTo(t.residual, j, t.x[j]-before)
		t.objective += (t.x[j] - before) * t.reduced[j]
	}
	t.subtractSolved()
}
