package frontier

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/solver/lexico"
	"github.com/ecosweep/ecosweep/proto"
)

// An integer problem's points come from minimising one objective with the others strictly below known
// points. Such an optimum may be weakly dominated; the point that dominates it is found later, which
// is cheaper than a second solve for every point. Vectors here are in searchOrder.

const (
	// strictly is the share of a step by which a limit lies below a value that it excludes.
	strictly = 0.999
	// contradiction is the reason given when two of the solver's answers cannot both be right.
	contradiction = "the solver's answers contradict each other"
)

// searchOrder puts first the one objective that may have no step, since the first is never bounded.
func searchOrder(steps []float64) []int {
	order := []int{max(0, slices.Index(steps, 0))}
	for k := range steps {
		if k != order[0] {
			order = append(order, k)
		}
	}
	return order
}

func reorder(vector []float64, order []int) []float64 {
	reordered := make([]float64, len(order))
	for at, k := range order {
		reordered[at] = vector[k]
	}
	return reordered
}

// width is how many solves to have under way. It grows with the points found, not with the slots,
// so that the plan is the same everywhere and solves that turn out needless stay a small share.
func (e *exactFrontier) width() int { return int(analysis.Clamp(int64(len(e.points))/16, 6, 256)) }

// margins are the differences below which values of the objectives are equal.
func (e *exactFrontier) margins(order []int) []float64 {
	margins := reorder(e.table.steps, order)
	margins[0] = e.table.axes[order[0]].Step
	for at := range margins {
		margins[at] /= 2
	}
	if k := order[0]; margins[0] == 0 {
		margins[0] = 10 * lexico.Tie * max(e.table.axes[k].Size(e.table.best[k]), e.table.axes[k].Size(e.table.worst[k]), tolerance.LeastSize)
	}
	return margins
}

func (s *frontierSearch) solveZone(ctx context.Context, zone *proto.Zone) (*analysis.Answers, error) {
	order := searchOrder(s.steps)
	goals, limits, tie := s.leading(order[0]), slices.Clone(zone.Limits), zone.Tie
	hints := solver.Hints{Start: unpackStart(zone.Start, len(s.Model.Cost))}
	a := &analysis.Answers{}
	for {
		for at := 1; at < len(order); at++ {
			s.limit(order[at], limits[at])
		}
		result, err := s.SolveGoal(ctx, goals[0], hints)
		if err == nil && result.Objective <= tie {
			// The first objective has not moved, and may stay put over very many values of the others.
			result, err = s.Refine(ctx, goals, result)
		}
		if err != nil {
			return nil, err
		}
		p, err := s.pointUnder(ctx, result)
		a.Points = append(a.Points, p)
		if zone.Walk == 0 {
			a.Starts = append(a.Starts, packStart(result.X))
		}
		if err != nil || result.X == nil || len(a.Points) >= int(zone.Walk) {
			return a, err
		}
		limits[1], tie = nextLimit(limits[1], goals[1].Expr.Value(result.X), s.steps[order[1]]), result.Objective+goals[0].Noise(result.X)
		if limits[1] <= zone.Floor {
			return a, nil
		}
	}
}

// zoneSearch finds the points of three or more objectives.
type zoneSearch struct {
	*exactFrontier
	order          []int
	steps, margins []float64
	region         *pareto.Region
	known          []knownPoint
}

type knownPoint struct {
	vector []float64
	start  *proto.Start
}

func (e *exactFrontier) searchZones(ctx context.Context) error {
	order := searchOrder(e.table.steps)
	s := &zoneSearch{exactFrontier: e, order: order, steps: reorder(e.table.steps, order), margins: e.margins(order)}
	s.region = pareto.NewRegion(reorder(e.table.best, order), s.margins)
	for k, vector := range e.table.vectors {
		s.add(vector, e.table.starts[k])
	}
	var queue analysis.Queue[*pareto.Zone, *analysis.Answers]
	var exploring []*pareto.Zone
	for {
		for _, zone := range s.region.Next(e.width()-len(queue), exploring) {
			exploring = append(exploring, zone)
			queue.Push(zone, e.run.Submit(s.work(zone)))
		}
		if len(queue) == 0 {
			break
		}
		zone, a, err := queue.Pop(ctx)
		exploring = exploring[1:]
		if err != nil {
			return err
		}
		s.learn(zone, a)
	}
	if s.region.Contradicted {
		e.doubt(contradiction)
	}
	return nil
}

func (s *zoneSearch) add(vector []float64, start *proto.Start) {
	if vector = reorder(vector, s.order); s.region.Add(vector) {
		s.known = append(s.known, knownPoint{vector, start})
	}
}

func (s *zoneSearch) work(zone *pareto.Zone) *proto.Work {
	step := &proto.Zone{Limits: make([]float64, len(s.order)), Tie: zone.Parent + s.margins[0]}
	for at := 1; at < len(s.order); at++ {
		step.Limits[at] = zone.Upper[at] - float64(strictly*s.steps[at])
	}
	least := math.Inf(1)
	for _, known := range s.known {
		if known.vector[0] < least && s.region.Admits(zone, known.vector) {
			least, step.Start = known.vector[0], known.start
		}
	}
	return &proto.Work{Step: &proto.Work_Zone{Zone: step}}
}

func (s *zoneSearch) learn(zone *pareto.Zone, a *analysis.Answers) {
	p := a.Points[0]
	vector := s.take(p)
	if vector != nil {
		s.add(vector, a.Starts[0])
		if !s.region.Admits(zone, reorder(vector, s.order)) {
			s.doubt("a solution is outside its limits by the solver's tolerance; scale the objectives, or give a larger `step`")
		}
	}
	switch p.Status {
	case record.Optimal:
		s.region.Prove(zone, vector[s.order[0]])
	case record.Infeasible:
		s.region.Prove(zone, math.Inf(1))
	}
	s.region.Close(zone)
}
