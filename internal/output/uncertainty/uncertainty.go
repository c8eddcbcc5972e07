// Package uncertainty sums up a study across its scenarios: sensitivity indices, quantile bands of
// the frontier, and the regret of choices and policies. It streams the finished tables, so its memory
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
	// policyNames is set in the study of a crossed design's futures.
	policyNames []string
}

func (s *study) write(ctx context.Context) error {
	several := s.design.Len() > 1
	crossed, isCrossed := s.design.(*design.Crossed)
	if isCrossed {
		if err := s.writePolicies(ctx, crossed); err != nil {
			return fmt.Errorf("computing the policies' regret: %w", err)
		}
	}
	if err := s.writeIndices(ctx); err != nil {
		return fmt.Errorf("computing sensitivity indices: %w", err)
	}
	if several && len(s.findings.Analysis.Frontier) > 1 {
		if err := s.writeBands(ctx); err != nil {
			return fmt.Errorf("computing frontier bands: %w", err)
		}
	}
	// Regret compares a choice across scenarios, and an exact search finds other points in each.
	if several && s.findings.Analysis.Outcome() == manifest.BestPoint && !s.findings.Analysis.Exact {
		if err := s.writeRegret(ctx); err != nil {
			return fmt.Errorf("computing regret: %w", err)
		}
	}
	if isCrossed && crossed.Policies.Len() > 1 {
		s.warnOfPooling()
	}
	return nil
}

func (s *study) writeIndices(ctx context.Context) error {
	method, hasIndices := methods[s.scenarios.Design]
	crossed, isCrossed := s.design.(*design.Crossed)
	switch {
	case !hasIndices:
		return nil
	case !isCrossed:
		return s.writeSensitivity(ctx, method)
	case crossed.Policies.Len() > maxIndexedPolicies:
		s.warn("sensitivity indices are withheld: each policy has its own, and %d policies are more than the limit of %d", crossed.Policies.Len(), maxIndexedPolicies)
		return nil
	}
	if method.unit == rankMethod.unit {
		method.unit, method.units = "future", "futures"
	}
	return s.futures(crossed).writeSensitivity(ctx, method)
}

// warnOfPooling names the tables that take a crossed design's policies for more futures.
func (s *study) warnOfPooling() {
	if _, written := s.findings.Tables["frontier_bands"]; written {
		s.warn("frontier_bands pools the scenarios of all the policies; the table frontier has each policy's own")
	}
	if s.findings.Analysis.Outcome() == manifest.BestPoint {
		s.warn("regret compares the leader's choices over the scenarios of all the policies; the table best has each policy's own")
	}
}

// shortened keeps a list in a warning readable.
func shortened(items []string) []string {
	const most = 20
	if len(items) <= most {
		return items
	}
	return append(items[:most:most], fmt.Sprintf("each of %d more", len(items)-most))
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
