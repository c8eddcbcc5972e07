package discover

import (
	"cmp"
	"context"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// priceStep is how fast a box is made to ask more of its rows, on the way to the wanted density.
const priceStep = 0.1

// cover finds one box after another, each among the rows that those before it left.
func cover(ctx context.Context, d *data, o Options) (boxes []Box, err error) {
	t := test{parameters: len(d.parameters), level: o.Significance, exact: d.isGrid}
	taken := make([]bool, len(d.isCase))
	for len(boxes) < o.Boxes && ctx.Err() == nil {
		b := newBox(d.parameters, d.isCase, taken)
		trajectory := b.search(ctx, o.Density, t)
		if len(b.limited()) == 0 {
			break
		}
		found := describe(d, b)
		found.NewRows, found.NewCases = b.inside.rows, b.inside.cases
		if len(boxes) > 0 && found.isRemnant(d) {
			break
		}
		for _, step := range trajectory {
			found.Trajectory = append(found.Trajectory, Step{float64(step.cases) / float64(d.total.cases), step.density()})
		}
		boxes = append(boxes, found)
		for row, broken := range b.broken {
			taken[row] = taken[row] || broken == 0
		}
	}
	return boxes, ctx.Err()
}

// isRemnant reports whether a later box holds only what noise leaves: what it adds is thinner than
// the whole table, or is a sliver beside an earlier box, or a few stray cases.
func (b Box) isRemnant(d *data) bool {
	const smallShare, fewCases = 0.03, 20
	isSmall := float64(b.NewCases) < smallShare*float64(d.total.cases)
	return count{b.NewRows, b.NewCases}.density() <= d.total.density() || isSmall && (b.NewCases < fewCases || 2*b.NewCases < b.Cases)
}

// search turns a box without limits into the best that it finds, and returns the peeling trajectory.
func (b *box) search(ctx context.Context, density float64, t test) []count {
	if b.total.cases == 0 || b.total.cases == b.total.rows {
		return nil
	}
	trajectory, limits := b.clone().peel()
	for parameter, l := range limits {
		b.set(parameter, l)
	}
	b.paste(0, t)
	// The likeliest box around a slanted or L-shaped region is thin, and a denser one says more.
	for price := b.breakEven() + priceStep; b.inside.density() < density && price < 1 && len(b.limited()) > 0 && ctx.Err() == nil; price += priceStep {
		tighter := b.clone()
		tighter.paste(price, t)
		if tighter.inside.density() > b.inside.density() && b.isWorthTightening(tighter, t) {
			*b = *tighter
		}
	}
	return trajectory
}

// isWorthTightening reports whether the rows that a tighter box gives up differ from it by more than
// chance. Where cases are spread evenly but thinly, some corner is always denser by luck.
func (b *box) isWorthTightening(tighter *box, t test) bool {
	lost := b.inside.minus(tighter.inside)
	if lost.cases < 0 || lost.cases > lost.rows {
		return false
	}
	moved := slices.DeleteFunc(tighter.limited(), func(i int) bool { return b.limits[i].equal(tighter.limits[i]) })
	share := count{lost.rows / max(1, len(moved)), lost.cases / max(1, len(moved))}
	return t.exact || slices.ContainsFunc(moved, func(i int) bool { return t.passes(b.parameters[i], tighter.inside, share) })
}

func (l limit) equal(other limit) bool {
	return l.low == other.low && l.high == other.high && slices.Equal(l.dropped, other.dropped)
}

// describe judges a box's limits against all the rows, so that each box can be read alone.
func describe(d *data, found *box) Box {
	b := newBox(d.parameters, d.isCase, nil)
	for _, parameter := range found.limited() {
		b.set(parameter, found.limits[parameter])
	}
	described := Box{Rows: b.inside.rows, Cases: b.inside.cases, Coverage: float64(b.inside.cases) / float64(d.total.cases), Density: b.inside.density()}
	for _, parameter := range b.limited() {
		p := b.parameters[parameter]
		without := b.inside.plus(b.gained(parameter, p.unlimited()))
		l := p.describe(b.limits[parameter])
		l.PValue, l.DensityWithout = quasiP(b.inside, without, p.repeats), without.density()
		described.Limits = append(described.Limits, l)
	}
	slices.SortStableFunc(described.Limits, func(a, b Limit) int { return cmp.Compare(a.DensityWithout, b.DensityWithout) })
	described.Scatter = b.scatter(described.Limits)
	return described
}

func (p *parameter) describe(l limit) Limit {
	described := Limit{Parameter: p.Name, Unit: p.Unit}
	if p.Type != frame.Text {
		described.Low, described.High = p.edge(l.low, l.low-1), p.edge(l.high, l.high+1)
		described.Least, described.Greatest = p.numbers[0], p.numbers[p.levels()-1]
		return described
	}
	for level, text := range p.texts {
		if l.dropped[level] {
			described.Others = append(described.Others, text)
		} else {
			described.Values = append(described.Values, text)
		}
	}
	return described
}
