package record

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
)

// maxIndexed bounds a scenario's memory. Past it the solutions so far are written and
// forgotten, so one that comes back much later gets a second number.
const maxIndexed = 250_000

// solutionIndex numbers a scenario's distinct solutions in order of appearance.
type solutionIndex struct {
	byKey  map[int64]*solutionCount
	counts []*solutionCount
	// written counts the solutions that have left the index; single, those of them that one point had.
	written, single int64
}

type solutionCount struct {
	id, points, firstPoint int64
	measures               []float64
	offered                bool // to the frontier
}

// count indexes a point's solution and returns its number.
func (r *Recorder) count(s *Solution, index int64) int64 {
	g := &r.index
	if s.count == nil || s.count.id < g.written {
		s.count = g.byKey[s.Key]
		if s.count != nil {
			s.count.blankDifferences(s.Measures)
		} else {
			if g.byKey == nil {
				g.byKey = map[int64]*solutionCount{}
			}
			s.count = &solutionCount{id: g.written + int64(len(g.counts)), firstPoint: index, measures: slices.Clone(s.Measures)}
			g.byKey[s.Key], g.counts = s.count, append(g.counts, s.count)
			if f := r.block.Frames[VariablesTable]; f != nil {
				appendDetails(f, r.scenario, s.count.id, &s.Variables)
			}
		}
	}
	s.count.points++
	return s.count.id
}

// blankDifferences drops a measure that is not the solution's alone, such as a cost that depends on the leader's price.
func (t *solutionCount) blankDifferences(measures []float64) {
	for k, value := range measures {
		if !(math.Abs(value-t.measures[k]) <= sameMeasure*max(math.Abs(value), leastSize)) {
			t.measures[k] = math.NaN()
		}
	}
}

func (r *Recorder) writeSolutions() error {
	g := &r.index
	for _, t := range g.counts {
		hits, draws := t.points, r.Total
		if r.Shares != nil {
			hits, draws = r.Shares(t.firstPoint)
		}
		rest := r.appendLead(r.block.Frames[SolutionsTable], 1)
		fill(&rest.next().Ints, 1, t.id)
		fill(&rest.next().Ints, 1, t.points)
		fill(&rest.next().Floats, 1, float64(hits)/float64(draws))
		if r.layout.ofDraws() {
			low, high := weightspace.ShareInterval(hits, draws)
			fill(&rest.next().Floats, 1, low)
			fill(&rest.next().Floats, 1, high)
		}
		for k, column := range rest {
			fill(&column.Floats, 1, t.measures[k])
		}
		if t.points == 1 {
			g.single++
		}
		if err := r.handOverIfFull(); err != nil {
			return err
		}
	}
	g.written += int64(len(g.counts))
	g.byKey, g.counts = nil, nil
	return nil
}

// Solutions counts the distinct solutions so far, and those of them that only one point has.
func (r *Recorder) Solutions() (distinct, single int64) {
	single = r.index.single
	for _, c := range r.index.counts {
		if c.points == 1 {
			single++
		}
	}
	return r.index.written + int64(len(r.index.counts)), single
}
