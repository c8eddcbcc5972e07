package frontier

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/record"
)

// exactFrontier gathers the points of an exact frontier, and any reason to doubt that it is complete.
type exactFrontier struct {
	goals []*analysis.Goal
	table *payoffTable
	run   *analysis.Planner

	points  []record.Point
	vectors [][]float64
	// unfinished are solves that ended in neither an optimum nor a proof that there is none.
	unfinished []record.Point
	reason     string
}

func (e *exactFrontier) doubt(reason string) {
	if e.reason == "" {
		e.reason = reason
	}
}

// take keeps a solve's outcome, and returns its objectives if it has a solution.
func (e *exactFrontier) take(p record.Point) (vector []float64) {
	if p.Solution != nil {
		vector = analysis.Values(e.goals, p.Solution)
	}
	switch p.Status {
	case record.Optimal:
		e.points, e.vectors = append(e.points, p), append(e.vectors, vector)
		e.run.Advance(1)
	case record.Infeasible:
	default:
		e.unfinished = append(e.unfinished, p)
		e.doubt(fmt.Sprintf("a solve ended in %s: %s", p.Status.String(), p.Message))
	}
	return vector
}

// plan records the frontier's points in order, and then a row for each unfinished solve.
func (e *exactFrontier) plan(ctx context.Context) error {
	if row, missing := e.table.missing(); missing {
		// An infeasible problem's frontier is empty, and that is all of it.
		e.run.Frontier.Complete = row.Status == record.Infeasible
		if !e.run.Frontier.Complete {
			e.run.Frontier.Reason = row.Message
		}
		e.run.Total = 1
		return e.run.Record([]record.Point{row})
	}
	for _, row := range e.table.rows {
		e.take(row)
	}
	var err error
	switch {
	case e.table.steps == nil:
		err = e.findCorners(ctx)
	case len(e.goals) == 2:
		err = e.walk(ctx)
	default:
		err = e.searchZones(ctx)
	}
	if err != nil {
		return err
	}
	kept := pareto.Filter(e.vectors, e.table.axes...)
	if e.table.steps == nil {
		kept = corners(e.table.axes, e.vectors, kept)
	} else {
		e.checkSteps(kept)
	}
	var rows []record.Point
	for _, i := range kept {
		rows = append(rows, e.points[i])
	}
	rows = append(rows, e.unfinished...)
	e.run.Total, e.run.Frontier.Complete, e.run.Frontier.Reason = int64(len(rows)), e.reason == "", e.reason
	return e.run.Record(rows)
}

// checkSteps doubts a `step` that is coarser than what an objective's values are, or turn out to be.
func (e *exactFrontier) checkSteps(kept []int) {
	for _, k := range searchOrder(e.table.steps)[1:] {
		step, lattice := e.table.steps[k], e.table.axes[k].Step
		between := func(i int) bool {
			steps := (e.vectors[i][k] - e.table.best[k]) / step
			return math.Abs(steps-math.Round(steps)) > tolerance.OffLattice
		}
		if (lattice > 0 && step > lattice*(1+tolerance.OffLattice)) || (lattice == 0 && slices.ContainsFunc(kept, between)) {
			e.doubt(fmt.Sprintf("%s takes values less than its step of %g apart", e.goals[k].Name, step))
		}
	}
}
