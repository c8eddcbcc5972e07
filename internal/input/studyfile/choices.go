package studyfile

import "github.com/ecosweep/ecosweep/internal/input/design"

// Interval is every number from Low to High, as a choice's `between` gives. Its Probes are its ends.
type Interval struct {
	design.Values
	Low, High float64
}

const betweenKey = "between"

// Choices reads parameters like those of a grid's `vary`, whose Values are design.Levels or an Interval.
func (k Key) Choices() []Parameter {
	if !k.Given() {
		return nil
	}
	listed := k.p.levelsOnly("the leader tries every combination, so a choice takes values, range or between, not a distribution")
	return k.p.someParameters(k.n, func(entry *node) design.Values {
		if entry.get(betweenKey) == nil {
			return listed(entry)
		}
		return k.p.interval(entry)
	}, betweenKey)
}

func (p *parser) interval(entry *node) design.Values {
	p.refuseSampling(entry)
	n := p.exactlyOne(entry, append([]string{betweenKey}, valueKeys...))
	if n == nil {
		return nil
	}
	switch ends := p.list(n, p.numeric); {
	case ends == nil:
	case len(ends) != 2:
		p.fail(n, "takes two numbers, as in [0, 10], and has %d", len(ends))
	case ends[0].Number >= ends[1].Number:
		p.fail(n, "the low end must be below the high end; for one value, write values: [%s]", ends[0].Text)
	case max(-ends[0].Number, ends[1].Number) > largestEnd:
		p.fail(n, "the ends must be within ±%g, as a solver takes larger costs for infinite or drowns the others in them", largestEnd)
	default:
		return Interval{ends, ends[0].Number, ends[1].Number}
	}
	return nil
}

const largestEnd = 1e12
