package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis/weightspace"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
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
func (a *weightsAnalysis) solveCatalogue(ctx context.Context, w *workpiece, terms weightedTerms, budget int) (*answers, error) {
	if w.priced && !a.spec.Exact {
		return &answers{points: []point{unsolved(failed, "every draw needs its own duals")}}, nil
	}
	var last solver.Result
	var lastWeights []float64
	found, err := weightspace.Enumerate(len(terms), budget, func(weights []float64) (optimum weightspace.Optimum, err error) {
		lastWeights = weights
		if last, err = w.Solve(ctx, terms.sum(weights), solver.Hints{Start: last.X}); err == nil && last.Status != solver.Optimal {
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
		return &answers{points: []point{unsolved(failed, message)}}, nil
	case errors.Is(err, errNoOptimum):
		if last.Status == solver.Unbounded {
			last.Message = "the weighted sum is unbounded for some weights; bound the terms, or use `draws: N`"
		}
		return &answers{points: []point{unsolved(statusOf[last.Status], last.Message)}, numbers: lastWeights}, nil
	case err != nil:
		return nil, err
	}
	return a.describeCatalogue(ctx, w, terms, found)
}

func (a *weightsAnalysis) describeCatalogue(ctx context.Context, w *workpiece, terms weightedTerms, found []weightspace.Optimum) (*answers, error) {
	hits := make([]float64, len(found))
	if a.spec.Exact {
		hits = a.countHits(found)
	}
	order := make([]int, len(found))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return int(hits[j] - hits[i]) })
	answer := &answers{}
	for _, i := range order {
		w.objective = terms.sum(found[i].Weights)
		p, err := w.point(ctx, solver.Result{X: found[i].X})
		if err != nil {
			return nil, err
		}
		for k, term := range terms {
			found[i].Vector[k] += term.Constant
		}
		answer.points = append(answer.points, p)
		answer.numbers = append(answer.numbers, slices.Concat(found[i].Vector, found[i].Weights, hits[i:i+1])...)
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
	if a.study.sampled() || a.study.scenarios() >= manyScenarios {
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

func (a *weightsAnalysis) askCatalogue(ctx context.Context, run *scenarioRun, budget int64) ([]point, []catalogueEntry, error) {
	answer, err := run.submit(&proto.Work{Step: &proto.Work_Catalogue{Catalogue: budget}})(ctx)
	if err != nil {
		return nil, nil, err
	}
	if answer.points[0].solution == nil {
		return answer.points, []catalogueEntry{{weights: answer.numbers}}, nil
	}
	var entries []catalogueEntry
	n := len(a.terms)
	for numbers := range slices.Chunk(answer.numbers, 2*n+1) {
		entries = append(entries, catalogueEntry{numbers[:n], numbers[n : 2*n], int64(numbers[2*n])})
	}
	return answer.points, entries, nil
}

// askCatalogueWithin tries fixed budgets first, so that a run with more draws asks the same and can reuse the answer.
func (a *weightsAnalysis) askCatalogueWithin(ctx context.Context, run *scenarioRun, most int64) ([]point, []catalogueEntry, error) {
	for budget := int64(firstBudget); ; budget *= budgetGrowth {
		points, entries, err := a.askCatalogue(ctx, run, min(budget, most))
		if err != nil || points[0].status != failed || budget >= most {
			return points, entries, err
		}
	}
}

func (a *weightsAnalysis) planExact(ctx context.Context, run *scenarioRun) error {
	points, entries, err := a.askCatalogue(ctx, run, weightspace.MaxSolves)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		run.weights.Draws += entry.hits
	}
	run.weights.Complete = points[0].solution != nil && (a.study.spec.Solver.Gap == 0 || !a.study.size.mixed)
	run.shares = func(point int64) (hits, draws int64) { return entries[point].hits, run.weights.Draws }
	run.coordinates = func(point int64, out []spreadsheet.Value) {
		for i, weight := range entries[point].weights {
			out[i] = spreadsheet.Number(weight)
		}
	}
	run.advance(int64(len(points)))
	return run.record(points)
}

// planFromCatalogue records the draws if a catalogue is allowed and comes cheaply enough.
func (a *weightsAnalysis) planFromCatalogue(ctx context.Context, run *scenarioRun) (recorded bool, err error) {
	s := a.study
	budget := min(a.spec.Draws/drawsPerCatalogueSolve, weightspace.MaxSolves)
	if s.bundle.Plain || s.spec.Keep.Duals || s.spec.Solver.Gap > 0 || len(a.terms) > weightspace.MaxTerms || budget <= int64(len(a.terms)) {
		return false, nil
	}
	catalogue, entries, err := a.askCatalogueWithin(ctx, run, budget)
	switch {
	case err != nil:
		return false, err
	case catalogue[0].status == infeasible:
		return true, run.recordAlike(catalogue[0])
	case catalogue[0].solution == nil:
		return false, nil
	}
	var vectors []float64
	for _, entry := range entries {
		vectors = append(vectors, entry.vector...)
	}
	work := func(draws span) *proto.Work {
		work := pointsWork(draws)
		work.GetPoints().Catalogue = vectors
		return work
	}
	err = run.recordSpans(ctx, growingSpans(a.spec.Draws, leastChoices, mostChoices), work, func(points []point) {
		for i := range points {
			if chosen := points[i].solution; chosen != nil {
				points[i].solution = catalogue[chosen.key].solution
			}
		}
	})
	run.weights.Complete = !slices.ContainsFunc(catalogue, func(p point) bool { return p.solution.tally == nil })
	return true, err
}

// chooseFromCatalogue answers draws with solutions whose key is their place in the catalogue.
func (a *weightsAnalysis) chooseFromCatalogue(step *proto.PointRange) *answers {
	vectors := slices.Collect(slices.Chunk(step.Catalogue, len(a.terms)))
	places := make([]solution, len(vectors))
	for i := range places {
		places[i].key = int64(i)
	}
	chooser, weights, points := weightspace.NewChooser(vectors), make([]float64, len(a.terms)), make([]point, step.Count)
	for i := range points {
		weightspace.Draw(a.spec.Seed, step.First+int64(i), weights)
		best, sum := chooser.Best(weights)
		points[i].objective, points[i].solution = sum, &places[best]
	}
	return &answers{points: points}
}
