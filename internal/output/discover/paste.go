package discover

import (
	"math"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// maxRounds bounds the passes over the parameters. Each raises the score, and few are needed.
const maxRounds = 30

// breakEven is the density above which some rows are likelier to belong to the box than to the rest.
func (b *box) breakEven() float64 {
	smoothed := func(c count) float64 { return (float64(c.cases) + 0.5) / float64(c.rows+1) }
	in, out := smoothed(b.inside), smoothed(b.outside())
	if b.outside().rows == 0 || in <= out {
		return b.inside.density()
	}
	forCase, forOther := math.Log(in/out), math.Log((1-out)/(1-in))
	return forOther / (forCase + forOther)
}

// paste is PRIM's pasting made exact: in turn each parameter gets the limit that, with the others
// as they are, maximises the cases less price × rows. The price is at least floor. A limit that
// could be chance is not set.
func (b *box) paste(floor float64, t test) {
	for range maxRounds {
		before, price := b.inside, max(floor, b.breakEven())
		// Limits that are there move first, so that no other parameter makes up for their being misplaced.
		for _, parameter := range b.limited() {
			b.refit(parameter, price, t)
		}
		if !b.isSettled(before) {
			continue
		}
		for parameter := range b.parameters {
			b.refit(parameter, price, t)
		}
		if b.isSettled(before) {
			return
		}
	}
}

// isSettled reports whether a round moved too few rows to be worth another.
func (b *box) isSettled(before count) bool {
	const share = 0.002
	moved := b.inside.minus(before)
	return float64(max(moved.rows, -moved.rows, moved.cases, -moved.cases)) <= share*float64(before.cases)
}

func (b *box) refit(parameter int, price float64, t test) {
	p := b.parameters[parameter]
	b.set(parameter, p.unlimited())
	if p.Type == frame.Text {
		b.set(parameter, b.bestSubset(p, price, t))
	} else {
		b.set(parameter, b.bestRange(p, price, t))
	}
}

func (c count) worth(price float64) float64 { return float64(c.cases) - price*float64(c.rows) }

// bestRange finds the run of levels that is worth most, by Kadane's method, and opens each end that
// does not pass the test.
func (b *box) bestRange(p *parameter, price float64, t test) limit {
	var kept, below, run, beforeRun count
	best, start := p.unlimited(), 0
	for level := range p.levels() {
		here := b.among(p.rows(level, level+1))
		if here.rows == 0 {
			continue
		}
		if run.worth(price) <= 0 {
			beforeRun, run, start = beforeRun.plus(run), count{}, level
		}
		run = run.plus(here)
		if run.worth(price) > kept.worth(price) {
			best, kept, below = limit{low: start, high: level}, run, beforeRun
		}
	}
	above := b.inside.minus(kept).minus(below)
	if !t.passes(p, kept, below) {
		best.low = 0
	}
	if !t.passes(p, kept, above) {
		best.high = p.levels() - 1
	}
	return best
}

// bestSubset drops the texts that are not worth their price, if together they pass the test.
func (b *box) bestSubset(p *parameter, price float64, t test) limit {
	l := p.unlimited()
	l.dropped = make([]bool, p.levels())
	var kept count
	for level := range l.dropped {
		here := b.among(p.rows(level, level+1))
		l.dropped[level] = here.worth(price) <= 0
		if !l.dropped[level] {
			kept = kept.plus(here)
		}
	}
	if !t.passes(p, kept, b.inside.minus(kept)) {
		return p.unlimited()
	}
	return l
}
