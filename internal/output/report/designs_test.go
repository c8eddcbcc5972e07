package report_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/frame"
	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

// With landfill at 50 the cost is 6,000. At 95, recycling takes all but the 30 t that are burnt.
const namedCases = "label,cost[landfill]\ncheap,50\ndear,95\n"

func runNamed(t *testing.T, study string) *outcome {
	t.Helper()
	return runFiles(t, map[string]string{"study.yaml": preamble + study, "model.lp": testModel(t), "cases.csv": namedCases})
}

func TestScenariosGoByTheirLabels(t *testing.T) {
	o := runNamed(t, solve+designs["table"])
	o.expectSound(t)
	o.expectInSummary(t, "It is lowest in cheap, and highest in dear.", "cheap 6,000 790")
	o.expectOnPage(t, "Measures scenario cheap dear", "co2 (t) 790 250")
	o.figures(t)[0].expectRows(t, "[[name cost] [cheap 6000] [dear 8400]]")
	runNamed(t, frontier+designs["table"]).expectOnPage(t, "Along the frontier in cheap,", "cheap dear")
}

// Without landfill the cost is 8,400 in both futures, and with it 6,000 or 8,400.
func TestPoliciesAreComparedOverTheFutures(t *testing.T) {
	o := runNamed(t, solve+`scenarios: {design: table, path: cases.csv, cross: {room: {target: "upper[landfill]", values: [0, 60]}}}`)
	o.expectSound(t)
	o.expectInSummary(t, "Of 2 policies in 2 futures, room = 60 is the safest", "has a mean of 7,200.", "0 50.0% 100% 8,400 1,200 2,400")
	o.expectOnPage(t, "0 2 8,400 8,400 8,400 60 2 6,000 7,200 8,400", "cheap, room = 60")
	o.figures(t)[0].expectRows(t, "[[room worst regret] [0 2400] [60 0]]")
}

func TestPoliciesAreNotPooledWithFutures(t *testing.T) {
	for name, analysis := range analyses {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := run(t, analysis+designs["random"]+`  cross: {room: {target: "upper[landfill]", values: [20, 40, 60]}}`)
			o.expectSound(t)
			o.expectOnPage(t, "Each of 3 policies meets the same 40 futures", "By policy")
			if page := textOf(o.find("body", "")[0]); strings.Contains(page, "Distributions") || strings.Contains(page, "median") || strings.Contains(page, "objective with") {
				t.Error(page)
			}
		})
	}
}

// Without landfill the least cost is 8,400 in both futures, and with it 6,000 or 8,400.
func TestACrossedHeadlineGivesEachPolicyItsOwnRange(t *testing.T) {
	o := runNamed(t, frontier+`scenarios: {design: table, path: cases.csv, cross: {room: {target: "upper[landfill]", values: [0, 10, 20, 30, 60]}}}`)
	o.expectInSummary(t, "the least cost is from 6,000 to 8,400 with room = 60 (2 futures), and 8,400 with room = 0 (2 futures); of 5 policies,")
}

func TestANamedNumberIsAnAxis(t *testing.T) {
	o := run(t, "analysis: {kind: solve, minimize: cost + tax * co2}\nscenarios: {design: grid, vary: {tax: {values: [0, 10], unit: per t}}}")
	o.expectInSummary(t, "The least cost + tax * co2 ranges from 6,000 to 10,000 across 2 scenarios.")
	o.figures(t)[0].expectRows(t, "[[tax (per t) cost + tax * co2] [0 6000] [10 10000]]")
}

// keepOnly makes a partial result of a finished one, as if only some points were solved.
func (o *outcome) keepOnly(t *testing.T, solved func(scenario, point int64) bool) {
	t.Helper()
	m, scenarios := o.manifest, map[int64]bool{}
	m.Complete, m.Sensitivity, m.Partial = false, nil, &manifest.Partial{PlannedPoints: m.Points}
	for name := range m.Tables {
		path := filepath.Join(o.dir, name+".arrow")
		all, err := frame.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		if all.Column("scenario") == nil {
			delete(m.Tables, name)
			continue
		}
		kept := frame.New(all.Fields()...)
		for row, scenario := range all.Column("scenario").Ints {
			point := int64(0)
			if points := all.Column("point"); points != nil {
				point = points.Ints[row]
			}
			if solved(scenario, point) {
				kept.AppendRows(all, row, row+1)
				scenarios[scenario] = true
			}
		}
		if m.Tables[name], err = frame.WriteFile(path, kept); err != nil {
			t.Fatal(err)
		}
	}
	m.Points, m.Partial.Scenarios = m.Tables["results"].Rows, int64(len(scenarios))
	m.Counts = map[string]int64{"optimal": m.Points}
	o.present(t)
}

func TestAPartialResultSaysSoAndSkipsTheGaps(t *testing.T) {
	const tonnes = `scenarios: {design: grid, vary: {tonnes: {target: "rhs[waste]", range: {from: 100, to: 190, step: 10}}}}`
	for name, analysis := range analyses {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			o := run(t, analysis+tonnes)
			o.keepOnly(t, func(scenario, _ int64) bool { return scenario == 3 || scenario == 4 || scenario == 8 })
			o.expectSound(t)
			o.expectInSummary(t, "Partial result.", "3 of 10 scenarios", "The study has not finished.")
			if strings.Contains(o.summary+o.source, "no optimum") || strings.Contains(o.source, "Finished") || len(o.figures(t)) == 0 {
				t.Errorf("unsolved scenarios count as failed, or there is no figure:\n%s", o.summary)
			}
			for _, f := range o.figures(t) {
				expect(t, f.name, f.root.words(), []string{"Partial result."})
			}
			if name == "solve" { // every further tonne is recycled at 90
				o.expectOnPage(t, "scenario 3 4 8 tonnes 130 140 180", "recycle 40 50 90")
				o.figures(t)[0].expectRows(t, "[[tonnes cost] [130 8700] [140 9600] [180 13200]]")
			}
		})
	}
	o := run(t, bilevel)
	o.keepOnly(t, func(_, point int64) bool { return point%3 != 1 })
	o.expectSound(t)
	o.expectInSummary(t, "Among the 19 solved choices", "19 of 28 points")
	if got := fmt.Sprint(len(o.figures(t)), len(o.figures(t)[0].rows)); got != "2 20" {
		t.Errorf("figures and rows: %s", got)
	}
}
