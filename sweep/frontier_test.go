package sweep_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// kinked has the frontier (0, 4), (1, 2), (3, 0) in x and y. z is free to be anything from 0 up.
const kinked = `Minimize
 obj: x
Subject To
 steep: 2 x + y >= 4
 flat: x + y >= 3
 spare: z >= 0
`

const integral = "General\n x y z\n"

func frontierOn(objectives, levels string) string {
	return fmt.Sprintf("analysis: {kind: frontier, objectives: [%s], %s}\n", objectives, levels)
}

const leastXY = "{minimize: x}, {minimize: y}"

func TestExactCornersAndTheirManifest(t *testing.T) {
	out := runStudy(t, kinked+"End", frontierOn(leastXY, "points: exact"))
	expectRows(t, out.Table("frontier"),
		row{"x": 0, "y": 4, "tradeoff_rate": -2}, row{"x": 1, "y": 2, "tradeoff_rate": -1}, row{"x": 3, "y": 0, "tradeoff_rate": null})
	f := out.Frontiers[0]
	if !f.Complete || !reflect.DeepEqual(f.Payoff, [][]float64{{0, 4}, {3, 0}}) || !reflect.DeepEqual(f.Reference, []float64{3.3, 4.4}) ||
		!same(*f.Hypervolume, 1*0.4+2*2.4+0.3*4.4, 1e-12) {
		t.Errorf("got %+v with the hypervolume %g", f, *f.Hypervolume)
	}
}

func TestEveryLimitGetsARow(t *testing.T) {
	for _, options := range []sweep.Options{fast, plain} {
		out := sweeptest.Run(t, writeStudy(t, kinked+"End", frontierOn(leastXY, "limits: {y: {values: [3, -1, 9, 0, 1, 5]}}")), options)
		results := out.Table("results")
		expectRows(t, results,
			row{"limit[y]": 3, "objective": 0.5}, row{"limit[y]": -1, "status": "infeasible", "x": null}, row{"limit[y]": 9, "y": 4},
			row{"objective": 3}, row{"objective": 2}, row{"limit[y]": 5, "y": 4, "solution": results[2]["solution"]})
		expectText(t, results[1]["message"], "limit[y]", "lower[y]")
		expectRows(t, out.Table("frontier"), row{"x": 0}, row{"x": 0.5}, row{"x": 2}, row{"x": 3})
		if *out.FrontiersComplete {
			t.Error("a grid is called complete")
		}
	}
}

func TestDegenerateFrontiers(t *testing.T) {
	for _, kind := range []string{"", integral} {
		for _, levels := range []string{"points: 3", "points: exact"} {
			run := func(t *testing.T, objectives, more string) sweeptest.Outcome {
				out := sweeptest.Run(t, writeStudy(t, kinked+kind+"End", frontierOn(objectives, levels)+more), sweep.Options{Audit: 3})
				expectCleanAudit(t, out)
				return out
			}
			t.Run(fmt.Sprintf("integer=%t,%s", kind != "", levels), func(t *testing.T) {
				expectRows(t, run(t, "{minimize: x}, {maximize: seven}", "measures: {seven: 7}").Table("frontier"), row{"x": 0, "seven": 7})
				expectRows(t, run(t, "{minimize: seven}, {minimize: y}", "measures: {seven: 7}").Table("frontier"), row{"y": 0, "seven": 7})
				expectRows(t, run(t, "{minimize: x}, {minimize: z}", "").Table("frontier"), row{"x": 0, "z": 0})

				for objectives, status := range map[string]string{"{minimize: x}, {maximize: z}": "unbounded", "{minimize: x}, {maximize: 2 x}": "unbounded", leastXY: "infeasible"} {
					out := run(t, objectives, map[string]string{"infeasible": "constraints: [x + y <= 1]"}[status])
					if out.Counts[status] != out.Points || out.Points == 0 || len(out.Table("frontier")) != 0 {
						t.Errorf("%s: counts are %v", objectives, out.Counts)
					}
					expectText(t, out.Table("results")[0]["message"], map[string]string{"infeasible": "x + y <= 1", "unbounded": "is unbounded"}[status])
				}
			})
		}
	}
}

func TestLimitsWorkWhereThePayoffTableIsUnbounded(t *testing.T) {
	out := runStudy(t, kinked+"End", frontierOn("{minimize: x}, {maximize: x + 0 y}", "limits: {x + 0 y: {values: [1, 2]}}"))
	expectRows(t, out.Table("frontier"), row{"x": 1}, row{"x": 2})
}

