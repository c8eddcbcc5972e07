package report_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
	"github.com/ecosweep/ecosweep/internal/output/report"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
)

const uncertain = `  vary:
    price: {target: "cost[landfill]", uniform: [40, 120]}
    tonnes: {target: "rhs[waste]", uniform: [99, 101]}
`

// The grid and the table each hold a scenario that is infeasible.
var designs = map[string]string{
	"none":   "",
	"grid":   `scenarios: {design: grid, vary: {"rhs[waste]": {values: [100, 500]}, "cost[burn]": {values: [70, 95]}}}` + "\n",
	"table":  "scenarios: {design: table, path: cases.csv}\n",
	"random": "scenarios:\n  design: random\n  samples: 40\n" + uncertain,
	"lhs":    "scenarios:\n  design: lhs\n  samples: 1\n" + uncertain,
	"sobol":  "scenarios:\n  design: sobol\n  samples: 16\n" + uncertain,
	"morris": "scenarios:\n  design: morris\n  samples: 12\n" + uncertain,
}

var analyses = map[string]string{"solve": solve, "frontier": frontier, "frontier3": frontier3, "weights": weights, "bilevel": bilevel}

func TestEveryAnalysisGoesWithEveryDesign(t *testing.T) {
	for analysisName, analysis := range analyses {
		for designName, design := range designs {
			t.Run(analysisName+"/"+designName, func(t *testing.T) {
				t.Parallel()
				o := run(t, analysis+design)
				o.expectSound(t)
				if len(o.find("svg", "")) == 0 && o.manifest.Points > 1 {
					t.Error("there is no chart")
				}
				switch designName {
				case "grid", "table":
					o.expectOnPage(t, "Points that are not optimal", "infeasible", "waste")
				case "random", "sobol", "morris":
					o.expectOnPage(t, "Sensitivity", "Distributions")
					o.expectInSummary(t, "What moves", "Ranges across")
				}
			})
		}
	}
}

func TestOneSolution(t *testing.T) {
	o := run(t, solve+"keep: [variables, duals]\n", "--audit", "1")
	o.expectInSummary(t, "The least cost is 6,000.", "co2 (t) 790", "landfill 60 burn 30 recycle 10", "1 point, optimal.",
		"The audit solved 1 point again, and found no disagreement.", o.path())
	o.expectOnPage(t, "co2 (t) 790", "landfill 60", "Shadow prices", "waste 90", "Audit", "kind: solve")
}

func TestAFrontier(t *testing.T) {
	o := run(t, frontier)
	o.expectInSummary(t, "cutting co2 from 790 to 100 t raises cost from 6,000 to 9,000.",
		"least cost 6,000 790", "least co2 9,000 100", "It has 3 points, and is proven complete")
	o.expectOnPage(t, "co2 (t) less is better", "tradeoff_rate", "landfill 60 0", "recycle 10 100")
	if marks := o.find("circle", ""); len(marks) != 3 {
		t.Errorf("%d marks for 3 corners", len(marks))
	}
	run(t, strings.Replace(frontier, "exact", "5", 1)).expectInSummary(t, "It has 5 points, and is not proven complete")
}

func TestFewFrontiersAreOverlaidAndManyGetBands(t *testing.T) {
	few := run(t, frontier+`scenarios: {design: grid, vary: {price: {target: "cost[landfill]", values: [50, 40]}}}`)
	few.expectInSummary(t, "Along the frontier with price = 40, cutting co2 from 790 to 100 t raises cost from 5,400 to 9,000. No other of the 2 scenarios reaches a lower cost.")
	if lines, keys := few.find("path", "line"), few.find("ul", "legend"); len(lines) != 2 || textOf(keys[0]) != "price = 50 price = 40" {
		t.Errorf("%d lines, with the legend %q", len(lines), textOf(keys[0]))
	}
	many := run(t, frontier+designs["random"])
	many.expectOnPage(t, "5% to 95%", "median", "a sample of 24 of the 40 scenarios")
	if bands := many.find("path", "area"); len(bands) != 2 {
		t.Errorf("%d bands", len(bands))
	}
}

