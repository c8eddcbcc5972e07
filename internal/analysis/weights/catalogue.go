package weights

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

// A scenario's catalogue is every solution that weights can select. It is the answer to
// `draws: exact`, and with it a draw needs no solver: its optimum is the catalogue's best.

const (
	// drawsPerCatalogueSolve bounds what a catalogue that turns out too large has cost: about a quarter more solves.
	drawsPerCatalogueSolve = 4
	// A catalogue is tried with this many solves, and then with so many times more.
	firstBudget, budgetGrowth = 125, 20
	// shareDraws estimate the shares of an exact catalogue; fewer do in each of many scenarios.
	shareDraws, shareDrawsInSample = 1 << 20, 1 << 14
	// The sizes of a task that only chooses from the catalogue.
	leastChoices, mostChoices = 1 << 13, 1 << 15
)

// errNoOptimum ends a catalogue at a solve that has no optimum.
var errNoOptimum = errors.New("no optimum")

// solveCatalogue answers with a point for each solution, or with one that says why there is no
// catalogue. The numbers are, for each solution: its terms, its weights and, if exact, its hits;
// or else the weights that had no optimum.
func (a *weightsAnalysis) solveCatalogue(ctx context.Context, w *analysis.Session, terms analysis.Terms, budget int) (*analysis.Answers, error) {
	if w.Priced && !a.spec.Exact {
		return &analysis.Answers{Points: []record.Point{record.Unsolved(record.Failed, "every draw needs its own duals")}}, nil
	}
	var last solver.Result
	var lastWeights []float64
	found, err := weightspace.Enumerate(len(terms), budget, func(weights []float64) (optimum weightspace.Optimum, err error) {
		lastWeights = weights
		if last, err = w.Solve(ctx, terms.Sum(weights), solver.Hints{Start: last.X}); err == nil && last.Status != solver.Optimal {
			err = errNoOptimum
		}
		if err != nil {
			return optimum, err
		}
		for _, term := range terms {
			// A constant cannot change which solution wins, but a large one would make them all tie.
			optimum.Vector = append(optimum.Vector, models.Expr{Terms: term.Terms}.Value(last.X))
		}
		optimum.X = last.X
		return optimum, nil
	})
	switch {
	case errors.Is(err, weightspace.ErrTooLarge):
		message := fmt.Sprintf("`draws: exact` stops at %d solutions or %d solves, and this problem has more; use `draws: N`", weightspace.MaxSolutions, budget)
		return &analysis.Answers{Points: []record.Point{record.Unsolved(record.Failed, message)}}, nil
	case errors.Is(err, errNoOptimum):
		if last.Status == solver.Unbounded {
			last.Message = "the weighted sum is unbounded for some weights; bound the terms, or use `draws: N`"
		}
		return &analysis.Answers{Points: []record.Point{record.Unsolved(analysis.StatusOf(last.Status), last.Message)}, Numbers: lastWeights}, nil
	case err != nil:
		return nil, err
	}
	return a.describeCatalogue(ctx, w, terms, found)
}

func (a *weightsAnalysis) describeCatalogue(ctx context.Context, w *analysis.Session, terms analysis.Terms, found []weightspace.Optimum) (*analysis.Answers, error) {
	hits := make([]float64, len(found))
	if a.spec.Exact {
		hits = a.countHits(found)
	}
	order := make([]int, len(found))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return int(hits[j] - hits[i]) })
	answer := &analysis.Answers{}
	for _, i := range order {
		w.Objective = terms.Sum(found[i].Weights)
		p, err := w.Point(ctx, solver.Result{X: found[i].X})
		if err != nil {
			return nil, err
		}
		for k, term := range terms {
			found[i].Vector[k] += term.Constant
		}
		answer.Points = append(answer.Points, p)
		answer.Numbers = append(answer.Numbers, slices.Concat(found[i].Vector, found[i].Weights, hits[i:i+1])...)
	}
	return answer, nil
}

// countHits counts each solution's own weights as one draw, so that a solution known to be possible never has a share of zero.
func (a *weightsAnalysis) countHits(found []weightspace.Optimum) []float64 {
	var vectors [][]float64
	for _, optimum := range found {
		vectors = append(vectors, optimum.Vector)
	}
	draws := int64(shareDraws)
	if a.study.HasManyScenarios() {
		draws = shareDrawsInSample
	}
	hits, chooser, weights := slices.Repeat([]float64{1}, len(found)), weightspace.NewChooser(vectors), make([]float64, len(a.terms))
	for draw := range draws - int64(len(found)) {
		weightspace.Draw(a.spec.Seed, draw, weights)
		best, _ := chooser.Best(weights)
		hits[best]++
	}
	return hits
}