func TestExactWithOneContinuousObjective(t *testing.T) {
	out := runStudy(t, kinked+"General\n x\nEnd", frontierOn("{minimize: x}, {minimize: 0.5 y}", "points: exact")+"constraints: [y >= 0.25]")
	expectRows(t, out.Table("frontier"), row{"x": 0, "0.5 y": 2}, row{"x": 1, "0.5 y": 1}, row{"x": 2, "0.5 y": 0.5}, row{"x": 3, "0.5 y": 0.125})
}

func TestWhatMakesAFrontierIncomplete(t *testing.T) {
	for reason, study := range map[string]string{
		"gap":  frontierOn(leastXY, "points: exact") + "solver: {gap: 0.01}",
		"step": frontierOn("{minimize: x}, {minimize: y, step: 2}", "points: exact"),
	} {
		out := runStudy(t, kinked+integral+"End", study)
		expectText(t, out.Frontiers[0].Reason, reason)
		if *out.FrontiersComplete {
			t.Errorf("complete in spite of the %s", reason)
		}
	}
}

func TestADeclaredStep(t *testing.T) {
	out := runStudy(t, kinked+"General\n z\nEnd", frontierOn("{minimize: x}, {minimize: y, step: 1}", "points: exact")+"constraints: [y >= z, y <= z]")
	expectRows(t, out.Table("frontier"), row{"y": 4}, row{"x": 0.5, "y": 3}, row{"y": 2}, row{"y": 1}, row{"y": 0})
	if !*out.FrontiersComplete {
		t.Error(out.Frontiers[0].Reason)
	}
}

func TestExactIsRefusedWhereItIsNoFiniteSet(t *testing.T) {
	three := leastXY + ", {minimize: z}"
	expectRefusal(t, writeStudy(t, kinked+"General\n z\nEnd", frontierOn(three, "points: exact")), "study.yaml:2", "points: N", "step:")
	expectRefusal(t, writeStudy(t, kinked+"General\n x y z\nEnd", frontierOn(three, "points: exact, max_corners: 9")), "max_corners", "integer")
	expectRefusal(t, writeStudy(t, kinked+"End", frontierOn(three, "points: 5, max_corners: 9")), "max_corners", "no effect")
}

func TestDualsOfAFrontierAreInTheUsersSense(t *testing.T) {
	out := runStudy(t, kinked+"End", frontierOn("{maximize: -x}, {maximize: -y}", "limits: {-y: {values: [-3, -1]}}")+"keep: [duals]")
	expectRows(t, out.Table("duals"),
		row{"point": 0, "name": "steep", "value": -0.5}, row{"point": 0, "name": "limit[-y]", "value": -0.5},
		row{"point": 1, "name": "flat", "value": -1}, row{"point": 1, "name": "limit[-y]", "value": -1})
	if _, written := out.Tables["variables"]; written {
		t.Error("variables are written although only duals are kept")
	}
}

func TestAnAuditAgreesWithAGridThatLacksSomeLevels(t *testing.T) {
	study := frontierOn(leastXY+", {maximize: z}", "points: 2, limits: {y: {values: [-1, 2]}}")
	expectCleanAudit(t, sweeptest.Run(t, writeStudy(t, kinked+"End", study), sweep.Options{Audit: 4}))
}

func TestExactIsRefusedBeforeDrawsMakeItImpossible(t *testing.T) {
	study := frontierOn("{minimize: steep}, {maximize: flat}", "points: exact") + "constraints: [x + y <= 5]\nscenarios: {design: random, samples: 3, vary: "
	expectRefusal(t, writeStudy(t, kinked+integral+"End", study+`{"coef[steep,x]": {uniform: [1, 3]}, "coef[flat,x]": {uniform: [1, 3]}}}`), "steep and flat", "step:")
	scaledAlike := runStudy(t, kinked+integral+"End", study+`{s: {target: "coef[*,*]", mode: scale, uniform: [1, 3]}}}`)
	if !*scaledAlike.FrontiersComplete {
		t.Errorf("got %+v", scaledAlike.Frontiers)
	}
}

func TestAFrontierIsLinearOnlyIfEveryScenarioIs(t *testing.T) {
	out := runStudy(t, kinked+"General\n y\nEnd", frontierOn(leastXY, "points: exact")+`scenarios: {vary: {"upper[y]": {values: [0, 9]}}, design: grid}`)
	if _, hasRate := out.Table("frontier")[0]["tradeoff_rate"]; out.Analysis.Linear || hasRate {
		t.Error("an integer frontier is said to have edges")
	}
}

func TestAnIntegerFrontierKeepsTheDualOfADefiningRow(t *testing.T) {
	lp := kinked + " define: total - 3 x = 1\n" + integral + "End"
	out := runStudy(t, lp, frontierOn("{minimize: total}, {minimize: y}", "limits: {y: {values: [2]}}")+"keep: [duals]")
	expectRows(t, out.Table("duals"), row{"name": "define", "value": 1})
}
