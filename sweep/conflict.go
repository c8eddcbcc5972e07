package sweep

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/analysis"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/record"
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

// explainFirst gives the first infeasible rows their conflicts as messages, and the first unbounded ones their rays.
func (out *output) explainFirst(ctx context.Context, rows resultRows) error {
	if err := out.explainUnbounded(ctx, rows); err != nil {
		return err
	}
	queue := out.askToExplain(rows, record.Infeasible, explainedInAll)
	for len(queue) > 0 {
		row, a, err := queue.Pop(ctx)
		if err != nil {
			return err
		}
		conflict := manifest.Conflict{Scenario: rows.scenarios[row], Point: rows.points[row], Constraints: []string{}}
		if json.Unmarshal(a.Notes, &conflict) == nil && len(conflict.Constraints) > 0 {
			rows.messages[row] = conflictMessage(conflict.Constraints)
		}
		out.findings.Conflicts = append(out.findings.Conflicts, conflict)
	}
	return nil
}

// askToExplain submits the rows of a status, as far as the run has not yet explained that many of it.
func (out *output) askToExplain(rows resultRows, status record.Status, inAll int) (queue analysis.Queue[int, *analysis.Answers]) {
	if out.findings.Counts[status.String()] == 0 {
		return nil
	}
	scenarios := out.explained[status]
	for row := 0; row < len(rows.statuses) && len(scenarios) < inAll; row++ {
		scenario, earlier := rows.scenarios[row], len(scenarios)-explainedInScenario
		if rows.statuses[row] != status.String() || (earlier >= 0 && scenarios[earlier] == scenario) {
			continue
		}
		scenarios = append(scenarios, scenario)
		queue.Push(row, out.run.ask(&proto.Work{Scenario: scenario, Step: &proto.Work_Explain{Explain: out.run.study.spotAt(rows, row)}}))
	}
	out.explained[status] = scenarios
	return queue
}

func conflictMessage(names []string) string {
	message := "these cannot hold together: " + strings.Join(names[:min(len(names), namedInMessage)], "; ")
	if len(names) > namedInMessage {
		message += fmt.Sprintf("; and %d more", len(names)-namedInMessage)
	}
	return message
}

// explanation is what an explain step answers.
type explanation struct {
	manifest.Conflict
	Ray *manifest.Ray `json:"ray,omitempty"`
}

func (s *Study) explainStep(ctx context.Context, scenario *analysis.Scenario, work *proto.Work) (*analysis.Answers, error) {
	conflict, err := s.conflict(ctx, scenario, work.GetExplain())
	found := explanation{Conflict: conflict}
	if err == nil && len(conflict.Constraints) == 0 {
		found.Ray, err = s.ray(ctx, scenario, work.GetExplain())
	}
	if err != nil {
		return nil, err
	}
	notes, err := json.Marshal(found)
	return &analysis.Answers{Notes: notes}, err
}

// conflict finds constraints that cannot hold together at a point. There are none if it is feasible.
func (s *Study) conflict(ctx context.Context, scenario *analysis.Scenario, spot *proto.Spot) (manifest.Conflict, error) {
	conflict := manifest.Conflict{Scenario: scenario.Number, Point: spot.Point, Constraints: []string{}}
	p, err := s.analysis.Problem(ctx, scenario, spot)
	if err != nil {
		return conflict, err
	}
	rows := slices.Concat(p.Problem.Rows, p.Limits)
	found, err := scenario.Solver.Conflict(ctx, solver.FromProblem(&models.Problem{Variables: p.Problem.Variables, Rows: rows}))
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

// rarestFirst orders names by the size of their family, such as balance[…] or balance(…): in a long conflict the
// one capacity or limit says more than the many balances that lead to it.
func rarestFirst(names []string) []string {
	family := func(name string) string {
		if bracket := strings.IndexAny(name, "[("); bracket >= 0 {
			return name[:bracket]
		}
		return name
	}
	sizes := map[string]int{}
	for _, name := range names {
		sizes[family(name)]++
	}
	slices.SortStableFunc(names, func(a, b string) int { return sizes[family(a)] - sizes[family(b)] })
	return names
}
