package sweep_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// Large coefficients that differ by one are where a solver's tolerances lose or invent points.
func TestExactFrontierWithLargeCloseCoefficients(t *testing.T) {
	seeds(t, 24, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2+int(seed%2), 1)
		for _, coefs := range o.coefs {
			for j, coarse := range p.vector(-1, 2) {
				coefs[j] += coarse * []float64{1e5, 1e6, 1e7}[seed%3]
			}
		}
		// At 1e7 HiGHS alone is sometimes wrong, as docs/limits.md says.
		options := sweep.Options{Plain: seed%8 == 7 && seed%3 != 2}
		out := sweeptest.Run(t, writeStudy(t, p.lp(p.variables, "", ""), o.measures()+o.frontier("exact")), options)
		expectSet(t, o.unscaled(out.Table("frontier")), o.nondominated(p.solutions()), 0)
		if !out.Frontiers[0].Complete {
			t.Errorf("not complete: %s", out.Frontiers[0].Reason)
		}
	})
}

// transport is a degenerate LP with many corners, whose flows are of the given size.
func transport(seed uint64, size float64) (lp, measures string) {
	const sources, sinks = 7, 9
	random := rand.New(rand.NewPCG(seed, 2))
	var rows strings.Builder
	supplies, demands, costs := make([]string, sources), make([]string, sinks), make([]string, 2)
	for i := range sources {
		for j := range sinks {
			flow := fmt.Sprintf(" x%d_%d", i, j)
			supplies[i], demands[j] = supplies[i]+" +"+flow, demands[j]+" +"+flow
			for k := range costs {
				costs[k] += fmt.Sprintf(" + %g%s", float64(random.IntN(12))*math.Pow(1e-3, float64(k)), flow)
			}
		}
		fmt.Fprintf(&rows, " s%d:%s <= %g\n", i, supplies[i], size*float64(5+random.IntN(3)))
	}
	for j, demand := range demands {
		fmt.Fprintf(&rows, " d%d:%s >= %g\n", j, demand, size*float64(1+random.IntN(3)))
	}
	return "Minimize\n obj: x0_0\nSubject To\n" + rows.String() + "End", fmt.Sprintf("measures: {f0: %q, f1: %q}\n", costs[0], costs[1])
}

func TestFrontiersOfDegenerateNetworks(t *testing.T) {
	seeds(t, 12, func(t *testing.T, seed uint64) {
		size := []float64{1, 1e-3, 1e7}[seed%3]
		lp, measures := transport(seed, size)
		o := objectives{coefs: make([][]float64, 2), signs: []float64{1, 1}, scales: []float64{size, size * 1e-3}}
		path := writeStudy(t, lp, measures+o.frontier("60"))
		slow := o.unscaled(sweeptest.Run(t, path, plain).Table("results"))
		expectRows(t, o.unscaled(sweeptest.Run(t, path, fast).Table("results")), slow...)
		expectOnEdges(t, o.unscaled(runStudy(t, lp, measures+o.frontier("exact")).Table("frontier")), slow)
	})
}

// expectOnEdges checks that each point lies on the line through the corners.
func expectOnEdges(t *testing.T, corners, points []row) {
	t.Helper()
	for _, level := range points {
		want := corners[0].Number("f0")
		for i := 1; i < len(corners); i++ {
			from, to := corners[i-1], corners[i]
			share := (from.Number("f1") - level.Number("f1")) / (from.Number("f1") - to.Number("f1"))
			want += max(0, min(1, share)) * (to.Number("f0") - from.Number("f0"))
		}
		expectRows(t, []row{level}, row{"f0": want})
	}
}

// The follower cares for a large fixed charge and for small differences; the leader only for the small.
func TestTieBreakBesideLargeCosts(t *testing.T) {
	for _, charge := range []float64{1, 1e6, 1e9} {
		for ties, want := range map[string]float64{"optimistic": 3, "pessimistic": 1} {
			lp := fmt.Sprintf("Minimize\n cost: %g open + a + b + c\nSubject To\n need: a + b + c + 9 open >= 1\nBinary\n open a b\nEnd", charge+1)
			out := runStudy(t, lp, "analysis: {kind: bilevel, ties: "+ties+", leader: {maximize: t (a + 3 b + 2 c), choose: {t: {values: [1]}}}}")
			expectRows(t, out.Table("results"), row{"objective": want, "follower_objective": 1})
		}
	}
}

func TestATimeLimitMakesRowsAndAnIncompleteFrontier(t *testing.T) {
	// A market split problem, which no branching search finishes.
	random := rand.New(rand.NewPCG(1, 3))
	var rows, names strings.Builder
	for i := range 6 {
		total := 0
		fmt.Fprintf(&rows, " r%d: over%[1]d - under%[1]d", i)
		for j := range 50 {
			weight := random.IntN(100)
			total += weight
			fmt.Fprintf(&rows, " + %d x%d", weight, j)
		}
		fmt.Fprintf(&rows, " = %d\n", total/2)
		fmt.Fprintf(&names, " + over%d + under%[1]d", i)
	}
	lp := "Minimize\n miss:" + names.String() + "\nSubject To\n" + rows.String() + "Binary\n"
	for j := range 50 {
		lp += fmt.Sprintf(" x%d", j)
	}
	out := runStudy(t, lp+"\nEnd", frontierOn("{minimize: miss}, {maximize: x0}", "points: exact")+"solver: {time_limit: 200ms}")
	expectText(t, out.Frontiers[0].Reason, "time")
	if *out.FrontiersComplete || out.Counts["time_limit"] == 0 || out.Counts["error"] > 0 {
		t.Errorf("counts are %v", out.Counts)
	}
}
