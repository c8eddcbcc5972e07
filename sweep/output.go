package sweep

import (
	"context"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/proto"
)

// output writes chunks, which come in order, and gathers the findings from them.
type output struct {
	run        *studyRun
	writers    [tableCount]*frame.Writer
	findings   *manifest.Findings
	incomplete bool
	sample     auditSample
	spare      chan *chunk // written chunks, whose memory is used again
}

func (r *studyRun) newOutput(dir string) (*output, error) {
	s := r.study
	out := &output{run: r, findings: s.newFindings(), sample: auditSample{size: s.audit}, spare: make(chan *chunk, 8)}
	for id, fields := range s.schema {
		if fields == nil {
			continue
		}
		var err error
		if out.writers[id], err = frame.Create(filepath.Join(dir, tableNames[id]+".arrow"), fields); err != nil {
			out.abandon()
			return nil, err
		}
	}
	return out, nil
}

func (out *output) emptyChunk() *chunk {
	select {
	case c := <-out.spare:
		return c
	default:
		return out.run.study.newChunk()
	}
}

func (out *output) recycle(c *chunk) {
	select {
	case out.spare <- c.reset():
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

func (out *output) write(ctx context.Context, c *chunk) error {
	rows := out.run.study.resultRows(c.frames[results])
	out.countStatuses(rows.statuses)
	out.sample.offer(rows)
	if err := out.explainFirst(ctx, rows); err != nil {
		return err
	}
	out.findings.Frontiers = append(out.findings.Frontiers, c.notes.Frontiers...)
	out.findings.Weights = append(out.findings.Weights, c.notes.Weights...)
	out.incomplete = out.incomplete || c.notes.Incomplete
	for id, w := range out.writers {
		if w == nil {
			continue
		}
		if err := w.Append(c.frames[id]); err != nil {
			return err
		}
	}
	return nil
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
	var infos [tableCount]frame.Info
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
			f.Tables[tableNames[id]] = infos[id]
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
	// places are the columns that a Spot's values come from; outcomes, those that an audit compares.
	places, outcomes []*frame.Column
}

func (s *Study) resultRows(f *frame.Frame) resultRows {
	rows := resultRows{
		scenarios: f.Column(scenarioField.Name).Ints, points: f.Column(pointField.Name).Ints,
		statuses: f.Column(statusField.Name).Texts, messages: f.Column(messageField.Name).Texts,
		outcomes: []*frame.Column{f.Column(objectiveField.Name)},
	}
	if s.outline.bilevel {
		rows.outcomes = append(rows.outcomes, f.Column(followerField.Name))
		return rows
	}
	for _, field := range s.outline.coordinates {
		rows.places = append(rows.places, f.Column(field.Name))
	}
	if !s.outline.shares {
		for _, g := range s.outline.filter[min(1, len(s.outline.filter)):] {
			rows.outcomes = append(rows.outcomes, f.Column(s.measures[g.column].Name))
		}
	}
	if s.outline.placedByFilter {
		rows.places = rows.outcomes[1:]
	}
	return rows
}

func cellsAt(columns []*frame.Column, row int) []float64 {
	cells := make([]float64, len(columns))
	for k, column := range columns {
		cells[k] = column.Floats[row]
	}
	return cells
}

func (rows resultRows) spot(row int) *proto.Spot {
	return &proto.Spot{Point: rows.points[row], Values: cellsAt(rows.places, row)}
}
