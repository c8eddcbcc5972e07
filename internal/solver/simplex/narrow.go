package simplex

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// Narrowing is a box that holds the integers of every solution with an objective of at most Level.
type Narrowing struct {
	Box
	Level float64
	// X has the integers of a solution below Level, or is nil if none beat the known one.
	X []float64
}

// Narrower narrows a series of MILPs. While only their costs differ, each starts from the bases of the
// one before. The zero value is ready.
type Narrower struct {
	last *relaxation
}

// Narrow shrinks a MILP that is nearly a set of independent blocks, by Lagrangian relaxation: with a
// price on each linking row the blocks are solved apart, and their sum is a bound. No block can then
// be further from its own optimum than a known solution is from that bound, which leaves most blocks
// one choice. It reports false if the model has no such form, or it gave up.
func (n *Narrower) Narrow(original *lp.Model, known []float64, limits Limits) (Narrowing, bool) {
	if freeIntegers(original) < leastIntegers || len(original.Value) > mostEntries {
		return Narrowing{}, false
	}
	m := reduce(original)
	if n.last == nil || !n.last.region.SameRegion(m) {
		parts, ok := split(m)
		if !ok {
			return Narrowing{}, false
		}
		n.last = newRelaxation(m, parts)
	}
	r := n.last
	r.begin(m, limits)
	if known != nil {
		r.best, r.size = original.Objective(known), r.root.magnitude(known)
	}
	if r.root.solveRoot() != optimal {
		return Narrowing{}, false
	}
	best, ok := r.bestPricing()
	if !ok || math.IsInf(r.best, 1) {
		return Narrowing{}, false
	}
	r.setCosts(best.prices)
	r.improve(original, best, limits)
	level := r.best + tolerance.NearTie*r.size
	return Narrowing{Box: r.box(original, best, level), Level: level, X: r.x}, true
}

// box holds the integers of all solutions up to a level. The blocks must have the pricing's costs.
func (r *relaxation) box(original *lp.Model, p pricing, level float64) Box {
	box := Box{slices.Clone(original.Lower), slices.Clone(original.Upper)}
	gap := level - p.bound + tolerance.BlockSafety*(r.size+p.size)
	for k, b := range r.blocks {
		s := r.searches[k]
		if !slices.Contains(b.model.Integer, true) || !s.collect(p.optima[k]+gap) {
			continue
		}
		for at, j := range b.variables {
			if b.model.Integer[at] {
				box.Lower[j], box.Upper[j] = s.hull.Lower[at], s.hull.Upper[at]
			}
		}
	}
	return box
}

// improve looks for better solutions in boxes just above the bound, which are small, since the blocks'
// own optima often fit the linking rows badly.
func (r *relaxation) improve(original *lp.Model, p pricing, limits Limits) {
	if r.best-p.bound <= tolerance.NearTie*r.size {
		return
	}
	var last Box
	for gap := (r.best - p.bound) / 64; p.bound+2*gap < r.best; gap *= 3 {
		box := r.box(original, p, p.bound+gap)
		if slices.Equal(box.Lower, last.Lower) && slices.Equal(box.Upper, last.Upper) {
			continue
		}
		last = box
		part := *original
		part.Lower, part.Upper = box.Lower, box.Upper
		found := Search(&part, nil, limits)
		if found.X != nil && found.Objective < r.best {
			r.best, r.x = found.Objective, found.X
		}
		if found.Status == Undecided {
			return
		}
	}
}
