// Package benson finds every nondominated corner of an LP with three or more objectives, by the dual
// form of Benson's algorithm (Ehrgott, Löhne and Shao, 2012), in parallel rounds.
//
// The corners known so far overestimate the least weighted sum of the objectives, by a piecewise
// linear function of the weights. A round solves the LP at each vertex of that function that no
// solve has confirmed. A better solution is a further corner; when there is none, all are known.
// The overestimate is convex on each linear piece, so its largest value at a vertex bounds the
// error of a search that is stopped early.
package benson

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// DefaultCorners is the size at which a search stops, unless the study gives another.
	DefaultCorners = 10_000
	// With many objectives there are far more vertices in weight space than corners. These limit
	// the solves that they need, and the comparisons that keep them, for each corner allowed.
	verticesForEachCorner    = 20
	comparisonsForEachCorner = 2e5

	// A round is cut into about this many tasks, of between so many and so many solves.
	tasksInRound, leastSolves, mostSolves = 16, 8, 128
)

// Start is the payoff table, all of whose rows have a solution.
type Start struct {
	Rows    []record.Point
	Vectors [][]float64 // minimised
	Bases   [][]byte
	Axes    []pareto.Axis
}

// Frontier is the outcome of a search.
type Frontier struct {
	// Corners are in the order of their objectives.
	Corners []record.Point
	// Unfinished are the solves that ended without an optimum.
	Unfinished []record.Point
	// Stopped says why the search ended early, if it did.
	Stopped string
	// ErrorBound is then by how much, in each objective at once, a point of the whole frontier can
	// beat every mixture of the corners. It is nil if a solve was unfinished.
	ErrorBound []float64
}

// candidate is a solution that may be a corner.
type candidate struct {
	point  record.Point
	vector []float64 // in the search's units
	basis  []byte
}

type search struct {
	run        *analysis.Planner
	units      units
	maxCorners int
	cone       *weightspace.Cone
	known      []candidate // one for each cut of the cone
	// least is the LP's optimum at each ray that has been solved but still overestimates.
	least      map[*weightspace.Ray]float64
	unfinished []record.Point
	stopped    string
}

// Plan searches until it has every corner, or about maxCorners of them.
func Plan(ctx context.Context, run *analysis.Planner, start Start, maxCorners int) (Frontier, error) {
	s := &search{run: run, units: newUnits(start), maxCorners: maxCorners, least: map[*weightspace.Ray]float64{}}
	for k, row := range start.Rows {
		s.add(candidate{row, s.units.convert(start.Vectors[k]), start.Bases[k]})
	}
	for {
		rays := slices.DeleteFunc(s.cone.Unverified(), func(r *weightspace.Ray) bool {
			_, solved := s.least[r]
			return solved && s.stopped != ""
		})
		if len(rays) == 0 {
			return s.frontier(), nil
		}
		found, err := s.solveRound(ctx, rays)
		if err != nil {
			return Frontier{}, err
		}
		for _, c := range found {
			if s.stopped = cmp.Or(s.stopped, s.limitReached()); s.stopped != "" {
				break
			}
			s.add(c)
		}
	}
}

func (s *search) add(c candidate) {
	if s.cone == nil {
		s.cone = weightspace.NewCone(c.vector)
	} else if !s.cone.Cut(c.vector) {
		return
	}
	s.known = append(s.known, c)
	s.run.Advance(1)
}

func (s *search) limitReached() string {
	// A small max_corners must not make an ordinary frontier seem intricate.
	allowed := max(s.maxCorners, DefaultCorners)
	switch {
	case len(s.known) >= s.maxCorners && len(s.cone.Facets()) >= s.maxCorners:
		return fmt.Sprintf("it has more corners than the %d of `max_corners`", s.maxCorners)
	case s.cone.Rays() > verticesForEachCorner*allowed || s.cone.Comparisons() > comparisonsForEachCorner*float64(allowed):
		return "it has too many faces to search them all; a larger `max_corners` allows more"
	}
	return ""
}

