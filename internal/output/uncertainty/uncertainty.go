// Package uncertainty sums up a study across its scenarios: sensitivity indices, quantile bands of
// the frontier, and the regret of leader choices. It streams the finished tables, so its memory
// does not grow with the number of scenarios.
package uncertainty

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// cellBudget bounds the numbers that any one summary holds: 64 MiB of them.
const cellBudget = 8 << 20

// Write adds the tables sensitivity, frontier_bands and regret to dir, where they apply, and records
// them in f. The other tables must be in dir, and described by f. Without scenarios it does nothing.
func Write(ctx context.Context, dir string, scenarios *studyfile.Scenarios, d design.Design, f *manifest.Findings) error {
	if scenarios == nil || d == nil {
		return nil
	}
	s := &study{dir: dir, scenarios: scenarios, design: d, findings: f, budget: cellBudget}
	return s.write(ctx)
}

// study is a finished run.
type study struct {
	dir       string
	scenarios *studyfile.Scenarios
	design    design.Design
	findings  *manifest.Findings
	budget    int
}

func (s *study) write(ctx context.Context) error {
	several := s.design.Len() > 1
	if method, ok := methods[s.scenarios.Design]; ok {
		if err := s.writeSensitivity(ctx, method); err != nil {
			return fmt.Errorf("computing sensitivity indices: %w", err)
		}
	}
	if several && len(s.findings.Analysis.Frontier) > 1 {
		if err := s.writeBands(ctx); err != nil {
			return fmt.Errorf("computing frontier bands: %w", err)
		}
	}
	if several && s.findings.Analysis.Outcome() == manifest.BestPoint {
		if err := s.writeRegret(ctx); err != nil {
			return fmt.Errorf("computing regret: %w", err)
		}
	}
	return nil
}

func (s *study) path(table string) string { return filepath.Join(s.dir, table+".arrow") }

func (s *study) warn(format string, args ...any) {
	s.findings.Warnings = append(s.findings.Warnings, fmt.Sprintf(format, args...))
}

// warnOfDoubt says that a table leaves out the scenarios whose answer is not known.
func (s *study) warnOfDoubt(table string, doubtful int64) {
	if doubtful > 0 {
		s.warn("%s leaves out %d of %d scenarios, in which a point failed, ran out of time or was unbounded", table, doubtful, s.design.Len())
	}
}

func (s *study) save(table string, rows *frame.Frame) error {
	info, err := frame.WriteFile(s.path(table), rows)
	if err == nil {
		s.record(table, info)
	}
	return err
}

func (s *study) record(table string, info frame.Info) {
	if s.findings.Tables == nil {
		s.findings.Tables = map[string]frame.Info{}
	}
	s.findings.Tables[table] = info
}

// sign turns a goal's values into ones to minimise, and back.
func sign(goal manifest.Goal) float64 {
	if goal.Maximize {
		return -1
	}
	return 1
}

func appendFloats(columns []*frame.Column, values ...float64) {
	for i, value := range values {
		columns[i].Floats = append(columns[i].Floats, value)
	}
}
