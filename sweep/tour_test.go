package sweep_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// largeTransport writes its bounds as rows, as linopy does. Its costs have no ties, so its optimum is one plan.
func largeTransport() string {
	const places = 23
	r := rand.New(rand.NewPCG(1, 1))
	var cost, rows strings.Builder
	for i := range places {
		var out, in []string
		for j := range places {
			fmt.Fprintf(&cost, " + %g s%d_%d\n", 5+50*r.Float64(), i, j)
			fmt.Fprintf(&rows, " least%d_%d: s%[1]d_%[2]d >= 0\n most%[1]d_%[2]d: s%[1]d_%[2]d <= %[3]g\n", i, j, 20+float64(i*places+j)/1000)
			out, in = append(out, fmt.Sprintf("s%d_%d", i, j)), append(in, fmt.Sprintf("s%d_%d", j, i))
		}
		fmt.Fprintf(&rows, " supply%d: %s <= 70.123\n demand%[1]d: %[3]s >= 50\n", i, strings.Join(out, " + "), strings.Join(in, " + "))
	}
	return "Minimize\n cost:" + cost.String() + "Subject To\n" + rows.String() + "End\n"
}

// Demand above 1.4 cannot be met. The limits are on rows that presolve turns into bounds.
func tourStudy(t *testing.T, design string, samples int, rest string) string {
	return writeStudy(t, largeTransport(), fmt.Sprintf(`scenarios:
  design: %s
  samples: %d
  vary:
    demand: {target: "rhs[demand*]", mode: scale, uniform: [0.8, 1.5]}
    limits: {target: "rhs[most1*]", mode: scale, uniform: [0.3, 1]}
    price: {target: "cost[s2*]", mode: scale, uniform: [0.5, 2]}
%s`, design, samples, rest))
}

func TestATourGivesThePlainTablesInScenarioOrder(t *testing.T) {
	skipWhenShort(t)
	path := tourStudy(t, "lhs", 120, "keep: [variables, duals]\n")
	toured, plain := sweeptest.Run(t, path, sweep.Options{Audit: 5}), sweeptest.Run(t, path, sweep.Options{Plain: true})
	expectCleanAudit(t, toured)
	if toured.Counts["infeasible"] == 0 || !reflect.DeepEqual(toured.Counts, plain.Counts) {
		t.Fatalf("the counts are %v, and with --plain %v", toured.Counts, plain.Counts)
	}
	expectRows(t, toured.Table("results"), only(plain.Table("results"), "scenario", "demand", "status", "objective")...)
	for _, table := range []string{"variables", "duals"} {
		expectRows(t, toured.Table(table), plain.Table(table)...)
	}
}

func TestATourIsTheSameOnAnyNumberOfSlots(t *testing.T) {
	frontier := "analysis: {kind: frontier, objectives: [{minimize: cost}, {minimize: supply2}], points: 4}\n"
	for _, path := range []string{tourStudy(t, "random", 150, ""), tourStudy(t, "sobol", 2, frontier)} {
		study := sweeptest.Load(t, path, sweep.Options{})
		one, three := sweeptest.RunOn(t, study, sweeptest.NewPool(t, study, 1)), sweeptest.RunOn(t, study, sweeptest.NewPool(t, study, 3))
		if !reflect.DeepEqual(one.Findings, three.Findings) || one.Points < study.Describe().Scenarios {
			t.Errorf("one slot gives %+v\nand three %+v", one.Findings, three.Findings)
		}
	}
}

func TestALargerSampleKeepsTheToursOfARoundOne(t *testing.T) {
	skipWhenShort(t)
	for design, sizes := range map[string][2]int{"random": {100, 130}, "sobol": {8, 16}} {
		checkpoint := memory{}
		smaller, _ := checkpoint.resume(t, sweeptest.Load(t, tourStudy(t, design, sizes[0], ""), sweep.Options{}), nil)
		path := tourStudy(t, design, sizes[1], "")
		grown, solved := checkpoint.resume(t, sweeptest.Load(t, path, sweep.Options{}), nil)
		var added []int64
		for _, work := range solved {
			added = append(added, work.GetListed().GetScenarios()...)
		}
		if int64(len(added)) != grown.Scenarios-smaller.Scenarios || slices.Min(added) != smaller.Scenarios {
			t.Errorf("%s: from %d to %d scenarios, it solved %v", design, smaller.Scenarios, grown.Scenarios, added)
		}
		if fresh := sweeptest.Run(t, path, sweep.Options{}); !reflect.DeepEqual(grown.Tables, fresh.Tables) {
			t.Errorf("%s: the grown sample has other bytes than a new one", design)
		}
	}
}

func TestALargeFrontierIsThePlainOne(t *testing.T) {
	skipWhenShort(t)
	for _, levels := range []string{"points: 120", "limits: {demand3: {range: {from: 40, to: 600, points: 15}}}"} {
		path := writeStudy(t, largeTransport(), "analysis: {kind: frontier, objectives: [{minimize: cost}, {maximize: demand3}], "+levels+"}\n")
		walked, plain := sweeptest.Run(t, path, sweep.Options{}), sweeptest.Run(t, path, sweep.Options{Plain: true})
		expectRows(t, walked.Table("results"), only(plain.Table("results"), "status", "objective", "demand3")...)
		if walked.Points > 100 && walked.SolverCalls >= walked.Points {
			t.Errorf("%d levels took %d solves", walked.Points, walked.SolverCalls)
		}
	}
}