// catalogueEntry is one solution's part of a catalogue's numbers.
type catalogueEntry struct {
	vector, weights []float64
	hits            int64
}

func (a *weightsAnalysis) askCatalogue(ctx context.Context, run *analysis.Planner, budget int64) ([]record.Point, []catalogueEntry, error) {
	answer, err := run.Submit(&proto.Work{Step: &proto.Work_Catalogue{Catalogue: budget}})(ctx)
	if err != nil {
		return nil, nil, err
	}
	if answer.Points[0].Solution == nil {
		return answer.Points, []catalogueEntry{{weights: answer.Numbers}}, nil
	}
	var entries []catalogueEntry
	n := len(a.terms)
	for numbers := range slices.Chunk(answer.Numbers, 2*n+1) {
		entries = append(entries, catalogueEntry{numbers[:n], numbers[n : 2*n], int64(numbers[2*n])})
	}
	return answer.Points, entries, nil
}

// askCatalogueWithin tries fixed budgets first, so that a run with more draws asks the same and can reuse the answer.
func (a *weightsAnalysis) askCatalogueWithin(ctx context.Context, run *analysis.Planner, most int64) ([]record.Point, []catalogueEntry, error) {
	for budget := int64(firstBudget); ; budget *= budgetGrowth {
		points, entries, err := a.askCatalogue(ctx, run, min(budget, most))
		if err != nil || points[0].Status != record.Failed || budget >= most {
			return points, entries, err
		}
	}
}

func (a *weightsAnalysis) planExact(ctx context.Context, run *analysis.Planner, note *manifest.Weights) error {
	points, entries, err := a.askCatalogue(ctx, run, weightspace.MaxSolves)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		note.Draws += entry.hits
	}
	note.Complete = points[0].Solution != nil && (a.study.Spec.Solver.Gap == 0 || !a.study.Size.Mixed)
	run.Shares = func(point int64) (hits, draws int64) { return entries[point].hits, note.Draws }
	run.Coordinates = func(point int64, out []spreadsheet.Value) {
		for i, weight := range entries[point].weights {
			out[i] = spreadsheet.Number(weight)
		}
	}
	run.Advance(int64(len(points)))
	return run.Record(points)
}

// planFromCatalogue records the draws if a catalogue is allowed and comes cheaply enough.
func (a *weightsAnalysis) planFromCatalogue(ctx context.Context, run *analysis.Planner, note *manifest.Weights) (recorded bool, err error) {
	s := a.study
	budget := min(a.spec.Draws/drawsPerCatalogueSolve, weightspace.MaxSolves)
	if s.Plain || s.Spec.Keep.Duals || s.Spec.Solver.Gap > 0 || len(a.terms) > weightspace.MaxTerms || budget <= int64(len(a.terms)) {
		return false, nil
	}
	catalogue, entries, err := a.askCatalogueWithin(ctx, run, budget)
	switch {
	case err != nil:
		return false, err
	case catalogue[0].Status == record.Infeasible:
		return true, run.RecordAlike(catalogue[0])
	case catalogue[0].Solution == nil:
		return false, nil
	}
	var vectors []float64
	for _, entry := range entries {
		vectors = append(vectors, entry.vector...)
	}
	work := func(draws analysis.Span) *proto.Work {
		work := analysis.PointsWork(draws)
		work.GetPoints().Catalogue = vectors
		return work
	}
	err = run.RecordSpans(ctx, analysis.GrowingSpans(a.spec.Draws, leastChoices, mostChoices), work, func(points []record.Point) {
		for i := range points {
			if chosen := points[i].Solution; chosen != nil {
				points[i].Solution = catalogue[chosen.Key].Solution
			}
		}
	})
	note.Complete = !slices.ContainsFunc(catalogue, func(p record.Point) bool { return !p.Solution.Recorded() })
	return true, err
}

// chooseFromCatalogue answers draws with solutions whose key is their place in the catalogue.
func (a *weightsAnalysis) chooseFromCatalogue(step *proto.PointRange) *analysis.Answers {
	vectors := slices.Collect(slices.Chunk(step.Catalogue, len(a.terms)))
	places := make([]record.Solution, len(vectors))
	for i := range places {
		places[i].Key = int64(i)
	}
	chooser, weights, points := weightspace.NewChooser(vectors), make([]float64, len(a.terms)), make([]record.Point, step.Count)
	for i := range points {
		weightspace.Draw(a.spec.Seed, step.First+int64(i), weights)
		best, sum := chooser.Best(weights)
		points[i].Objective, points[i].Solution = sum, &places[best]
	}
	return &analysis.Answers{Points: points}
}
