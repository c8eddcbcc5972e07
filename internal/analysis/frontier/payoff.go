package frontier

import (
	"context"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/proto"
)

// payoffTable holds each objective's lexicographic optimum: that objective first, then the others in order.
type payoffTable struct {
	rows    []record.Point
	vectors [][]float64 // nil for a row with no solution
	starts  []*proto.Start
	bases   [][]byte
	// best and worst are each objective's ends in the table. An unknown best is −∞.
	best, worst []float64
	// frontierSearch's fields of these names, unless every solve was lost.
	axes  []pareto.Axis
	steps []float64
}

// solvePayoff returns each axis's origin and step, then an exact integer frontier's steps, as the numbers.
func (s *frontierSearch) solvePayoff(ctx context.Context, k int) (*analysis.Answers, error) {
	goals := s.leading(k)
	result, err := s.SolveGoal(ctx, goals[0], solver.Hints{})
	if result.Status == solver.Unbounded {
		result.Message = goals[0].Name + " is unbounded; bound it with a constraint"
	}
	if err == nil {
		result, err = s.Refine(ctx, goals, result)
	}
	if err != nil {
		return nil, err
	}
	row, err := s.pointUnder(ctx, result)
	a := &analysis.Answers{Points: []record.Point{row}}
	for _, axis := range s.axes {
		a.Numbers = append(a.Numbers, axis.Origin, axis.Step)
	}
	if s.steps != nil || s.segmented {
		a.Numbers, a.Starts = append(a.Numbers, s.steps...), []*proto.Start{packStart(result.X)}
	}
	return a, err
}

func (f *frontierAnalysis) payoff(ctx context.Context, run *analysis.Planner) (*payoffTable, error) {
	n := len(f.goals)
	t := &payoffTable{vectors: make([][]float64, n), starts: make([]*proto.Start, n), worst: slices.Repeat([]float64{math.Inf(-1)}, n)}
	t.best = slices.Clone(t.worst)
	var queue analysis.Queue[int, *analysis.Answers]
	for k := range n {
		queue.Push(k, run.Submit(&proto.Work{Step: &proto.Work_Payoff{Payoff: int32(k)}}))
	}
	for len(queue) > 0 {
		k, a, err := queue.Pop(ctx)
		if err != nil {
			return nil, err
		}
		t.rows, t.bases = append(t.rows, a.Points[0]), append(t.bases, a.Basis)
		for at := len(t.axes); at < n && len(a.Numbers) > 0; at++ {
			t.axes = append(t.axes, pareto.Axis{Origin: a.Numbers[2*at], Step: a.Numbers[2*at+1]})
		}
		if len(a.Starts) > 0 {
			t.starts[k] = a.Starts[0]
		}
		if len(a.Numbers) > 2*n {
			t.steps = a.Numbers[2*n:]
		}
		if a.Points[0].Solution != nil {
			t.vectors[k] = analysis.Values(f.goals, a.Points[0].Solution)
		}
	}
	t.findEnds()
	return t, nil
}

func (t *payoffTable) findEnds() {
	for k, own := range t.vectors {
		if own != nil {
			t.best[k] = own[k]
		}
		for _, vector := range t.vectors {
			if vector != nil {
				t.best[k], t.worst[k] = min(t.best[k], vector[k]), max(t.worst[k], vector[k])
			}
		}
	}
}

// missing returns the first row with no solution.
func (t *payoffTable) missing() (record.Point, bool) {
	for _, row := range t.rows {
		if row.Solution == nil {
			return row, true
		}
	}
	return record.Point{}, false
}

func (t *payoffTable) describe(goals []*analysis.Goal) [][]float64 {
	rows := make([][]float64, len(goals))
	for k, vector := range t.vectors {
		if t.rows[k].Status == record.Optimal {
			rows[k] = analysis.InUsersSense(goals, vector)
		}
	}
	return rows
}

func packStart(x []float64) *proto.Start {
	start := &proto.Start{}
	for j, value := range x {
		if value != 0 {
			start.Index, start.Value = append(start.Index, int32(j)), append(start.Value, value)
		}
	}
	return start
}

func unpackStart(start *proto.Start, variables int) []float64 {
	if start == nil {
		return nil
	}
	x := make([]float64, variables)
	for i, j := range start.Index {
		x[j] = start.Value[i]
	}
	return x
}
