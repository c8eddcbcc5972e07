package pet_test

import (
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/pet"
)

type (
	tables = modeltest.Tables
	values = modeltest.Values
)

const (
	modules  = "module,option,electricity,fuel_oil,grime,water,hdpe,paper,steel\n"
	settings = "name,value\ngrime,10\nmelt_option,melt\nviscosity_intercept,0.5\nviscosity_slope,-0.1\nviscosity_flake_offset,0.2\n"
)

// plant recycles another polymer in round numbers, with some tables replaced. With no option it
// yields 50 of resin, with 2,000 ppm of paper, 8,000 of steel and 20,000 of tinted resin.
func plant(t *testing.T, changes tables) string {
	all := tables{
		"feed": "component,amount,role\nhdpe,100,resin\npaper,1,contaminant\nsteel,0.4,contaminant\ntinted,1,resin_contaminant\n",
		"modules": modules + "wash,,1,,-2,0.1,0.5,0.1,\nblower,sorting,0.25,,,,,0.1,\nmagnet,sorting,0.25,,,,,,0.1\n" +
			"dryer,drying,,2,,0.1,,,\nextruder,melt,3,,1,0.1,,,\n",
		"qualities": "quality,components\nfibre,paper\ndirt,paper + steel\n",
		"requirements": "application,fibre,dirt,color,water,viscosity,pellets,mesh\n" +
			"crates,200,,5,,,,\npipes,,800,,,,no,100\nfilm,,,,,0.7,yes,100\nboards,,,,0.01,,,\n",
		"inventory": "process,co2,fossil\nelectricity,1,10\nfuel_oil,3,40\nvirgin_resin,2,60\n",
		"settings":  settings,
	}
	return modeltest.Folder(t, all.With(changes))
}

// cheapest minimises a weighted sum of all variables, with the weight 1 for those not listed.
// It returns the variables and measures by name.
func cheapest(t *testing.T, p *models.Problem, weights values) values {
	t.Helper()
	var cost models.Expr
	for i, variable := range p.Variables {
		weight, ok := weights[variable.Name]
		if !ok {
			weight = 1
		}
		cost.Add(i, weight)
	}
	weighted := *p
	weighted.Measures = slices.Clip(p.Measures)
	weighted.AddMeasure("cost", "", "", cost)
	solution := modeltest.Solve(t, &weighted, "cost", false)
	maps.Copy(solution.Measures, solution.Variables)
	return solution.Measures
}

func expect(t *testing.T, got, want values) {
	t.Helper()
	modeltest.Solution{Measures: got}.Expect(t, want)
}

func TestOptimaSolvedByHand(t *testing.T) {
	const yield = 51 / 102.4
	tests := []struct {
		name, application string
		weights, want     values
	}{
		{"nothing required", "", nil, values{
			"fibre": 2000, "dirt": 2 * 4000, "color": 8, "water": 0.1, "viscosity": 0.8, "resin": yield, "electricity": 1, "fuel_oil": 0,
			"co2": 1 - 2*yield, "fossil": 10 - 60*yield, "effort": 0, "rate[paper]": 1, "meets[crates]": 0, "meets[film]": 0}},
		{"presorting", "crates", values{"use[sorting]": 2}, values{
			"reduce[paper]": 1, "rate[paper]": 0.1, "reduce[grime]": 3, "effort": 4, "fibre": 200, "color": 5, "meets[crates]": 1, "meets[pipes]": 0}},
		{"the modules of an option run together", "crates", values{"use[sorting]": 0.5}, values{
			"use[sorting]": 1, "reduce[paper]": 0, "dirt": 800, "electricity": 1.5, "meets[crates]": 1, "meets[pipes]": 1}},
		{"one of two components counts half, and flakes need no mesh", "pipes", values{"use[sorting]": 9, "reduce[steel]": 0.5},
			values{"reduce[steel]": 2, "mesh": 0, "dirt": 800}},
		{"viscosity follows the water before the melt", "film", nil, values{
			"use[melt]": 1, "use[drying]": 1, "mesh": 100, "viscosity": 0.7, "water": 0.001, "color": 9, "co2": 4 + 6 - 2*yield, "meets[film]": 1}},
		{"water counts after the melt", "boards", values{"use[melt]": 0.5}, values{"use[melt]": 1, "use[drying]": 0, "viscosity": 0.6}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var set []string
			if test.application != "" {
				set = []string{"application=" + test.application}
			}
			expect(t, cheapest(t, modeltest.Build(t, pet.Kind(), plant(t, nil), set...), test.weights), test.want)
		})
	}
}

func TestMeetsAllowsOnlyRounding(t *testing.T) {
	for limit, want := range (values{"2000": 1, "1999.9999": 1, "1999.9": 0}) {
		p := modeltest.Build(t, pet.Kind(), plant(t, tables{"requirements": "application,fibre\nbins," + limit + "\n"}))
		expect(t, cheapest(t, p, nil), values{"meets[bins]": want})
	}
}

