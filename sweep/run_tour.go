package sweep

import (
	"context"
	"iter"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/tour"
	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/proto"
)

// The time of a large LP goes into the pivots from the last scenario's optimum, and into cold starts.
// So the first two scenarios are solved alone, as an anchor whose basis starts every other task. The
// rest are put on a short tour, group by group, and each task is a stretch of it.

const (
	// anchorScenarios are two, so that the basis can tell which numbers vary.
	anchorScenarios = 2
	// anchorTries allows for first scenarios that have no optimum, and so no basis.
	anchorTries = 4
	// mostSorted is the most scenarios that are ordered together, and so wait on disk to be written in order.
	mostSorted = 10_000
	// A task has about stretchEntries of models' entries, within these numbers of scenarios. Reaching
	// its first from the anchor costs as much as several others.
	stretchEntries, leastStretch, mostStretch = 3_000_000, 24, 256
	// stretchValues bounds the values of variables in a task's batch.
	stretchValues = 4_000_000
	// recalledRanges is how far into the plan of ranges a checkpoint is searched for its tasks.
	recalledRanges = 1024
)

// toursScenarios reports whether tasks are stretches of a tour rather than ranges of scenarios.
// A checkpoint that holds ranges keeps them, and with them its solved points.
func (r *studyRun) toursScenarios() bool {
	s := r.study
	if s.bundle.Plain || s.shared.Size.Mixed || s.shared.Size.Rows < solver.LargeRows || s.shared.Design == nil {
		return false
	}
	if earlier, ok := r.executor.(Recaller); ok {
		searched := 0
		for scenarios := range s.scenarioRanges() {
			if earlier.Recall(marshal(rangeWork(scenarios))) != nil {
				return false
			}
			searched++
			if searched == recalledRanges {
				break
			}
		}
	}
	return true
}

// stretch is the scenarios of one task, in the order in which to solve them.
type stretch struct {
	scenarios []int64
	// completes is the group of scenarios of which this is the last task, if it is one.
	completes analysis.Span
}

func stretchWork(scenarios []int64, basis []byte) *proto.Work {
	return &proto.Work{Scenario: scenarios[0], Step: &proto.Work_Listed{Listed: &proto.ScenarioList{Scenarios: scenarios}}, Basis: basis}
}

func (r *studyRun) runTour(ctx context.Context, out *output, dir string) error {
	anchored, basis, err := r.solveAnchor(ctx, out)
	if err != nil {
		return err
	}
	sorter, err := record.NewSorter(dir)
	if err != nil {
		return err
	}
	defer sorter.Close()
	window := analysis.Window[stretch, solvedScenarios]{
		LookAhead: r.lookAhead,
		Submit: func(s stretch) analysis.Task[solvedScenarios] {
			return r.submitScenarios(stretchWork(s.scenarios, basis))
		},
		Finished: func(s stretch) { r.advanceByScenarios(int64(len(s.scenarios))) },
		Use: func(s stretch, solved solvedScenarios) error {
			r.advanceByRows(solved.Block)
			if err := sorter.Put(solved.Block); err != nil {
				return err
			}
			return out.writeSorted(ctx, sorter, s.completes)
		},
	}
	return window.Run(ctx, r.study.stretches(ctx, r.newNearness(anchored-1, basis), anchored))
}

// solveAnchor writes the first scenarios, and returns how many they are and the last one's basis.
func (r *studyRun) solveAnchor(ctx context.Context, out *output) (anchored int64, basis []byte, err error) {
	total := r.study.shared.Scenarios()
	for try := 0; try < anchorTries && basis == nil && anchored < total; try++ {
		scenarios := numbersOf(analysis.Span{First: anchored, Count: min(anchorScenarios, total-anchored)})
		work := stretchWork(scenarios, nil)
		work.GetListed().Anchor = true
		solved, err := r.submitScenarios(work).Wait(ctx)
		if err != nil {
			return 0, nil, err
		}
		r.advanceByScenarios(int64(len(scenarios)))
		r.advanceByRows(solved.Block)
		if err := out.write(ctx, solved.Block); err != nil {
			return 0, nil, err
		}
		anchored, basis = anchored+int64(len(scenarios)), solved.basis
	}
	return anchored, basis, nil
}

func numbersOf(span analysis.Span) []int64 {
	numbers := make([]int64, span.Count)
	for i := range numbers {
		numbers[i] = span.First + int64(i)
	}
	return numbers
}

// stretches cuts the tour of each group into tasks, and turns each to start at its end nearer the anchor.
func (s *Study) stretches(ctx context.Context, near *nearness, first int64) iter.Seq[stretch] {
	return func(yield func(stretch) bool) {
		for group := range s.groups(first) {
			points, anchor := near.points(ctx, group)
			order := tour.Order(points, anchor)
			size := s.stretchSize(group)
			tasks := (group.Count + size - 1) / size
			for task := range tasks {
				part := order[task*group.Count/tasks : (task+1)*group.Count/tasks]
				if tour.Distance(anchor, points[part[len(part)-1]]) < tour.Distance(anchor, points[part[0]]) {
					slices.Reverse(part)
				}
				var next stretch
				for _, i := range part {
					next.scenarios = append(next.scenarios, group.First+int64(i))
				}
				if task == tasks-1 {
					next.completes = group
				}
				if !yield(next) {
					return
				}
			}
		}
	}
}

func (s *Study) stretchSize(group analysis.Span) int64 {
	const leastShared = 8
	size, tasks := s.shared.Size, int64(8)
	if s.canGrow() {
		tasks = 2 // of each group, as there are several
	}
	scenarios := analysis.Clamp(stretchEntries/size.Entries(), leastStretch, mostStretch)
	scenarios = min(scenarios, stretchValues/int64(1+size.Variables+len(s.shared.Vary())), max(leastShared, group.Count/tasks))
	return max(1, scenarios/s.shape.Effort)
}

// canGrow reports whether a larger `samples` leaves the earlier scenarios as they are.
func (s *Study) canGrow() bool { return s.shared.Sampled() && s.spec.Scenarios.Design != design.LHS }

// groups cuts the scenarios from the first on into those that are ordered together. Where a sample
// can grow, groups end at the sizes that users choose, so that a larger one keeps all the tasks.
func (s *Study) groups(first int64) iter.Seq[analysis.Span] {
	const leastGroup = 6
	total := s.shared.Scenarios()
	return func(yield func(analysis.Span) bool) {
		for first < total {
			end := min(total, (first/mostSorted+1)*mostSorted)
			if s.canGrow() {
				perSample := total / s.spec.Scenarios.Samples
				end = min(end, perSample*s.roundSamples((first+leastGroup+perSample-1)/perSample))
			}
			if !yield(analysis.Span{First: first, Count: end - first}) {
				return
			}
			first = end
		}
	}
}

// roundSamples rounds up to 1, 2, 5, 10, 20, …, or for Sobol's sequence to a power of two.
func (s *Study) roundSamples(least int64) int64 {
	samples := int64(1)
	for step := 0; samples < least; step++ {
		if step%3 == 1 && s.spec.Scenarios.Design != design.Sobol {
			samples = samples * 5 / 2
		} else {
			samples *= 2
		}
	}
	return samples
}

func (out *output) writeSorted(ctx context.Context, sorter *record.Sorter, scenarios analysis.Span) error {
	block := out.emptyBlock()
	defer out.recycle(block)
	for i := range scenarios.Count {
		if err := sorter.Take(scenarios.First+i, block.Reset()); err != nil {
			return err
		}
		if err := out.write(ctx, block); err != nil {
			return err
		}
	}
	return nil
}
