package frontier

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/frontier/benson"
	"github.com/ecosweep/ecosweep/internal/analysis/frontier/segments"
	"github.com/ecosweep/ecosweep/internal/analysis/pareto"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/record"
)

// exactFrontier gathers the points of an exact frontier, and any reason to doubt that it is complete.
type exactFrontier struct {
	goals    []*analysis.Goal
	table    *payoffTable
	run      *analysis.Planner
	analysis *frontierAnalysis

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
	case e.analysis.segmented:
		return e.findSegments(ctx)
	case e.table.steps == nil && len(e.goals) > 2:
		return e.findSurface(ctx)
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
	return e.finish(0, rows)
}

// finish records the frontier's last rows, after so many earlier ones, and then the unfinished solves.
func (e *exactFrontier) finish(earlier int, rows []record.Point) error {
	rows = append(rows, e.unfinished...)
	e.run.Total, e.run.Frontier.Complete, e.run.Frontier.Reason = int64(earlier+len(rows)), e.reason == "", e.reason
	return e.run.Record(rows)
}

func (e *exactFrontier) findSurface(ctx context.Context) error {
	t := e.table
	start := benson.Start{Rows: t.rows, Vectors: t.vectors, Bases: t.bases, Axes: t.axes}
	found, err := benson.Plan(ctx, e.run, start, int(cmp.Or(e.analysis.spec.MaxCorners, benson.DefaultCorners)))
	if err != nil {
		return err
	}
	for _, p := range found.Unfinished {
		e.take(p)
	}
	if e.reason == "" && found.ErrorBound != nil {
		e.run.Frontier.ErrorBound = found.ErrorBound
		margins := make([]string, len(e.goals))
		for k, g := range e.goals {
			margins[k] = fmt.Sprintf("%.3g of %s", found.ErrorBound[k], g.Name)
		}
		found.Stopped += "; mixtures of its rows come within " + studyfile.InWords(margins, "and") + " of any point left out"
	}
	e.doubt(found.Stopped)
	// A payoff row that ran out of time is among the unfinished already.
	return e.finish(0, slices.DeleteFunc(found.Corners, func(p record.Point) bool { return p.Status != record.Optimal }))
}

func (e *exactFrontier) findSegments(ctx context.Context) error {
	found, err := segments.Plan(ctx, e.run, segments.Start{Vectors: e.table.vectors, Solutions: e.table.starts, Axes: e.table.axes})
	if err != nil {
		return err
	}
	for _, p := range found.Unfinished {
		e.take(p)
	}
	e.doubt(found.Doubt)
	e.run.Total = int64(len(found.Rows) + len(e.unfinished))
	for _, row := range found.Rows {
		if e.analysis.tradeoff == nil {
			err = e.run.RecordOnFrontier(row.Point, record.Truth(row.JoinedToNext), record.Truth(row.OpenEnd))
		} else {
			err = e.run.Record([]record.Point{row.Point})
		}
		if err != nil {
			return err
		}
	}
	return e.finish(len(found.Rows), nil)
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
