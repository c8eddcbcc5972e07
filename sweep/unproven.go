package sweep

import (
	"cmp"
	"math"
	"slices"
	"strings"

	protobuf "google.golang.org/protobuf/proto"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

// crashWords are in the message of every point that was lost with its solver, in every release's checkpoints.
const crashWords = "the solver process"

func crashed(p *record.Point) bool {
	return p.Status == record.Failed && strings.Contains(p.Message, crashWords)
}

// standing is how far some points are from being proven.
type standing struct {
	crashed, timedOut, failed int
	// doubt grows with their gaps, and is greatest for a point with no solution.
	doubt float64
}

func standingOf(points ...record.Point) (s standing) {
	for i := range points {
		p := &points[i]
		switch {
		case crashed(p):
			s.crashed++
		case p.Status == record.TimeLimit:
			s.timedOut++
		case p.Status == record.Failed:
			s.failed++
		default:
			continue
		}
		switch {
		case math.IsNaN(p.Objective):
			s.doubt += 2
		case math.IsNaN(p.Gap):
			s.doubt++
		default:
			s.doubt += 1 - 1/(1+p.Gap)
		}
	}
	return s
}

// mayImprove leaves out other errors, which would only come again.
func (s standing) mayImprove() bool { return s.crashed+s.timedOut > 0 }

func (s standing) unproven() int { return s.crashed + s.timedOut + s.failed }

// replaces prefers a later answer that is proven, so that a task solved again has the bytes of a
// clean run. Otherwise it must be better, since tasks that rest on the earlier one may be solved already.
func (s standing) replaces(earlier standing) bool {
	return s.unproven() == 0 || cmp.Or(
		cmp.Compare(s.unproven(), earlier.unproven()), cmp.Compare(s.doubt, earlier.doubt), cmp.Compare(s.crashed, earlier.crashed)) < 0
}

// bestAnswer is the best that is known of a task, from its first batch and from any retries.
type bestAnswer interface {
	// retries lists the work that may improve on it.
	retries() []*proto.Work
	improve(retried *proto.Batch) error
	encode() (*proto.Batch, error)
}

func (s *Study) newBestAnswer(work, batch []byte) (bestAnswer, error) {
	task, first := &proto.Work{}, &proto.Batch{}
	if err := cmp.Or(protobuf.Unmarshal(work, task), protobuf.Unmarshal(batch, first)); err != nil {
		return nil, err
	}
	isResults := func(t *proto.ArrowTable) bool { return t.GetName() == s.layout.Tables[record.ResultsTable].Name }
	if !slices.ContainsFunc(first.GetTables(), isResults) {
		answers, err := analysis.DecodeAnswers(first)
		return &bestStep{task, answers, first.GetSolverCalls()}, err
	}
	block, err := s.layout.DecodeBlock(first)
	if err != nil {
		return nil, err
	}
	best := &bestScenarios{layout: s.layout, work: task, first: first}
	rows := newResultRows(block.Frames[record.ResultsTable])
	if slices.Contains(rows.statuses, record.TimeLimit.String()) || slices.Contains(rows.statuses, record.Failed.String()) {
		best.parts = block.Parts()
	}
	return best, nil
}

// bestScenarios is the bestAnswer to a task of whole scenarios.
type bestScenarios struct {
	layout *record.Layout
	work   *proto.Work
	// first keeps its basis whatever comes later, since other tasks may have started from it.
	first *proto.Batch
	// parts are left out if every point is proven.
	parts []record.Part
}

// retries takes the few scenarios that ran out of time each on its own. After a crash it takes the
// whole task, in which each scenario has the start that it has in a clean run.
func (b *bestScenarios) retries() []*proto.Work {
	var singles []*proto.Work
	for _, part := range b.parts {
		switch s := standingOf(part.Points()...); {
		case s.crashed > 0:
			return []*proto.Work{b.work}
		case s.timedOut > 0:
			singles = append(singles, &proto.Work{
				Scenario: part.Scenario, Step: &proto.Work_WholeScenarios{WholeScenarios: 1}, Basis: b.work.GetBasis(),
			})
		}
	}
	if len(singles) > 0 && len(singles) == len(b.parts) {
		return []*proto.Work{b.work}
	}
	return singles
}

func (b *bestScenarios) improve(retried *proto.Batch) error {
	block, err := b.layout.DecodeBlock(retried)
	if err != nil {
		return err
	}
	b.first.SolverCalls += retried.GetSolverCalls()
	for _, later := range block.Parts() {
		at := slices.IndexFunc(b.parts, func(p record.Part) bool { return p.Scenario == later.Scenario })
		if at >= 0 && standingOf(later.Points()...).replaces(standingOf(b.parts[at].Points()...)) {
			b.parts[at] = later
		}
	}
	return nil
}

func (b *bestScenarios) encode() (*proto.Batch, error) {
	joined, err := b.layout.Join(b.parts).Encode()
	b.first.Tables, b.first.Notes = joined.GetTables(), joined.GetNotes()
	return b.first, err
}

// bestStep is the bestAnswer to a step in one scenario.
type bestStep struct {
	work    *proto.Work
	answers *analysis.Answers
	calls   int64
}

func (b *bestStep) retries() []*proto.Work {
	if !standingOf(b.answers.Points...).mayImprove() {
		return nil
	}
	return []*proto.Work{b.work}
}

func (b *bestStep) improve(retried *proto.Batch) error {
	later, err := analysis.DecodeAnswers(retried)
	if err != nil {
		return err
	}
	b.calls += retried.GetSolverCalls()
	if b.work.GetPoints() != nil && onlyPoints(later) && onlyPoints(b.answers) && len(later.Points) == len(b.answers.Points) {
		for i, point := range later.Points {
			if standingOf(point).replaces(standingOf(b.answers.Points[i])) {
				b.answers.Points[i] = point
			}
		}
	} else if standingOf(later.Points...).replaces(standingOf(b.answers.Points...)) {
		b.answers = later
	}
	return nil
}

// onlyPoints reports whether nothing else in the answers has to agree with their points.
func onlyPoints(a *analysis.Answers) bool {
	return len(a.Payload)+len(a.Notes)+len(a.Numbers)+len(a.Starts)+len(a.Open) == 0
}

func (b *bestStep) encode() (*proto.Batch, error) {
	batch, err := b.answers.Encode()
	batch.SolverCalls = b.calls
	return batch, err
}