func TestThreeObjectivesGetAChartForEachPair(t *testing.T) {
	o := run(t, frontier3+`scenarios: {design: grid, vary: {"cost[landfill]": {values: [50, 40]}}}`)
	if charts, legends := o.find("svg", "chart"), o.find("ul", "legend"); len(charts) != 3+1 || len(legends) != 1+1 { // one more has menus for its axes
		t.Errorf("%d charts and %d legends", len(charts), len(legends))
	}
}

func TestTheCurrentStateIsMarked(t *testing.T) {
	o := runPath(t, filepath.Join(testenv.Root(), "examples/wio/study.yaml"))
	if marks := o.find("g", "landmark"); len(marks) != 1 || textOf(marks[0]) != "current state" {
		t.Errorf("%d landmarks", len(marks))
	}
}

func TestWeightsPutSolutionsSideBySide(t *testing.T) {
	// With x + y = 1, the lighter of the two takes all: each half of the time.
	o := runFiles(t, map[string]string{
		"model.lp":   "Minimize\n cost: x\nSubject To\n one: x + y = 1\n fixed: z = 7\nEnd\n",
		"study.yaml": "model: {kind: file, path: model.lp}\nanalysis: {kind: weights, draws: exact, terms: [x, y]}\n",
	})
	o.expectInSummary(t, "Positive weights select 2 solutions", "It is proven that no weights select another.")
	o.expectOnPage(t, "Decisions that differ", "Decisions in common z 7 7")
	for _, share := range o.find("span", "values") {
		if text := textOf(share); text < "49.5%" || text > "50.5%" {
			t.Errorf("a share is %s", text)
		}
	}
}

func TestTheLeadersBestChoiceIsMarkedOnTheMap(t *testing.T) {
	o := run(t, bilevel)
	o.expectInSummary(t, "is 3,000, at tax = 40, fee = 20.")
	best := o.find("rect", "best")
	// It is the fifth of seven columns, and the second of four rows from the top, though the fees were given out of order.
	if len(best) != 1 || attribute(best[0], "x") != "57.14%" || attribute(best[0], "y") != "25%" {
		t.Errorf("%d cells are marked; the first is %v", len(best), best[0].Attr)
	}
}

func TestALargeMapIsThinnedButKeepsItsBestPoint(t *testing.T) {
	study := strings.NewReplacer("step: 10", "step: 0.25", "values: [30, 0, 20, 10]", "range: {from: 0, to: 33, step: 0.25}").Replace(bilevel)
	o := run(t, study)
	o.expectSound(t)
	o.expectOnPage(t, "is 3,000, at tax = 40, fee = 20.", "of 32,053 points are drawn")
	if best := o.find("rect", "best"); len(best) != 1 {
		t.Errorf("%d cells are marked", len(best))
	}
}

func TestTheStrongestParameterComesFirst(t *testing.T) {
	o := run(t, solve+designs["sobol"])
	o.expectInSummary(t, "price moves it most", "95% interval price")
	if first := textOf(o.find("div", "bar")[0]); !strings.HasPrefix(first, "price") || len(o.find("line", "whisker")) == 0 {
		t.Errorf("the first bar is %q, or there are no intervals", first)
	}
}

func TestManyScenariosAreSampledAndItIsSaid(t *testing.T) {
	o := run(t, solve+`scenarios: {design: grid, vary: {"rhs[waste]": {range: {from: 90, to: 190, points: 12001}}}}`)
	o.expectSound(t)
	// The cost rises evenly from 5,100 to 14,100.
	o.expectOnPage(t, "a sample of 10,000 of the 12,001 scenarios", "cost 5,100 14,100")
	o.expectInSummary(t, "ranges from 5,100 to 14,100 across 12,001 scenarios.", "best 0 90 5,100 worst 12000 190 14,100")
	o = run(t, solve+`scenarios: {design: lhs, samples: 12001, vary: {"rhs[waste]": {uniform: [90, 190]}}}`)
	o.expectOnPage(t, "a sample of 10,000 of the 12,001 scenarios", "90% of the scenarios lie from 5,5", "with a median of about 9,6")
}

