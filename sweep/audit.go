package sweep

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/splitmix"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// auditTolerance is the relative difference that two right answers may have.
	auditTolerance = 1e-6
	// sameOptimum is the relative difference within which two solves held an objective at the same value.
	sameOptimum = 1e-12
)

// audited is a point as it was reported.
type audited struct {
	lot      uint64
	scenario int64
	spot     *proto.Spot
	status   string
	names    []string
	outcomes []float64
}

// auditSample keeps the points that draw the lowest lots: a uniform sample, the same on every run.
type auditSample struct {
	size    int
	points  []audited
	highest uint64 // once the sample is full, a point must draw less than this
}

func (a *auditSample) offer(rows resultRows) {
	if a.size <= 0 {
		return
	}
	var names []string
	for _, column := range rows.outcomes {
		names = append(names, column.Name)
	}
	for row, status := range rows.statuses {
		lot := splitmix.Mix(splitmix.Mix(uint64(rows.scenarios[row])+1) + uint64(rows.points[row]))
		if !conclusive(status) || (a.highest > 0 && lot > a.highest) {
			continue
		}
		a.points = append(a.points, audited{lot, rows.scenarios[row], rows.spot(row), status, names, cellsAt(rows.outcomes, row)})
		if len(a.points)/2 > a.size {
			a.trim()
		}
	}
}

func conclusive(status string) bool {
	return status != statusNames[failed] && status != statusNames[timeLimit]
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
	submit := func(p audited) future[*answers] {
		return r.ask(&proto.Work{Scenario: p.scenario, Step: &proto.Work_Audit{Audit: p.spot}})
	}
	return report, inOrder(ctx, slices.Values(points), r.lookAhead, submit, func(p audited, a *answers) error {
		if again := a.points[0]; !conclusive(statusNames[again.status]) {
			report.Inconclusive++
		} else if message := r.study.disagreement(p, again); message != "" {
			report.Disagreements = append(report.Disagreements, manifest.Disagreement{Scenario: p.scenario, Point: p.spot.Point, Message: message})
		}
		return nil
	})
}

func (s *Study) disagreement(p audited, again point) string {
	if statusNames[again.status] != p.status {
		return fmt.Sprintf("the run says %s, and the audit %s", p.status, statusNames[again.status])
	}
	if again.status != optimal {
		return ""
	}
	outcomes, order := []float64{again.objective, again.follower}, []int{1, 0}
	if !s.outline.bilevel {
		outcomes, order = outcomes[:1], []int{0}
		for k := 1; k < len(p.outcomes); k++ {
			outcomes, order = append(outcomes, again.solution.measures[s.outline.filter[k].column]), append(order, k)
		}
	}
	gap := s.spec.Solver.Gap
	for _, k := range order { // in which they were optimised
		reported := p.outcomes[k]
		difference := math.Abs(reported-outcomes[k]) / max(1, math.Abs(reported))
		if difference > auditTolerance+2*gap {
			return fmt.Sprintf("%s is %.10g in the run, and %.10g in the audit", p.names[k], reported, outcomes[k])
		}
		// Within a gap, only the first is bound to agree. On a steep frontier, the least room in one
		// objective buys much of the next.
		if gap > 0 || (difference > sameOptimum && !s.outline.bilevel) {
			break
		}
	}
	return ""
}
