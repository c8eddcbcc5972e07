package sweep

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/proto"
)

const (
	// A conflict takes many solves, so a run explains only its first infeasible points.
	explainedInAll, explainedInScenario = 10, 3
	// namedInMessage keeps a row's message readable. The manifest has the whole conflict.
	namedInMessage = 12
)

// explainFirst gives the first infeasible rows their conflicts as messages.
func (out *output) explainFirst(ctx context.Context, rows resultRows) error {
	conflicts := &out.findings.Conflicts
	if out.findings.Counts[statusNames[infeasible]] == 0 {
		return nil
	}
	var queue fifo[int, *answers]
	first := len(*conflicts)
	for row := 0; row < len(rows.statuses) && len(*conflicts) < explainedInAll; row++ {
		scenario, earlier := rows.scenarios[row], len(*conflicts)-explainedInScenario
		if rows.statuses[row] != statusNames[infeasible] || (earlier >= 0 && (*conflicts)[earlier].Scenario == scenario) {
			continue
		}
		*conflicts = append(*conflicts, manifest.Conflict{Scenario: scenario, Point: rows.points[row], Constraints: []string{}})
		queue.push(row, out.run.ask(&proto.Work{Scenario: scenario, Step: &proto.Work_Explain{Explain: rows.spot(row)}}))
	}
	for i := first; len(queue) > 0; i++ {
		row, a, err := queue.pop(ctx)
		if err != nil {
			return err
		}
		if conflict := &(*conflicts)[i]; json.Unmarshal(a.notes, conflict) == nil && len(conflict.Constraints) > 0 {
			rows.messages[row] = conflictMessage(conflict.Constraints)
		}
	}
	return nil
}

func conflictMessage(names []string) string {
	message := "these cannot hold together: " + strings.Join(names[:min(len(names), namedInMessage)], "; ")
	if len(names) > namedInMessage {
		message += fmt.Sprintf("; and %d more", len(names)-namedInMessage)
	}
	return message
}

func explainStep(ctx context.Context, b *bench, work *proto.Work) (*answers, error) {
	conflict, err := b.conflict(ctx, work.GetExplain())
	if err != nil {
		return nil, err
	}
	notes, err := json.Marshal(conflict)
	return &answers{notes: notes}, err
}

// conflict finds constraints that cannot hold together at a point. There are none if it is feasible.
func (b *bench) conflict(ctx context.Context, spot *proto.Spot) (manifest.Conflict, error) {
	conflict := manifest.Conflict{Scenario: b.scenario, Point: spot.Point, Constraints: []string{}}
	p, err := b.study.analysis.pose(ctx, b, spot)
	if err != nil {
		return conflict, err
	}
	rows := slices.Concat(p.Problem.Rows, p.limits)
	found, err := b.solver.Conflict(ctx, solver.FromProblem(&models.Problem{Variables: p.Problem.Variables, Rows: rows}))
	names := conflict.Constraints
	for _, row := range found.Rows {
		names = append(names, rows[row].Name)
	}
	for _, j := range found.Upper {
		names = append(names, p.BoundName(j, true))
	}
	for _, j := range found.Lower {
		if name := p.BoundName(j, false); !slices.Contains(found.Upper, j) || name != p.BoundName(j, true) {
			names = append(names, name)
		}
	}
	conflict.Constraints, conflict.Minimal = rarestFirst(names), found.Minimal
	return conflict, err
}

// rarestFirst orders names by the size of their family, such as balance[…]: in a long conflict the
// one capacity or limit says more than the many balances that lead to it.
func rarestFirst(names []string) []string {
	family := func(name string) string { return strings.SplitN(name, "[", 2)[0] }
	sizes := map[string]int{}
	for _, name := range names {
		sizes[family(name)]++
	}
	slices.SortStableFunc(names, func(a, b string) int { return sizes[family(a)] - sizes[family(b)] })
	return names
}