func TestNothingIsOptimal(t *testing.T) {
	for name, analysis := range analyses {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := run(t, analysis+designs["random"], "--set", "upper[recycle]=1")
			o.expectSound(t)
			o.expectInSummary(t, "There is no optimal solution", "infeasible at scenario 0", "upper[recycle]")
			o.expectOnPage(t, "What conflicts at scenario 0", "upper[landfill]")
		})
	}
}

func TestAResultWithNoTables(t *testing.T) {
	for _, kind := range []string{"solve", "frontier", "weights", "bilevel"} {
		o := &outcome{dir: t.TempDir(), manifest: &manifest.Manifest{Command: "ecosweep run"}}
		o.manifest.Analysis.Kind = kind
		o.present(t)
		o.expectSound(t)
	}
}

func TestFailuresAndDisagreementsAreAnnounced(t *testing.T) {
	o := run(t, frontier)
	o.manifest.Counts["error"], o.manifest.Points = 2, 5
	o.manifest.Audit = &manifest.Audit{Checked: 3, Disagreements: []manifest.Disagreement{{Point: 1, Message: "cost is 1 and 2"}}}
	o.present(t)
	o.expectInSummary(t, "5 points: 3 optimal, 2 error.", "found 1 disagreement. point 1: cost is 1 and 2")
	if alerts := o.find("p", "alert"); len(alerts) != 2 || !strings.HasPrefix(textOf(alerts[0]), "2 of 5 points failed") {
		t.Errorf("%d alerts", len(alerts))
	}
}

// markup is what must stay text, wherever a name can stand.
const markup = `</script><img/src=x/onerror=alert(1)>"'&amp;<!--`

// markupStudy has markup in the names of variables, measures, units, parameters, choices and a row.
func markupStudy(analysis, design string) map[string]string {
	named := func(name string) string { return name + "[" + markup + "]" }
	model := fmt.Sprintf("NAME\nROWS\n N cost\n E %[1]s\nCOLUMNS\n %[2]s cost 50 %[1]s 1\n %[3]s cost 90 %[1]s 1\nRHS\n RHS %[1]s 100\nBOUNDS\n UP B %[2]s 60\n UP B %[3]s 100\nENDATA\n",
		named("waste"), named("x"), named("y"))
	study := "model: {kind: file, path: model.mps}\nmeasures:\n  @co2: {expression: @x, unit: @unit}\n" + analysis + design
	for _, name := range []string{"co2", "unit", "x", "y", "p", "q", "tax", "fee"} {
		study = strings.ReplaceAll(study, "@"+name, fmt.Sprintf("%q", named(name)))
	}
	study = strings.NewReplacer("@a", fmt.Sprintf("%q", "lower["+named("x")+"]"), "@b", fmt.Sprintf("%q", "lower["+named("y")+"]")).Replace(study)
	return map[string]string{"model.mps": model, "study.yaml": study}
}

const (
	markupFrontier = "analysis: {kind: frontier, objectives: [{minimize: cost}, {minimize: @co2}], points: 3}\n"
	markupGrid     = `scenarios: {design: grid, vary: {@p: {target: "rhs[*]", values: [100, 110, 500], unit: @unit}}}` + "\n"
)

