package report_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

func example(name string) string { return filepath.Join(testenv.Root(), "examples", name) }

func TestAHeadlineQuotesOneSolutionAndNotTheIdealPoint(t *testing.T) {
	run(t, frontier3).expectInSummary(t, "the one with the least cost, 6,000, has co2 790 t and burn 30.")
}

// The ratios are those of the example's README.
func TestTheEndsStandBesideTheCurrentState(t *testing.T) {
	o := runPath(t, example("wio/study.yaml"))
	o.expectInSummary(t, "Along the frontier with options = treatment+recycling,", "The change from the current state is "+
		"-28.7% in landfill_volume and -2.1% in co2 at one end, and +7.2% in landfill_volume and -5.8% in co2 at the other.")
	o.expectOnPage(t, "beside the current state measure current state least landfill_volume with options = treatment least co2", "ratio[co2] (× current) 1.00000 0.98")
}

func TestAnotherDemandHasAnotherCurrentState(t *testing.T) {
	study := "model: {kind: wio, path: " + example("wio/tables") + "}\nscenarios: {design: grid, vary: {demand: {values: [1, 0.9]}}}\n"
	for _, analysis := range []string{solve, "analysis: {kind: frontier, objectives: [{minimize: landfill_volume}, {minimize: co2}], points: 3}"} {
		if o := runFiles(t, map[string]string{"study.yaml": study + analysis}); strings.Contains(o.summary+textOf(o.find("body", "")[0]), "current state") {
			t.Errorf("the first scenario's current state is used for both:\n%s", o.summary)
		}
	}
}

func TestABestChoiceOnTheEdgeGetsAWarning(t *testing.T) {
	inside := run(t, bilevel)
	inside.expectOnPage(t, "Among the 28 listed choices", "only the best of the listed choices")
	if strings.Contains(inside.summary, "edge") || len(inside.find("p", "alert")) > 0 {
		t.Errorf("40 and 20 are no edges:\n%s", inside.summary)
	}
	for levels, want := range map[string]string{"from: 0, to: 30": "30 is the highest tax listed", "from: 40, to: 60": "40 is the lowest tax listed"} {
		o := run(t, strings.Replace(bilevel, "from: 0, to: 60", levels, 1))
		o.expectInSummary(t, "edge of the grid: "+want+". If")
		expect(t, "alert", textOf(o.find("p", "alert")[0]), []string{want})
	}
	// Nothing depends on the fee here, so its ends tie with the rest.
	idle := strings.ReplaceAll(bilevel, "fee * burn", "0 * fee * burn")
	if o := run(t, idle); strings.Contains(o.summary, "fee listed") {
		t.Error(o.summary)
	}
}

func TestAnUnknownAnalysisGetsAPlainPage(t *testing.T) {
	o := run(t, strings.Replace(frontier, "exact", "4", 1))
	own := frame.New(frame.Field{Name: "scenario"}, frame.Field{Name: "term", Type: frame.Text}, frame.Field{Name: "reach", Type: frame.Float, Unit: "t", Meaning: "how far it goes"})
	own.Columns[0].Ints, own.Columns[1].Texts, own.Columns[2].Floats = []int64{0}, []string{markup}, []float64{12.5}
	info, err := frame.WriteFile(filepath.Join(o.dir, "novel.arrow"), own)
	if err != nil {
		t.Fatal(err)
	}
	delete(o.manifest.Tables, "frontier")
	o.manifest.Tables["novel"], o.manifest.Analysis = info, manifest.Analysis{Kind: "novel", Objective: o.manifest.Analysis.Objective}
	o.present(t)
	o.expectSound(t)
	o.expectInSummary(t, "The least cost of the 4 points is 6,000, at point", "The table novel", "12.5")
	o.expectOnPage(t, "novel analysis", "The table novel term reach t "+markup+" 12.5", "reach: how far it goes.")
	expectPoints(t, o.figures(t)[0].root, "[100 330 560 790] [9000 7978 6956 6000]")
}

func TestNothingToOptimiseShowsTheMeasures(t *testing.T) {
	const verdict = "The result meets the requirements of batting, trash_bags, egg_boxes and bands, but not the other 5. There is nothing to optimise"
	pet := "model: {kind: pet, path: " + example("pet/tables") + `}
fix: {"reduce[*]": 0, "use[*]": 1, "use[pelletizing]": 0}
analysis: {kind: solve, minimize: mesh}`
	for _, o := range []*outcome{runPath(t, example("pet/estimate.yaml")), runFiles(t, map[string]string{"study.yaml": pet})} {
		o.expectSound(t)
		o.expectInSummary(t, verdict, "meets[molded] (0 or 1) 0", "fossil (MJ/kg feed) -48.")
		if !strings.HasPrefix(o.summary, "The result") || strings.Contains(o.summary, "are shown") {
			t.Error(o.summary)
		}
	}
	const fixed = "fix: {landfill: 50, burn: 20, recycle: 30}\n"
	run(t, solve+fixed).expectInSummary(t, "The result has co2 650 t and buried 50. There is nothing to optimise")
	run(t, solve+"fix: {landfill: 50}\n").expectInSummary(t, "The least cost is 6,400.")
}

// A few large decisions must not be lost among thousands of small ones that change more.
func TestALargeModelShowsEachFamilyOfDecisions(t *testing.T) {
	var cost, rows strings.Builder
	for hour := range 10_000 {
		fmt.Fprintf(&cost, " + run(%d)\n", hour)
		fmt.Fprintf(&rows, " need(%d): run(%d) - 1000 plant_7 >= %d\n", hour, hour, hour)
	}
	o := runFiles(t, map[string]string{
		"model.lp":   "Minimize\n cost: plant_7\n" + cost.String() + "Subject To\n" + rows.String() + "End\n",
		"study.yaml": `{model: {kind: file, path: model.lp}, scenarios: {vary: {least: {target: "lower[plant_7]", values: [1, 2]}}}}`,
	})
	o.expectSound(t)
	o.expectOnPage(t, "plant_7 1 2", "40 of 10,001 nonzeros are shown")
}

func TestTheNameOfAnAnalysisChoosesNothing(t *testing.T) {
	for name, analysis := range analyses {
		o := run(t, analysis)
		before := o.summary
		o.manifest.Analysis.Kind = "renamed"
		o.present(t)
		if o.summary != before {
			t.Errorf("%s under another name:\n%s", name, o.summary)
		}
	}
}