// solveRound returns the solutions that beat a ray, the deepest first, so that a search that stops has spread its corners.
func (s *search) solveRound(ctx context.Context, rays []*weightspace.Ray) ([]candidate, error) {
	type deep struct {
		candidate
		depth float64
	}
	var found []deep
	size := int(analysis.Clamp(int64(len(rays)/tasksInRound), leastSolves, mostSolves))
	submit := func(group []*weightspace.Ray) analysis.Future[*analysis.Answers] {
		t := task{Units: s.units, Rays: group, ValuesOnly: s.stopped != ""}
		return s.run.Submit(&proto.Work{Payload: analysis.Pack(t), Basis: s.known[group[0].NewestCut()].basis})
	}
	err := analysis.InOrder(ctx, slices.Values(neighbourhoods(rays, size)), s.run.LookAhead, submit, func(group []*weightspace.Ray, a *analysis.Answers) error {
		outcomes, err := analysis.Unpack[[]outcome](a.Payload)
		if outcomes == nil {
			s.giveUp(a.Points[0], group...)
		}
		for _, o := range outcomes {
			r := group[o.Ray]
			switch {
			case o.Vector == nil:
				s.giveUp(a.Points[o.Point], r)
			case r.Slack(o.Vector) >= 0:
				r.Verify()
			default:
				s.least[r] = weightspace.Dot(r.Weights, o.Vector)
				if s.stopped == "" {
					found = append(found, deep{candidate{a.Points[o.Point], o.Vector, a.Basis}, -r.Slack(o.Vector) / sum(r.Weights)})
				}
			}
		}
		return err
	})
	slices.SortStableFunc(found, func(a, b deep) int { return cmp.Compare(b.depth, a.depth) })
	candidates := make([]candidate, len(found))
	for k := range found {
		candidates[k] = found[k].candidate
	}
	return candidates, err
}

func (s *search) giveUp(failure record.Point, rays ...*weightspace.Ray) {
	s.unfinished = append(s.unfinished, failure)
	for _, r := range rays {
		r.Verify()
	}
}

// neighbourhoods halves the rays along their widest weight until each part is small enough, so that
// a task's solves start from close bases.
func neighbourhoods(rays []*weightspace.Ray, size int) [][]*weightspace.Ray {
	if len(rays) <= size {
		return [][]*weightspace.Ray{inOrderOfNearness(rays)}
	}
	sortByWidestWeight(rays)
	return append(neighbourhoods(rays[:len(rays)/2], size), neighbourhoods(rays[len(rays)/2:], size)...)
}

func inOrderOfNearness(rays []*weightspace.Ray) []*weightspace.Ray {
	if len(rays) > 2 {
		sortByWidestWeight(rays)
		inOrderOfNearness(rays[:len(rays)/2])
		inOrderOfNearness(rays[len(rays)/2:])
	}
	return rays
}

func sortByWidestWeight(rays []*weightspace.Ray) {
	by := func(k int) func(a, b *weightspace.Ray) int {
		return func(a, b *weightspace.Ray) int { return cmp.Compare(a.Weights[k], b.Weights[k]) }
	}
	widest, width := 0, 0.0
	for k := range rays[0].Weights {
		if spread := slices.MaxFunc(rays, by(k)).Weights[k] - slices.MinFunc(rays, by(k)).Weights[k]; spread > width {
			widest, width = k, spread
		}
	}
	slices.SortStableFunc(rays, by(widest))
}

// frontier keeps the candidates that some weights make the only optimum. That leaves out those
// inside a face, and the weakly dominated ones that a weight of zero can select.
func (s *search) frontier() Frontier {
	f := Frontier{Unfinished: s.unfinished}
	facets := s.cone.Facets()
	vectors := make([][]float64, len(facets))
	for k, facet := range facets {
		vectors[k] = s.known[facet].vector
	}
	for _, k := range pareto.Filter(vectors) {
		f.Corners = append(f.Corners, s.known[facets[k]].point)
	}
	open := s.cone.Unverified()
	if len(open) == 0 {
		return f
	}
	f.Stopped = s.stopped
	if len(s.unfinished) > 0 {
		return f
	}
	share := 0.0
	for _, r := range open {
		share = math.Max(share, (r.Value-s.least[r])/sum(r.Weights))
	}
	for _, scale := range s.units.Scale {
		f.ErrorBound = append(f.ErrorBound, share*scale)
	}
	return f
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}
