package sweep

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/analysis/tolerance"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
	"github.com/ecosweep/ecosweep/internal/splitmix"
	"github.com/ecosweep/ecosweep/proto"
)

// audited is a point as it was reported.
type audited struct {
	lot      uint64
	scenario int64
	spot     *proto.Spot
	point    record.Point
}

// auditSample keeps the points that draw the lowest lots: a uniform sample, the same on every run.
type auditSample struct {
	size    int
	points  []audited
	highest uint64 // once the sample is full, a point must draw less than this
}

func (a *auditSample) offer(s *Study, rows resultRows) {
	if a.size <= 0 {
		return
	}
	for row, status := range rows.statuses {
		lot := splitmix.Mix(splitmix.Mix(uint64(rows.scenarios[row])+1) + uint64(rows.points[row]))
		if !conclusive(status) || (a.highest > 0 && lot > a.highest) {
			continue
		}
		_, p := s.layout.PointAt(rows.frame, row)
		a.points = append(a.points, audited{lot, rows.scenarios[row], s.spotAt(rows, row), p})
		if len(a.points)/2 > a.size {
			a.trim()
		}
	}
}

func conclusive(status string) bool {
	return status != record.Failed.String() && status != record.TimeLimit.String()
}

func (a *auditSample) trim() {
	slices.SortFunc(a.points, func(x, y audited) int { return cmp.Compare(x.lot, y.lot) })
	if len(a.points) > a.size {
		a.points, a.highest = a.points[:a.size], a.points[a.size-1].lot
	}
}

func (a *auditSample) chosen() []audited {
	a.trim()
	slices.SortFunc(a.points, func(x, y audited) int {
		return cmp.Or(cmp.Compare(x.scenario, y.scenario), cmp.Compare(x.spot.Point, y.spot.Point))
	})
	return a.points
}

// audit solves the points again, cold, with presolve off and no fast path.
func (r *studyRun) audit(ctx context.Context, points []audited) (*manifest.Audit, error) {
	report := &manifest.Audit{Checked: int64(len(points)), Disagreements: []manifest.Disagreement{}}
	submit := func(p audited) analysis.Future[*analysis.Answers] {
		return r.ask(&proto.Work{Scenario: p.scenario, Step: &proto.Work_Audit{Audit: p.spot}})
	}
	return report, analysis.InOrder(ctx, slices.Values(points), r.lookAhead, submit, func(p audited, a *analysis.Answers) error {
		if again := a.Points[0]; !conclusive(again.Status.String()) {
			report.Inconclusive++
		} else if message := r.study.disagreement(p.point, again); message != "" {
			report.Disagreements = append(report.Disagreements, manifest.Disagreement{Scenario: p.scenario, Point: p.spot.Point, Message: message})
		}
		return nil
	})
}

func (s *Study) stages(p record.Point) []analysis.Stage {
	if staged, ok := s.analysis.(analysis.Staged); ok {
		return staged.Stages(p)
	}
	return []analysis.Stage{{Name: record.ObjectiveField.Name, Value: p.Objective}}
}

func (s *Study) disagreement(reported, again record.Point) string {
	if again.Status != reported.Status {
		return fmt.Sprintf("the run says %s, and the audit %s", reported.Status, again.Status)
	}
	if again.Status != record.Optimal {
		return ""
	}
	gap, second := s.spec.Solver.Gap, s.stages(again)
	for k, stage := range s.stages(reported) {
		difference := math.Abs(stage.Value-second[k].Value) / max(1, math.Abs(stage.Value))
		if difference > max(tolerance.Agreement, stage.Leeway)+2*gap {
			return fmt.Sprintf("%s is %.10g in the run, and %.10g in the audit", stage.Name, stage.Value, second[k].Value)
		}
		// Within a gap, only the first is bound to agree.
		if gap > 0 || (stage.Steep && difference > tolerance.SameOptimum) {
			break
		}
	}
	return ""
}
