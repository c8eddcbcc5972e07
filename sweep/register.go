package sweep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

const (
	// maxRegistered bounds a scenario's memory. Past it the solutions so far are written and
	// forgotten, so one that comes back much later gets a second number.
	maxRegistered = 250_000
	// sameMeasure is the relative difference within which points of one solution agree on a measure.
	sameMeasure = 1e-6
)

// register numbers a scenario's distinct solutions in order of appearance.
type register struct {
	byKey   map[int64]*tally
	tallies []*tally
	// written counts the solutions that have left the register; single, those of them that one point had.
	written, single int64
}

type tally struct {
	id, count, firstPoint int64
	measures              []float64
	offered               bool // to the frontier
}

// count registers a point's solution and returns its number.
func (r *recorder) count(s *solution, index int64) int64 {
	g := &r.register
	if s.tally == nil || s.tally.id < g.written {
		s.tally = g.byKey[s.key]
		if s.tally != nil {
			s.tally.blankDifferences(s.measures)
		} else {
			if g.byKey == nil {
				g.byKey = map[int64]*tally{}
			}
			s.tally = &tally{id: g.written + int64(len(g.tallies)), firstPoint: index, measures: slices.Clone(s.measures)}
			g.byKey[s.key], g.tallies = s.tally, append(g.tallies, s.tally)
			if f := r.chunk.frames[variables]; f != nil {
				appendDetails(f, r.scenario, s.tally.id, &s.variables)
			}
		}
	}
	s.tally.count++
	return s.tally.id
}

// blankDifferences drops a measure that is not the solution's alone, such as a cost that depends on the leader's price.
func (t *tally) blankDifferences(measures []float64) {
	for k, value := range measures {
		if !(math.Abs(value-t.measures[k]) <= sameMeasure*max(math.Abs(value), 1e-3)) {
			t.measures[k] = math.NaN()
		}
	}
}

func (r *recorder) writeSolutions() error {
	g := &r.register
	for _, t := range g.tallies {
		hits, draws := t.count, r.total
		if r.shares != nil {
			hits, draws = r.shares(t.firstPoint)
		}
		rest := r.appendLead(r.chunk.frames[solutions], 1)
		fill(&rest.next().Ints, 1, t.id)
		fill(&rest.next().Ints, 1, t.count)
		fill(&rest.next().Floats, 1, float64(hits)/float64(draws))
		if r.study.outline.shares {
			low, high := weightspace.ShareInterval(hits, draws)
			fill(&rest.next().Floats, 1, low)
			fill(&rest.next().Floats, 1, high)
		}
		for k, column := range rest {
			fill(&column.Floats, 1, t.measures[k])
		}
		if t.count == 1 {
			g.single++
		}
		if err := r.handOverIfFull(); err != nil {
			return err
		}
	}
	g.written += int64(len(g.tallies))
	g.byKey, g.tallies = nil, nil
	return nil
}

// describeWeights adds Good and Turing's estimate of the unseen share: that of the solutions drawn
// once. Its bound treats their number as a Poisson count.
func (r *recorder) describeWeights() manifest.Weights {
	w := *r.weights
	w.Scenario, w.Solutions = r.scenario, r.register.written
	if !w.Complete && w.Draws > 0 {
		single, draws := float64(r.register.single), float64(w.Draws)
		w.UnseenShare = single / draws
		w.UnseenShareHigh = min(1, distuv.Gamma{Alpha: single + 1, Beta: 1}.Quantile(0.95)/draws)
	}
	return w
}
