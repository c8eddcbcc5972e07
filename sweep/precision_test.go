package sweep_test

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

// shifted defines f0, f1, … as the objectives plus a constant, and g0, g1, … as their whole-number cores.
func (o objectives) shifted(constant float64) string {
	text := "measures:\n"
	for k, coefs := range o.coefs {
		text += fmt.Sprintf("  f%d: \"%s + %.17g\"\n  g%[1]d: %[4]q\n", k, linear(scaled(coefs, o.scales[k])), constant, linear(scaled(coefs, o.signs[k])))
	}
	return text
}

// cores is unscaled for a study with shifted measures.
func (o objectives) cores(rows []row) (out []row) {
	for _, r := range rows {
		var vector []float64
		for k := range o.coefs {
			vector = append(vector, r.Number(fmt.Sprint("g", k)))
		}
		out = append(out, vectorRow(vector))
	}
	return out
}

// widen adds multiples of a large number to the coefficients, so that the objectives have many digits.
func (p *toy) widen(o objectives, large float64) {
	for _, coefs := range o.coefs {
		for j, coarse := range p.vector(-1, 2) {
			coefs[j] += coarse * large
		}
	}
}

func TestExactFrontierWithManyDecimals(t *testing.T) {
	seeds(t, 24, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2+int(seed%2), []float64{1e-6, 0.01, 1e-9, math.Pi}[seed/2%4])
		p.widen(o, []float64{1e9, 1e7, 1e3, 1e4}[seed/2%4])
		out := sweeptest.Run(t, writeStudy(t, p.lp(p.variables, "", ""), o.shifted(0)+o.frontier("exact")), sweep.Options{Plain: seed%5 == 4, Audit: 2})
		if seed/2%4 != 1 { // there HiGHS without presolve is sometimes wrong itself
			expectCleanAudit(t, out)
		}
		expectSet(t, o.cores(out.Table("frontier")), o.nondominated(p.solutions()), 0)
		if !out.Frontiers[0].Complete {
			t.Errorf("not complete: %s", out.Frontiers[0].Reason)
		}
	})
}

func TestAConstantMovesAFrontierAndNothingElse(t *testing.T) {
	seeds(t, 24, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		integers, levels, n := []int{p.variables, 0}[seed%2], []string{"exact", "7"}[seed/2%2], 2
		if integers > 0 {
			n += int(seed / 4 % 2)
		}
		o := p.objectives(n, 0.1, 0.25, 1)
		run := func(constant float64) sweeptest.Outcome {
			return sweeptest.Run(t, writeStudy(t, p.lp(integers, "", ""), o.shifted(constant)+o.frontier(levels)), sweep.Options{Audit: 2})
		}
		moved, still := run(3e9+0.3), run(0)
		expectCleanAudit(t, moved)
		expectSet(t, o.cores(moved.Table("frontier")), o.cores(still.Table("frontier")), 1e-3)
		if *moved.FrontiersComplete != *still.FrontiersComplete {
			t.Errorf("not complete: %s", moved.Frontiers[0].Reason)
		}
	})
}

func TestALimitAtItsBestIsHeldBesideAConstant(t *testing.T) {
	study := frontierOn("{minimize: x}, {minimize: far}, {minimize: x + z}", "limits: {far: {values: [3e9]}, x + z: {values: [2.5, 3]}}")
	out := runStudy(t, kinked+"End", study+"measures: {far: y + 3e9}")
	expectRows(t, out.Table("results"), row{"status": "infeasible"}, row{"status": "optimal", "x": 3})
}

func TestConstantsAndScalesLeaveExactWeightsTheirSolutions(t *testing.T) {
	seeds(t, 10, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o, constant := p.objectives(2+int(seed/2%2), 1), 0.0
		lp := p.lp(int(seed%3)*p.variables/2, "", "")
		run := func() []row {
			_, analysis, _ := strings.Cut(weightsOn(o, "exact"), "analysis")
			return o.cores(runStudy(t, lp, o.shifted(constant)+"analysis"+analysis).Table("solutions"))
		}
		want := run()
		if seed%2 == 0 {
			constant = 3e9 + 0.3
		} else {
			copy(o.scales, []float64{1e7, 1e-5})
		}
		expectSet(t, run(), want, 1e-6)
	})
}

// Both objectives may have a constant: the follower's cancels its optimum, and the leader's dwarfs its differences.
func TestTieBreaksBesideConstants(t *testing.T) {
	seeds(t, 32, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		cost, gain := p.vector(-1, 0), p.vector(-5, 5)
		follower := func(x []float64) float64 { return dot(cost, x) }
		want := answerByBruteForce(p.solutions(), seed%2 == 1, follower, func(x []float64) float64 { return dot(gain, x) }, func([]float64) bool { return true })
		constant := []float64{1e3, 1e9}[seed/2%2]
		study := fmt.Sprintf(`measures: {gain: %q}
analysis: {kind: bilevel, ties: %s, leader: {maximize: gain + c, choose: {c: {values: [%g]}}}, follower: {minimize: "%s %+g"}}`,
			linear(gain), []string{"optimistic", "pessimistic"}[seed%2], constant, linear(cost), -want.Number("follower_objective")*float64(seed/4%2))
		expectRows(t, runStudy(t, p.lp(p.variables, "", ""), study).Table("results"), row{"status": "optimal", "gain": want["objective"]})
	})
}

// The roads cost the same at a toll of 2. HiGHS alone, on the plain path, sees no difference below 1e-7.
func TestOnlyDifferencesBelowTheToleranceTie(t *testing.T) {
	for _, integers := range []string{"", "General\n toll_road\n", "General\n toll_road free_road\n"} {
		for ties, want := range map[string][]float64{"optimistic": {1, 1, 1, 1, 0, 0}, "pessimistic": {1, 1, 0, 0, 0, 0}} {
			for _, scale := range []float64{1, 1e-4, 1e6} {
				for near, options := range map[float64]sweep.Options{3e-8: fast, 5e-7: plain} {
					study := fmt.Sprintf(`analysis:
  kind: bilevel
  ties: %s
  leader: {maximize: toll_road, choose: {toll: {values: [1.99999, %v, 1.9999999999, 2.0000000001, %v, 2.00001]}}}
  follower: {minimize: %g (cost + toll * toll_road)}`, ties, 2-near, 2+near, scale)
					var got []float64
					for _, r := range sweeptest.Run(t, writeStudy(t, strings.Replace(twoRoads, "End", integers+"End", 1), study), options).Table("results") {
						got = append(got, math.Round(1e3*r.Number("objective"))/1e3)
					}
					if !slices.Equal(got, want) {
						t.Errorf("the toll road carries %v, want %v, with %q in\n%s", got, want, integers, study)
					}
				}
			}
		}
	}
}

// Here a billionth of the costs buys 67 t of landfill, and HiGHS needs that much room to find a solution.
func TestAnAuditAgreesOnASteepFrontier(t *testing.T) {
	testenv.Long(t)
	tables, err := filepath.Abs("../examples/iswm/tables")
	if err != nil {
		t.Fatal(err)
	}
	study := fmt.Sprintf(`model: {kind: iswm, path: %q}
set: {"projects[*].optional": "yes"}
analysis:
  kind: frontier
  objectives: [{minimize: economic_cost}, {minimize: environmental_cost}, {minimize: landfilled}]
  limits: {environmental_cost: {values: [43610330.63591444]}, landfilled: {values: [1525539.4258999985]}}`, tables)
	expectCleanAudit(t, sweeptest.Run(t, sweeptest.Write(t, map[string]string{"study.yaml": study}), sweep.Options{Audit: 1}))
}
