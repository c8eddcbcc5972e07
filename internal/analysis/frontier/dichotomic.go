package frontier

import (
	"context"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// The corners of a two-objective LP come from dichotomic search (Aneja and Nair, 1979): minimise the
// weighted sum that is level along the chord of two known points, until no point lies below a chord.

const (
	// segmentSolves is a task's share of the search. What it leaves open goes to other tasks.
	segmentSolves = 48
)

// chordWeights are the positive weights under which two points, in order of the first objective, tie.
func chordWeights(from, to []float64) (first, second float64) {
	return from[1] - to[1], to[0] - from[0]
}

func belowChord(axes []pareto.Axis, from, to, point []float64) bool {
	first, second := chordWeights(from, to)
	depth := float64(first*(from[0]-point[0])) + float64(second*(from[1]-point[1]))
	size := float64(first*max(axes[0].Size(from[0]), axes[0].Size(to[0]))) + float64(second*max(axes[1].Size(from[1]), axes[1].Size(to[1])))
	return depth > tolerance.CornerDepth*size && point[0] > from[0] && point[1] > to[1]
}

func (s *frontierSearch) solveSegment(ctx context.Context, segment *proto.Segment, basis []byte) (*analysis.Answers, error) {
	a := &analysis.Answers{Open: []*proto.Segment{segment}}
	for solves := 0; solves < segmentSolves && len(a.Open) > 0; solves++ {
		segment, a.Open = a.Open[len(a.Open)-1], a.Open[:len(a.Open)-1]
		first, second := chordWeights(segment.From, segment.To)
		var weighted models.Expr
		weighted.AddExpr(s.goals[0].Expr, first/(first+second))
		weighted.AddExpr(s.goals[1].Expr, second/(first+second))
		result, err := s.Solve(ctx, weighted, solver.Hints{Basis: basis})
		basis = nil
		if err != nil {
			return nil, err
		}
		switch result.Status {
		case solver.Optimal:
			found := s.valuesAt(result.X)
			if !belowChord(s.axes, segment.From, segment.To, found) {
				continue
			}
			a.Open = append(a.Open, &proto.Segment{From: found, To: segment.To}, &proto.Segment{From: segment.From, To: found})
		case solver.Infeasible, solver.Unbounded:
			result = solver.Result{Status: solver.Failed, Message: "the solver found no optimum between two points of the frontier"}
		}
		p, err := s.pointUnder(ctx, result)
		if err != nil {
			return nil, err
		}
		a.Points = append(a.Points, p)
	}
	return a, nil
}

func (e *exactFrontier) findCorners(ctx context.Context) error {
	var queue analysis.Queue[struct{}, *analysis.Answers]
	explore := func(segment *proto.Segment, basis []byte) {
		if first, second := chordWeights(segment.From, segment.To); first > 0 && second > 0 {
			queue.Push(struct{}{}, e.run.Submit(&proto.Work{Step: &proto.Work_Segment{Segment: segment}, Basis: basis}))
		}
	}
	explore(&proto.Segment{From: e.table.vectors[0], To: e.table.vectors[1]}, e.table.bases[0])
	for len(queue) > 0 {
		_, a, err := queue.Pop(ctx)
		if err != nil {
			return err
		}
		for _, p := range a.Points {
			e.take(p)
		}
		for _, segment := range a.Open {
			explore(segment, a.Basis)
		}
	}
	return nil
}

// corners drops the points that lie on an edge, which a chord parallel to it can find.
func corners(axes []pareto.Axis, vectors [][]float64, sorted []int) (hull []int) {
	for _, i := range sorted {
		for n := len(hull); n >= 2 && !belowChord(axes, vectors[hull[n-2]], vectors[i], vectors[hull[n-1]]); n-- {
			hull = hull[:n-1]
		}
		hull = append(hull, i)
	}
	return hull
}
