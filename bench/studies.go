package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/ecosweep/ecosweep/internal/testkit/iswmgen"
)

const petStudy = `
model: {kind: pet, path: SHARED/data/pet}
set: {application: working_wear}
analysis: {kind: weights, draws: 1000000, seed: 1}
`

const hazwasteStudy = `
model: {kind: hazwaste, path: SHARED/data/hazwaste-bay-area}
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

// coldStudy spends nearly all its time in HiGHS when it is run with --plain.
const coldStudy = `
model: {kind: iswm, path: SHARED/data/iswm-region}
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
	return []job{
		{"pet", "data/pet", comparison{
			title: "PET, working wear, 1,000,000 draws", study: petStudy,
			table: "results", pose: poseResult, stretches: 1, length: 1000, target: 100,
		}.run},
		{"wio", "cases/wio-japan", comparison{
			title: "wio-japan, 2 × 1,000 levels", study: "cases/wio-japan/study.yaml",
			table: "results", pose: poseLevel("co2"), stretches: 2, length: 150, target: 100,
		}.run},
		{"iswm", "cases/iswm-uncertain", comparison{
			title: "iswm-uncertain, 5,000 scenarios", study: "cases/iswm-uncertain/study.yaml",
			table: "results", pose: poseResult, stretches: 1, length: 200, target: 8,
		}.run},
		{"hazwaste", "data/hazwaste-bay-area", comparison{
			title: "hazwaste, 41 taxes × 41 off-site prices", study: hazwasteStudy,
			table: "results", pose: poseFollower("social_cost"), stretches: 30, length: 1, target: 4,
		}.run},
		knapsack("2kp50", 18, 0),
		knapsack("2kp100", 25, 5),
		knapsack("2kp250", 12, 0),
		alone("3kp40", "cases/knapsack-3kp40", "knapsack-3kp40, exact", "cases/knapsack-3kp40/study.yaml"),
		alone("4kp50", "cases/knapsack-4kp50", "knapsack-4kp50, exact", "cases/knapsack-4kp50/study.yaml"),
		alone("cold", "data/iswm-region", "iswm, 400 scenarios with --plain", coldStudy, "--plain"),
		alone("one-point", "cases/pet-estimate", "One point (target: 150 ms)", "cases/pet-estimate/study.yaml"),
		{"large", "", largeRegions},
	}
}

func knapsack(name string, samples int, target float64) job {
	folder := "cases/knapsack-" + name
	_, missing := exec.LookPath("glpsol")
	return job{name, folder, comparison{
		title: "knapsack-" + name + ", exact", study: folder + "/study.yaml",
		table: "frontier", pose: poseStep, stretches: samples, length: 1, glpk: missing == nil, target: target,
	}.run}
}

// alone times a study that has no baseline.
func alone(name, needs, title, study string, flags ...string) job {
	return job{name, needs, func(ctx context.Context, b *bench) error {
		path, err := b.studyFile(study)
		if err == nil {
			_, err = b.wholeRun(ctx, title, path, flags...)
		}
		return err
	}}
}

// largeRegions shows how reading, building and shipping a model grow with its size.
func largeRegions(ctx context.Context, b *bench) error {
	study, err := b.studyFile(regionStudy)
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
