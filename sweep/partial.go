package sweep

import (
	"context"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
)

// notSolved is the failure of a task that has no batch yet. It marks the rows to leave out.
const notSolved = "this point is not solved yet"

// unfinished is the reason why a partial result proves nothing complete.
const unfinished = "the study is unfinished"

// Store holds the batches of an unfinished run.
type Store interface {
	Recaller
	// RecallInterim returns the latest batch that Activity.Finished gave for the work, or nil.
	RecallInterim(work []byte) []byte
}

// Replay writes into dir the tables of the points that a store has, and solves nothing. It leaves
// out the tables that sum up all scenarios, since those that are solved are no fair sample.
func (s *Study) Replay(ctx context.Context, store Store, dir string) (*manifest.Findings, *manifest.Partial, error) {
	r := &studyRun{study: s, executor: s.withRetries(ctx, replayer{store}), partial: &partialRows{solved: -1, unsolved: -1}}
	f, err := r.writeTables(ctx, dir)
	if err != nil {
		return nil, nil, err
	}
	f.Warnings = slices.DeleteFunc(f.Warnings, func(warning string) bool { return strings.Contains(warning, notSolved) })
	for i := range f.Frontiers {
		if strings.Contains(f.Frontiers[i].Reason, notSolved) {
			f.Frontiers[i].Reason = unfinished
		}
	}
	if f.FrontiersComplete != nil {
		f.FrontiersComplete = new(false)
	}
	if f.Proof != nil {
		f.Proof.Proven, f.Proof.Reason = false, unfinished
	}
	return f, &manifest.Partial{Scenarios: r.partial.scenarios, PlannedPoints: s.shared.Scenarios() * s.shape.Points}, nil
}

// replayer is an executor with no slots.
type replayer struct{ Store }

func (replayer) Slots() int { return 1 }

func (r replayer) Submit(work []byte) Pending { return replayed{r.Store, work} }

type replayed struct {
	store Store
	work  []byte
}

func (p replayed) Wait(ctx context.Context) ([]byte, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	if batch := p.store.Recall(p.work); batch != nil {
		return batch, nil
	}
	if batch := p.store.RecallInterim(p.work); batch != nil {
		return batch, nil
	}
	return nil, &TaskError{Message: notSolved}
}

// partialRows takes what is not solved out of blocks, which come in order.
type partialRows struct {
	// scenarios counts those with a solved point.
	scenarios int64
	// solved and unsolved are the latest scenarios with such a point, as one may span several blocks.
	solved, unsolved int64
}

func (p *partialRows) filter(block *record.Block) {
	rows := newResultRows(block.Frames[record.ResultsTable])
	solved, unsolved := map[int64]bool{p.solved: true}, map[int64]bool{p.unsolved: true}
	block.KeepRows(record.ResultsTable, func(row int) bool {
		scenario := rows.scenarios[row]
		if strings.Contains(rows.messages[row], notSolved) {
			p.unsolved, unsolved[scenario] = scenario, true
			return false
		}
		if scenario != p.solved {
			p.scenarios++
		}
		p.solved, solved[scenario] = scenario, true
		return true
	})
	// An analysis's own tables sum a scenario up, and have blanks that would read as findings.
	for table := len(record.TableNames()); table < len(block.Frames); table++ {
		scenarios := block.Frames[table].Column(record.ScenarioField.Name).Ints
		block.KeepRows(table, func(row int) bool { return !unsolved[scenarios[row]] })
	}
	notes := &block.Notes
	notes.Frontiers = slices.DeleteFunc(notes.Frontiers, func(f manifest.Frontier) bool { return !solved[f.Scenario] })
	notes.Weights = slices.DeleteFunc(notes.Weights, func(w manifest.Weights) bool { return !solved[w.Scenario] })
}
