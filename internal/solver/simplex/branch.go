package simplex

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// branch is one side of the split of an integer's range.
type branch struct {
	variable    int32
	up          bool
	limit       float64 // the new bound
	distance    float64 // from the variable's value to it
	parentBound float64
}

// pseudocost is the mean rise of the bound for each unit that branches have moved an integer.
type pseudocost struct {
	sum, count [2]float64 // down, up
}

// mean starts at the largest cost, so that integers not yet tried come first.
func (p *pseudocost) mean(side int) float64 {
	return (p.sum[side] + 1) / (p.count[side] + 1)
}

func (s *search) learn(b *branch, bound float64) {
	if rise := (bound - b.parentBound) / b.distance; b.distance > tolerance.BranchDistance && rise >= 0 && rise <= math.MaxFloat64 {
		side := 0
		if b.up {
			side = 1
		}
		s.history[b.variable].sum[side] += rise
		s.history[b.variable].count[side]++
	}
}

// chooseBranches picks the fractional integer that promises to raise the bound most on both sides,
// and returns the side that promises the better solutions first.
func (s *search) chooseBranches(bound float64) (first, second branch, ok bool) {
	best := -1.0
	for _, j := range s.head {
		if !s.integer[j] {
			continue
		}
		floor := math.Floor(s.x[j])
		below := s.x[j] - floor
		if below <= tolerance.Whole || below >= 1-tolerance.Whole || floor < s.lower[j] || floor >= s.upper[j] {
			continue
		}
		down, up := below*s.history[j].mean(0), (1-below)*s.history[j].mean(1)
		if score := down * up; score > best {
			best, ok = score, true
			first = branch{variable: j, limit: floor, distance: below, parentBound: bound}
			second = branch{variable: j, up: true, limit: floor + 1, distance: 1 - below, parentBound: bound}
			if up < down {
				first, second = second, first
			}
		}
	}
	return first, second, ok
}

func (s *search) apply(b *branch) {
	if b.up {
		s.lower[b.variable] = b.limit
	} else {
		s.upper[b.variable] = b.limit
	}
	if j := b.variable; s.status[j] != lp.Basic {
		s.place(j, s.status[j])
		s.correctValues()
	}
}