func TestLineWithNoOptionsCannotMakePellets(t *testing.T) {
	dir := plant(t, tables{
		"modules":      "module,paper\nwash,0.1\n",
		"requirements": "application,fibre,pellets\ncrates,100,\nfilm,,yes\n",
		"settings":     "name,value\napplication,crates\n",
	})
	p := modeltest.Build(t, pet.Kind(), dir)
	got := cheapest(t, p, nil)
	expect(t, got, values{"reduce[paper]": 1, "meets[crates]": 1, "meets[film]": 0})
	if _, ok := got["viscosity"]; ok || slices.Contains(p.WeightTerms, "use[*]") {
		t.Errorf("viscosity is a measure: %t; the terms are %q", ok, p.WeightTerms)
	}
	if _, err := solver.Optimum(t.Context(), modeltest.Build(t, pet.Kind(), dir, "application=film")); !errors.Is(err, models.ErrInfeasible) {
		t.Errorf("film: got %v, want infeasible", err)
	}
}

func TestDryingAfterTheMeltDoesNotHelpViscosity(t *testing.T) {
	p := modeltest.Build(t, pet.Kind(), plant(t, tables{"modules": modules + "extruder,melt,,,,,,,\ndryer,,,,,0.1,,,\n"}))
	expect(t, cheapest(t, p, nil), values{"viscosity": 0.7, "water": 0.1})
	if len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0], `"dryer" is listed after melt`) {
		t.Errorf("got the warnings %q", p.Warnings)
	}
}

func TestEveryMeasureIsDescribedAndFinite(t *testing.T) {
	p := modeltest.Build(t, pet.Kind(), plant(t, nil))
	modeltest.ExpectWellFormed(t, p)
	got := cheapest(t, p, nil)
	for _, m := range p.Measures {
		if math.IsNaN(got[m.Name]) || math.IsInf(got[m.Name], 0) {
			t.Errorf("%s = %g", m.Name, got[m.Name])
		}
	}
}

func TestBadTablesAreReportedWhereTheyAre(t *testing.T) {
	const feed = "component,amount,role\npaper,1,contaminant\nsteel,1,contaminant\n"
	tests := []struct {
		table, text  string
		place, cause string
	}{
		{"feed", feed + "hdpe,1,contaminant\n", `feed.csv:1: column "role"`, "no component has the role"},
		{"feed", feed + "hdpe,1,resin\nldpe,1,resin\n", "feed.csv:5", `"hdpe" is the resin already`},
		{"feed", feed + "hdpe,0,resin\n", `feed.csv:4: column "amount"`, "0"},
		{"feed", feed + "hdpe,1,resin\nwater,1,contaminant\n", "feed.csv:5", "fixed column of modules"},
		{"feed", feed + "hdpe,1,resin\npe+pp,1,contaminant\n", "feed.csv:5", "holds a +"},
		{"modules", modules + "extruder,melt,,,,,98,,\n", `modules.csv:2: column "hdpe"`, "98 is more than 1"},
		{"modules", modules + "extruder,melt,,,,0,,,\n", `modules.csv:2: column "water"`, "0"},
		{"modules", "module,option,papr\nextruder,melt,0.5\n", "modules.csv:1", `did you mean "paper"?`},
		{"modules", modules + "extruder,melting,,,,,,,\n", "settings.csv:3", `did you mean "melting"?`},
		{"qualities", "quality,components\nfibre,papr\ndirt,steel\n", "qualities.csv:2", `did you mean "paper"?`},
		{"qualities", "quality,components\nfibre,hdpe\ndirt,steel\n", "qualities.csv:2", "is the resin"},
		{"qualities", "quality,components\nfibre,paper\ndirt,steel+steel\n", "qualities.csv:3", "listed twice"},
		{"qualities", "quality,components\nfibre,paper\ndirt,steel\nco2,steel\n", "qualities.csv:4", "uses the name"},
		{"requirements", "application,fiber\ncrates,1\n", "requirements.csv:1", `did you mean "fibre"?`},
		{"inventory", "process,co2\nelectricity,1\nfuel_oil,1\n", "inventory.csv:1", `no row for "virgin_resin"`},
		{"settings", settings + "application,crate\n", "settings.csv:7", `did you mean "crates"?`},
		{"settings", "name,value\nmelt_option,melt\n", "requirements.csv:4", "needs the setting viscosity_intercept"},
	}
	for _, test := range tests {
		t.Run(test.table, func(t *testing.T) {
			err := modeltest.BuildError(t, pet.Kind(), plant(t, tables{test.table: test.text}))
			modeltest.ExpectInputError(t, err, test.place, test.cause)
		})
	}
}
