package sweep_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// The leader sets two prices on x0 and x1 and the room in row r0, and may have a constraint.
func TestBilevelAgreesWithBruteForce(t *testing.T) {
	seeds(t, 60, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		cost, gain, rule := p.vector(-4, 2), p.vector(-2, 2), p.vector(-1, 2)
		pessimistic, ruleLimit, constraints := seed%2 == 1, math.Inf(1), ""
		if seed%3 == 0 {
			ruleLimit, constraints = 2, fmt.Sprintf("%q", linear(rule)+" <= 2")
		}
		study := fmt.Sprintf(`analysis:
  kind: bilevel
  leader:
    maximize: "%s + a * x0 + b x1"
    constraints: [%s]
    choose:
      room: {target: "rhs[r0]", values: [-9, 2, 7]}
      a: {range: {from: 0, to: 4, step: 1}}
      b: {range: {from: 0, to: 4, step: 0.5}}
  follower: {minimize: "%s + a * x0 + x1 * b"}
  ties: %s`, linear(gain), constraints, linear(cost), []string{"optimistic", "pessimistic"}[seed%2])
		out := sweeptest.Run(t, writeStudy(t, p.lp(p.variables, "", ""), study), sweep.Options{Audit: 2})
		expectCleanAudit(t, out)

		feasible := map[float64][][]float64{}
		for _, room := range []float64{-9, 2, 7} {
			p.limits[0] = room
			feasible[room] = p.solutions()
		}
		var best []row
		for _, r := range out.Table("results") {
			paid := func(x []float64) float64 { return r.Number("a")*x[0] + r.Number("b")*x[1] }
			want := answerByBruteForce(feasible[r.Number("room")], pessimistic,
				func(x []float64) float64 { return dot(cost, x) + paid(x) },
				func(x []float64) float64 { return dot(gain, x) + paid(x) },
				func(x []float64) bool { return dot(rule, x) <= ruleLimit })
			expectRows(t, []row{r}, want)
			if want["status"] != "optimal" {
				continue
			}
			if best != nil && want.Number("objective") > best[0].Number("objective") {
				best = nil
			}
			want["point"] = r["point"]
			if best == nil || want["objective"] == best[0]["objective"] {
				best = append(best, want)
			}
		}
		expectRows(t, out.Table("best"), best...)
	})
}

func answerByBruteForce(solutions [][]float64, pessimistic bool, follower, leader func([]float64) float64, allowed func([]float64) bool) row {
	if solutions == nil {
		return row{"status": "infeasible"}
	}
	least := math.Inf(1)
	for _, x := range solutions {
		least = min(least, follower(x))
	}
	var outcomes []float64
	for _, x := range solutions {
		if follower(x) == least && allowed(x) {
			outcomes = append(outcomes, leader(x))
		} else if follower(x) == least && pessimistic {
			outcomes = nil
			break
		}
	}
	switch {
	case outcomes == nil:
		return row{"status": "rejected", "follower_objective": least, "objective": null}
	case pessimistic:
		return row{"status": "optimal", "follower_objective": least, "objective": slices.Min(outcomes)}
	}
	return row{"status": "optimal", "follower_objective": least, "objective": slices.Max(outcomes)}
}

func TestBilevelShortcutsAgreeWithThePlainPath(t *testing.T) {
	seeds(t, 30, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		scale := []float64{1, 1e-6, 1e6}[seed%3]
		integers, last := 0, 8
		if seed%5 == 0 {
			integers, last = 2, 3
		}
		study := fmt.Sprintf(`analysis:
  kind: bilevel
  leader:
    maximize: "%s + a * x0"
    choose:
      a: {range: {from: 0, to: %[2]d, step: 1}}
      b: {range: {from: 0, to: %[2]d, step: 0.5}}
  follower: {minimize: "%g (%s + a * x0 + b * x1)"}
  ties: %s`, linear(p.vector(-2, 2)), last, scale, linear(p.vector(-4, 1)), []string{"optimistic", "pessimistic"}[seed%2])
		path := writeStudy(t, p.lp(integers, "", ""), study)
		quick, slow := sweeptest.Run(t, path, fast), sweeptest.Run(t, path, plain)
		expectRows(t, quick.Table("results"), only(slow.Table("results"), "status", "objective", "follower_objective")...)
		expectRows(t, quick.Table("best"), only(slow.Table("best"), "point")...)
		if integers == 0 && quick.SolverCalls >= slow.SolverCalls {
			t.Errorf("the fast path took %d solves, and the plain one %d", quick.SolverCalls, slow.SolverCalls)
		}
	})
}

const twoRoads = `Minimize
 cost: 3 free_road + toll_road
Subject To
 trips: free_road + toll_road >= 1
End`

func TestFollowerMayBeUnboundedAndLeaderToo(t *testing.T) {
	out := runStudy(t, twoRoads, `analysis:
  kind: bilevel
  leader: {maximize: toll_road, choose: {toll: {values: [-2, -1, 2, 3]}}}
  follower: {minimize: cost + toll * toll_road}`)
	expectRows(t, out.Table("results"),
		row{"status": "unbounded", "message": "the follower's problem is unbounded; it runs away along toll_road (+1)", "objective": null, "solution": null},
		row{"status": "unbounded", "message": "toll_road is unbounded among the optima of cost + toll * toll_road; it runs away along toll_road (+1)"},
		row{"status": "optimal", "objective": 1, "follower_objective": 3},
		row{"status": "optimal", "objective": 0, "follower_objective": 3})
	expectRows(t, out.Table("best"), row{"toll": 2})
}

func TestAMeasureThatDependsOnTheChoiceIsBlankInSolutions(t *testing.T) {
	out := runStudy(t, twoRoads, `measures: {revenue: toll * toll_road}
analysis:
  kind: bilevel
  leader: {maximize: revenue, choose: {toll: {values: [0, 1, 5, 6]}}}
  follower: {minimize: cost + revenue}
  tradeoff: [{maximize: revenue}, {minimize: cost + revenue}]`)
	expectRows(t, out.Table("results"), row{"revenue": 0, "solution": 0}, row{"revenue": 1, "solution": 0}, row{"solution": 1}, row{"solution": 1})
	expectRows(t, out.Table("solutions"), row{"count": 2, "share": 0.5, "cost": 1, "revenue": null}, row{"count": 2, "cost": 3, "revenue": 0})
	expectRows(t, out.Table("frontier"), row{"toll": 1, "revenue": 1, "cost + revenue": 2}, row{"toll": 0, "revenue": 0, "cost + revenue": 1})
}

func TestAChoiceMayBeAnAddress(t *testing.T) {
	out := runStudy(t, twoRoads, `analysis:
  kind: bilevel
  leader: {maximize: "cost[toll_road] * toll_road", choose: {"cost[toll_road]": {values: [2, 4]}}}`)
	expectRows(t, out.Table("results"), row{"objective": 2, "follower_objective": 2}, row{"objective": 0, "follower_objective": 3})
}

func TestAChoiceThatIsTradedOffKeepsItsColumn(t *testing.T) {
	out := runStudy(t, twoRoads, `analysis:
  kind: bilevel
  leader: {maximize: free_road, choose: {toll: {values: [-2, 1, 3, 4]}}}
  follower: {minimize: cost + toll * toll_road}
  tradeoff: [{minimize: toll}, {maximize: free_road}]`)
	expectRows(t, out.Table("results")[:1], row{"toll": -2, "status": "unbounded"})
	expectRows(t, out.Table("frontier"), row{"toll": 1, "free_road": 0}, row{"toll": 3, "free_road": 1})
}
