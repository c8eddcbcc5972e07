package hypersparse

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// breakpoint is the dual step at which a variable's reduced cost changes sign.
type breakpoint struct {
	step, size float64
	alpha      float64
	// relief is how much of the leaving variable's excess goes when this one moves to its other bound.
	relief   float64
	variable int32
}

// longStep is the bound-flipping ratio test. It passes the breakpoints of variables whose whole range
// does not remove the excess, and returns them with the one that enters, which has no size if none can.
func (s *Solver) longStep(excess float64) (entering breakpoint, flips []breakpoint) {
	left := math.Abs(excess) - s.primalSlack
	points := s.collectBreakpoints(math.Copysign(1, excess), left)
	// Most steps pass few breakpoints, so these are picked out one by one before the rest are sorted.
	const picked = 4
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
			slices.SortFunc(points[k:], func(a, b breakpoint) int { return cmp.Compare(a.step, b.step) })
		}
		left -= points[k].relief
		if left <= 0 {
			return steadiest(points, k, s.dualSlack)
		}
	}
	return breakpoint{}, nil
}

// collectBreakpoints leaves out those that lie beyond one which removes the whole excess.
func (s *Solver) collectBreakpoints(sign, excess float64) []breakpoint {
	points, reach := s.breakpoints[:0], math.Inf(1)
	for _, e := range s.pivotRow {
		j, direction := e.Index, float64(s.direction[e.Index])
		size, room := sign*direction*e.Value, direction*s.reduced[j]
		if direction == eitherWay {
			size, room = math.Abs(e.Value), 0
		}
		if size <= tolerance.Pivot || room > reach*size {
			continue
		}
		relief := size * (s.working.upper[j] - s.working.lower[j])
		if relief >= excess {
			reach = min(reach, (max(room, 0)+s.dualSlack)/size)
		}
		points = append(points, breakpoint{step: room / size, size: size, alpha: e.Value, relief: relief, variable: j})
	}
	s.breakpoints = points
	return slices.DeleteFunc(points, func(p breakpoint) bool { return p.step > reach })
}

// steadiest is Harris's rule: of the breakpoints within tolerance of the one at which the step ends,
// the largest pivot. If that is still small, a shorter step with a much larger one is safer.
func steadiest(points []breakpoint, end int, slack float64) (entering breakpoint, flips []breakpoint) {
	const smallPivot = 1e-3
	reach := math.Inf(1)
	for _, point := range points[end:] {
		if point.step <= reach {
			reach = min(reach, max(point.step, 0)+slack/point.size)
		}
	}
	for _, point := range points[end:] {
		if point.step <= reach && point.size > entering.size {
			entering = point
		}
	}
	for k := end - 1; k >= 0 && entering.size < smallPivot; k-- {
		if points[k].size*smallPivot > entering.size {
			entering, end = points[k], k
		}
	}
	return entering, points[:end]
}
