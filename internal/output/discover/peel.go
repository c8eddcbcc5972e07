package discover

import "github.com/ecosweep/ecosweep/internal/output/frame"

// peelShare is the part of a box that one step takes off: Friedman and Fisher's patience, α.
const peelShare = 0.05

// slab is the levels of a parameter, from first up to end, that a step may take off a box.
type slab struct {
	parameter, first, end int
	count
}

// peel takes off, step by step, the slab that raises the density most for each row lost, until none
// raises it. It returns the boxes on the way and, as limits, the one that contrasts most with the rest.
func (b *box) peel() (trajectory []count, best []limit) {
	trajectory = []count{b.inside}
	highest, best := 0.0, append(best, b.limits...)
	var changed []int // the parameters whose limits differ from the best
	for b.inside.cases > 0 && b.inside.cases < b.inside.rows && b.highestContrastLeft() > highest/2 {
		s, found := b.bestSlab()
		if !found {
			break
		}
		b.takeOff(s)
		trajectory, changed = append(trajectory, b.inside), append(changed, s.parameter)
		if score := contrast(b.inside, b.outside()); score > highest {
			for _, parameter := range changed {
				best[parameter] = b.limits[parameter]
			}
			highest, changed = score, changed[:0]
		}
	}
	return trajectory, best
}

// highestContrastLeft is that of a box with just this one's cases, which no box inside it can pass.
// Peeling goes on to half the best, so that the trajectory shows denser boxes too.
func (b *box) highestContrastLeft() float64 {
	cases := count{b.inside.cases, b.inside.cases}
	return contrast(cases, b.total.minus(cases))
}

// bestSlab ranks slabs by their contrast with what stays, for each row lost. A slab counts as having
// at least the usual size, so that a rare level of a parameter does not win by chance.
func (b *box) bestSlab() (best slab, found bool) {
	highest, usual := 0.0, peelShare*float64(b.inside.rows)
	offer := func(s slab) {
		if score := contrast(b.inside.minus(s.count), s.count) / max(usual, float64(s.rows)); score > highest {
			best, highest = s, score
		}
	}
	for i, p := range b.parameters {
		if p.Type != frame.Text {
			offer(b.endSlab(i, b.limits[i].low, 1))
			offer(b.endSlab(i, b.limits[i].high, -1))
			continue
		}
		for level := range p.levels() {
			offer(slab{i, level, level + 1, b.among(p.rows(level, level+1))})
		}
	}
	return best, highest > 0
}

// endSlab gathers whole levels from one end of a parameter's range until they hold peelShare of the box.
func (b *box) endSlab(parameter, from, step int) slab {
	p, wanted := b.parameters[parameter], max(1, int(peelShare*float64(b.inside.rows)))
	var gathered count
	at := int(p.starts[from])
	if step < 0 {
		at = int(p.starts[from+1]) - 1
	}
	for ; gathered.rows < wanted; at += step {
		gathered = gathered.plus(b.at(p.order[at]))
	}
	last := p.levelAt(at - step)
	if step < 0 {
		return slab{parameter, last, from + 1, gathered.plus(b.among(p.order[p.starts[last] : at+1]))}
	}
	return slab{parameter, from, last + 1, gathered.plus(b.among(p.order[at:p.starts[last+1]]))}
}

func (b *box) takeOff(s slab) {
	p, l := b.parameters[s.parameter], &b.limits[s.parameter]
	b.exclude(p.rows(s.first, s.end))
	switch {
	case p.Type == frame.Text:
		dropped := make([]bool, p.levels())
		copy(dropped, l.dropped)
		dropped[s.first] = true
		l.dropped = dropped
	case s.first == l.low:
		l.low = s.end
	default:
		l.high = s.first - 1
	}
}