func TestNamesStayText(t *testing.T) {
	sampled := `scenarios: {design: lhs, samples: 40, vary: {@p: {target: "rhs[*]", uniform: [90, 110]}, @q: {target: "cost[*]", uniform: [1, 2]}}}` + "\n"
	for _, analysis := range []string{
		"analysis: {kind: solve, maximize: @co2}\nkeep: [variables, duals]\n", markupFrontier,
		"analysis: {kind: weights, draws: 20, terms: [@x, @y]}\n",
		"analysis: {kind: bilevel, leader: {minimize: @co2, choose: {@tax: {target: @a, values: [1, 2]}, @fee: {target: @b, values: [1, 2]}}}}\n",
	} {
		for _, design := range []string{"", markupGrid, sampled} {
			o := runFiles(t, markupStudy(analysis, design))
			o.manifest.Name, o.manifest.Warnings, o.manifest.Command = markup, []string{markup}, "ecosweep run "+markup
			o.present(t)
			o.expectSound(t)
			o.expectOnPage(t, "co2["+markup+"]")
			if strings.Contains(o.source, "<img") || strings.Contains(o.source, "<!--") || len(o.find("script", "")) != 2 {
				t.Errorf("a name became markup in\n%s%s", analysis, design)
			}
		}
	}
}

func TestTheCommandMakesTheSamePageAgain(t *testing.T) {
	o := run(t, bilevel+designs["grid"])
	if err := os.Remove(o.path()); err != nil {
		t.Fatal(err)
	}
	summary, err := exec.Command(testenv.Binary(t), "report", o.dir).Output()
	if page, _ := os.ReadFile(o.path()); err != nil || string(page) != o.source || string(summary) != o.summary {
		t.Errorf("the page or the summary differs; error %v", err)
	}
}

func TestADamagedTableLeavesThePageAlone(t *testing.T) {
	o := run(t, frontier)
	if err := os.Truncate(filepath.Join(o.dir, "frontier.arrow"), 300); err != nil {
		t.Fatal(err)
	}
	if err := report.Write(o.dir, o.manifest); err == nil || !strings.Contains(err.Error(), "frontier.arrow") {
		t.Errorf("got the error %v", err)
	}
	for _, dir := range []string{o.dir, t.TempDir()} {
		command := exec.Command(testenv.Binary(t), "report", dir)
		if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != 2 || !strings.Contains(string(output), dir) {
			t.Errorf("exit status %d:\n%s", command.ProcessState.ExitCode(), output)
		}
	}
	if page, _ := os.ReadFile(o.path()); string(page) != o.source {
		t.Error("the earlier page was replaced")
	}
}

func TestTenMillionPointsMakeASmallPage(t *testing.T) {
	testenv.Long(t)
	for name, study := range map[string]string{
		"weights":  strings.Replace(weights, "200", "10000000", 1),
		"frontier": strings.Replace(frontier, "exact", "500", 1) + strings.Replace(designs["random"], "40\n", "20000\n", 1),
		"bilevel":  strings.NewReplacer("step: 10", "points: 4000", "values: [30, 0, 20, 10]", "range: {from: 0, to: 33, points: 2500}").Replace(bilevel),
	} {
		t.Run(name, func(t *testing.T) {
			o := run(t, study)
			o.expectSound(t)
			o.expectOnPage(t, "10,000,000 points")
			t.Logf("%d bytes", len(o.source))
		})
	}
}

func BenchmarkWriteAndSummary(b *testing.B) {
	for _, c := range []struct {
		name string
		run  func(b *testing.B) *outcome
	}{
		{"one-point", func(b *testing.B) *outcome { return run(b, solve) }},
		{"million-draws", func(b *testing.B) *outcome { return run(b, strings.Replace(weights, "200", "1000000", 1)) }},
		{"wio-japan", func(b *testing.B) *outcome { return runPath(b, testenv.Shared(b, "cases/wio-japan/study.yaml")) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			o := c.run(b)
			b.ReportAllocs()
			for b.Loop() {
				if report.Write(o.dir, o.manifest) != nil || report.Summary(&strings.Builder{}, o.dir, o.manifest) != nil {
					b.Fatal("no report")
				}
			}
			b.ReportMetric(float64(len(o.source)), "page-bytes")
		})
	}
}
