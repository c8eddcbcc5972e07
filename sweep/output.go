package sweep

import (
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/proto"
)

// output writes blocks, which come in order, and gathers the findings from them.
type output struct {
	run        *studyRun
	writers    []*tableWriter // in the order of the layout's tables
	findings   *manifest.Findings
	incomplete bool
	sample     auditSample
	spare      chan *record.Block // written blocks, whose memory is used again
	// explained has the scenario of each point that was explained, by its status.
	explained map[record.Status][]int64
}

func (r *studyRun) newOutput(dir string) (*output, error) {
	s := r.study
	out := &output{run: r, findings: s.newFindings(), sample: auditSample{size: s.audit}, spare: make(chan *record.Block, 8), explained: map[record.Status][]int64{}}
	out.writers = make([]*tableWriter, len(s.layout.Tables))
	var notes map[string]string
	if r.partial != nil {
		notes = map[string]string{manifest.PartialKey: manifest.PartialNote}
	}
	for id, table := range s.layout.Tables {
		if table.Fields == nil {
			continue
		}
		var err error
		if out.writers[id], err = s.createTable(dir, id, notes); err != nil {
			out.abandon()
			return nil, err
		}
	}
	return out, nil
}

func (out *output) emptyBlock() *record.Block {
	select {
	case c := <-out.spare:
		return c
	default:
		return out.run.study.layout.NewBlock()
	}
}

func (out *output) recycle(c *record.Block) {
	select {
	case out.spare <- c.Reset():
	default:
	}
}

func (out *output) abandon() {
	for _, w := range out.writers {
		if w != nil {
			w.Abandon()
		}
	}
}

func (out *output) write(ctx context.Context, c *record.Block) error {
	if out.run.partial != nil {
		out.run.partial.filter(c)
	}
	rows := newResultRows(c.Frames[record.ResultsTable])
	out.countStatuses(rows.statuses)
	out.sample.offer(out.run.study, rows)
	if err := out.explainFirst(ctx, rows); err != nil {
		return err
	}
	out.takeNotes(c.Notes)
	for id, w := range out.writers {
		if w == nil {
			continue
		}
		if err := w.Append(c.Frames[id]); err != nil {
			return err
		}
	}
	return nil
}

// maxWarnings keeps the manifest small when every scenario has a warning of its own.
const maxWarnings = 100

func (out *output) takeNotes(notes record.Notes) {
	f := out.findings
	f.Frontiers, f.Weights = append(f.Frontiers, notes.Frontiers...), append(f.Weights, notes.Weights...)
	out.incomplete = out.incomplete || notes.Incomplete
	for _, warning := range notes.Warnings {
		if len(f.Warnings) < maxWarnings && !slices.Contains(f.Warnings, warning) {
			f.Warnings = append(f.Warnings, warning)
		}
	}
	if f.Proof != nil && f.Proof.Proven && len(notes.Doubts) > 0 {
		f.Proof.Proven, f.Proof.Reason = false, notes.Doubts[0]
		f.Warnings = append(f.Warnings, "it is not proven that "+f.Proof.Claim+": "+f.Proof.Reason)
	}
}

func (out *output) countStatuses(statuses []string) {
	for from, to := 0, 0; from < len(statuses); from = to {
		for to < len(statuses) && statuses[to] == statuses[from] {
			to++
		}
		out.findings.Counts[statuses[from]] += int64(to - from)
	}
	out.findings.Points += int64(len(statuses))
}

func (out *output) close(ctx context.Context) (*manifest.Findings, error) {
	f := out.findings
	if out.sample.size > 0 {
		var err error
		if f.Audit, err = out.run.audit(ctx, out.sample.chosen()); err != nil {
			return nil, err
		}
	}
	// Closing waits for the disk, which can take the files together.
	var closing errgroup.Group
	infos := make([]frame.Info, len(out.writers))
	for id, w := range out.writers {
		if w != nil {
			closing.Go(func() (err error) {
				infos[id], err = w.Close()
				return err
			})
		}
	}
	if err := closing.Wait(); err != nil {
		return nil, err
	}
	f.Tables = map[string]frame.Info{}
	for id, w := range out.writers {
		if w != nil {
			f.Tables[out.run.study.layout.Tables[id].Name] = infos[id]
		}
	}
	f.SolverCalls = out.run.calls.Load()
	if len(f.Frontiers) > 0 {
		f.FrontiersComplete = new(!out.incomplete)
	}
	return f, nil
}

// resultRows reads rows of `results` back.
type resultRows struct {
	scenarios, points  []int64
	statuses, messages []string
	frame              *frame.Frame
}

func newResultRows(f *frame.Frame) resultRows {
	return resultRows{
		scenarios: f.Column(record.ScenarioField.Name).Ints, points: f.Column(record.PointField.Name).Ints,
		statuses: f.Column(record.StatusField.Name).Texts, messages: f.Column(record.MessageField.Name).Texts, frame: f,
	}
}

// spotAt says which point a row is, so that it can be solved again.
func (s *Study) spotAt(rows resultRows, row int) *proto.Spot {
	values, p := s.layout.PointAt(rows.frame, row)
	if locator, ok := s.analysis.(analysis.Locator); ok {
		for k, choice := range s.spec.Analysis.Choose {
			if column := rows.frame.Column(s.layout.Coordinates[k].Name); column.Type == frame.Text {
				values[k] = float64(slices.IndexFunc(choice.Values.Probes(), func(v spreadsheet.Value) bool { return v.String() == column.Texts[row] }))
			}
		}
		values = locator.Locate(values, p)
	}
	return &proto.Spot{Point: rows.points[row], Values: values}
}
