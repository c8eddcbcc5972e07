package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/ecosweep/ecosweep/internal/testkit/iswmgen"
	"github.com/ecosweep/ecosweep/internal/testkit/studygen"
)

const petStudy = `
model: {kind: pet, path: EXAMPLES/pet/tables}
set: {application: working_wear}
analysis: {kind: weights, draws: 1000000, seed: 1}
`

const hazwasteStudy = `
model: {kind: hazwaste, path: EXAMPLES/hazwaste/tables}
set: {incineration_price: 220.92, plan: paper}
analysis:
  kind: bilevel
  leader:
    minimize: social_cost
    choose:
      offsite_price: {range: {from: 200, to: 400, points: 41}}
      tax: {range: {from: 0, to: 200, points: 41}}
  follower: {minimize: firm_cost}
`

const iswmStudy = `
model: {kind: iswm, path: EXAMPLES/iswm/tables}
scenarios:
  design: lhs
  samples: 5000
  seed: 1
  vary:
    landfill_fee: {target: "facilities[landfill_*].operating_cost", mode: scale, uniform: [0.7, 2]}
    incinerator_fee: {target: "facilities[incinerator_*].operating_cost", mode: scale, uniform: [0.8, 1.2]}
    material_price: {target: "materials[*].price", mode: scale, triangular: [0.5, 1, 1.5]}
    haulage: {target: "routes[*].cost", mode: scale, uniform: [0.8, 1.4]}
    interest: {uniform: [0.04, 0.1]}
analysis: {kind: solve, minimize: total_cost}
keep: []
`

// plainStudy spends nearly all its time in HiGHS when it is run with --plain.
const plainStudy = `
model: {kind: iswm, path: EXAMPLES/iswm/tables}
scenarios:
  design: lhs
  samples: 400
  seed: 1
  vary:
    haulage: {target: "routes[*].cost", mode: scale, uniform: [0.8, 1.4]}
analysis: {kind: solve, minimize: total_cost}
keep: []
`

const regionStudy = `
model: {kind: iswm, path: region}
analysis: {kind: solve, minimize: total_cost}
`

func jobs() []job {
	capacity, grid, pathway := atScale(studygen.Capacity, 1, 500), atScale(studygen.Grid, 1, 500), atScale(studygen.Pathway, 1, 500)
	realCapacity := shared("real-capacity")
	return []job{
		{"capacity", false, scenarios("Capacity expansion, 500 scenarios", capacity, 8).run},
		{"grid", false, scenarios("Grid dispatch, 500 scenarios", grid, 8).run},
		{"pathway", false, scenarios("Pathway, 500 scenarios", pathway, 4).run},
		{"frontier", false, levels("Capacity expansion, 50 levels of CO₂", capacity, "co2").run},
		{"alternatives", false, alternatives("Capacity expansion, 200 alternatives", capacity, `"capacity(*"`).run},
		{"pet", false, comparison{
			title: "pet, 1,000,000 draws", study: text(petStudy),
			table: "results", pose: poseResult, stretches: 1, length: 1000,
		}.run},
		{"iswm", false, comparison{
			title: "iswm, 5,000 scenarios", study: text(iswmStudy),
			table: "results", pose: poseResult, stretches: 1, length: 200, coldPoints: 50,
		}.run},
		{"hazwaste", false, comparison{
			title: "hazwaste, 41 taxes × 41 off-site prices", study: text(hazwasteStudy),
			table: "results", pose: poseFollower("social_cost"), stretches: 8, length: 1,
		}.run},
		{"knapsack", false, knapsack("Knapsack of 100 items, exact", generated(func() studygen.Study { return studygen.Knapsack(100, 2, 1) }, 0), 8).run},
		{"slow-scenarios", false, alone("8,000 MILP scenarios, four of them slow", generated(func() studygen.Study { return studygen.MarketSplit(22, 2000, 1) }, 8000))},
		{"one-point", false, alone("One point (target: 150 ms)", example("pet/estimate.yaml"))},
		{"large", false, largeRegions},

		{"real-capacity", false, scenarios("real-capacity, 500 scenarios", realCapacity, 8).run},
		{"real-grid", false, scenarios("real-grid, 500 scenarios", shared("real-grid"), 8).run},
		{"real-pathway", false, scenarios("real-pathway, 500 scenarios", shared("real-pathway"), 4).run},
		{"real-frontier", false, levels("real-capacity, 50 levels of wind", realCapacity, `"Generator_p_nom(wind)#0"`).run},
		{"real-alternatives", false, alternatives("real-capacity, 200 alternatives", realCapacity, `"*_nom(*"`).run},
		{"wio", false, comparison{
			title: "wio-japan, 2 × 1,000 levels", study: shared("wio-japan"),
			table: "results", pose: poseLevel("co2"), stretches: 2, length: 150, coldPoints: 30,
		}.run},
		{"2kp50", false, knapsack("knapsack-2kp50, exact", shared("knapsack-2kp50"), 8).run},
		{"3kp40", false, alone("knapsack-3kp40, exact", shared("knapsack-3kp40"))},
		{"4kp50", false, alone("knapsack-4kp50, exact", shared("knapsack-4kp50"))},

		{"2kp100", true, knapsack("knapsack-2kp100, exact", shared("knapsack-2kp100"), 25).run},
		{"2kp250", true, knapsack("knapsack-2kp250, exact", shared("knapsack-2kp250"), 12).run},
		{"exact-tax", true, alone("hazwaste, the exact tax at 3 off-site prices", example("hazwaste/exact-tax.yaml"))},
		{"cover", true, alone("Set covering with 200 sets, exact", generated(func() studygen.Study { return studygen.SetCover(200, 100, 1) }, 0))},
		{"plain", true, alone("iswm, 400 scenarios with --plain", text(plainStudy), "--plain")},
		{"capacity-x6", true, scenarios("Capacity expansion × 6, 100 scenarios", atScale(studygen.Capacity, 6, 100), 0).onFewPoints().run},
		{"grid-x6", true, scenarios("Grid dispatch × 6, 100 scenarios", atScale(studygen.Grid, 6, 100), 0).onFewPoints().run},
		{"pathway-x6", true, scenarios("Pathway × 6, 100 scenarios", atScale(studygen.Pathway, 6, 100), 0).onFewPoints().run},
	}
}

func atScale(generate func(scale float64, seed uint64) studygen.Study, scale float64, scenarios int) source {
	return generated(func() studygen.Study { return generate(scale, 1) }, scenarios)
}

// scenarios compares a sample of a large LP. The warm loop takes them in the sample's order.
func scenarios(title string, study source, target float64) comparison {
	return comparison{title: title, study: study, table: "results", pose: poseResult, stretches: 1, length: 16, coldPoints: 7, target: target}
}

func (c comparison) onFewPoints() comparison {
	c.length, c.coldPoints = 4, 3
	return c
}

// levels compares a frontier of 50 levels on a study's model: its own objective against a variable.
// The warm loop solves them all, as what a step costs varies along a frontier.
func levels(title string, model source, variable string) comparison {
	return comparison{
		title: title, study: frontierOf(model, variable, 50),
		table: "results", pose: poseLevel(boundedMeasure), stretches: 1, length: 50, coldPoints: 6,
	}
}

func knapsack(title string, study source, samples int) comparison {
	_, missing := exec.LookPath("glpsol")
	return comparison{title: title, study: study, table: "frontier", pose: poseStep, stretches: samples, length: 1, glpk: missing == nil}
}

// alone times a study that has no baseline.
func alone(title string, study source, flags ...string) func(context.Context, *bench) error {
	return func(ctx context.Context, b *bench) error {
		path, err := study(b)
		if err == nil {
			_, err = b.wholeRun(ctx, title, path, flags...)
		}
		return err
	}
}

// largeRegions shows how reading, building and shipping a model grow with its size.
func largeRegions(ctx context.Context, b *bench) error {
	study, err := text(regionStudy)(b)
	if err != nil {
		return err
	}
	for _, variables := range []int{37_500, 75_000, 150_000} {
		tables := filepath.Join(b.scratch, "region")
		if err := os.MkdirAll(tables, 0o700); err != nil {
			return err
		}
		if err := iswmgen.Write(tables, iswmgen.AtLeast(variables), 1); err != nil {
			return err
		}
		check, err := b.median(ctx, "", "check", study)
		if err != nil {
			return err
		}
		r, err := b.runStudy(ctx, study, 2)
		if err != nil {
			return err
		}
		if r.manifest.Counts["optimal"] != 1 {
			return fmt.Errorf("the region of %d variables ends as %s", variables, strings.TrimPrefix(fmt.Sprint(r.manifest.Counts), "map"))
		}
		b.report.addRegion(check, r)
	}
	return nil
}
