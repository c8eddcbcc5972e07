package wio_test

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
	"github.com/ecosweep/ecosweep/models/wio"
)

type (
	tables = modeltest.Tables
	values = modeltest.Values
)

const (
	columns      = "widgets,burn,dump,households,Exports\n"
	technologies = "technology,makes,like,group\n"
	adjustments  = "activity,waste,table,row,add\n"
	routes       = "treatment,waste,max_share,group\n"
)

// village is an economy of one good, with some tables added or replaced. If b is burnt, then
//
//	widgets = 97.5 + b/8    trash = 39.5 + b/40
//	co2 = 10 + widgets/2 + b    land = trash − b + b/5
//
// and today b = 20.
func village(t *testing.T, changes tables) string {
	all := tables{
		"goods":      "good," + columns + "widgets,20,2,,68,10\n",
		"waste_out":  "waste," + columns + "trash,30,,,20,\nash,,4,,,\n",
		"waste_in":   "waste," + columns + "trash,10,,,,\n",
		"loads":      "load,unit," + columns + "co2,t,50,20,,10,\nland,,,,24,,\n",
		"allocation": "treatment,trash,ash\nburn,0.5,\ndump,0.5,1\n",
	}
	return modeltest.Folder(t, all.With(changes))
}

// minimize returns the variables and measures of an optimum, by name.
func minimize(t *testing.T, p *models.Problem, measure string) values {
	t.Helper()
	solution := modeltest.Solve(t, p, measure, false)
	maps.Copy(solution.Measures, solution.Variables)
	return solution.Measures
}

func expect(t *testing.T, got, want values) {
	t.Helper()
	modeltest.Solution{Measures: got}.Expect(t, want)
}

func TestOptimaSolvedByHand(t *testing.T) {
	cleanWidgets := tables{
		"technologies": technologies + "clean,widgets,widgets,green\n",
		"adjustments":  adjustments + "clean,,loads,co2,-0.3\n",
		"capacities":   "activity,capacity\nclean,50\nburn,\n",
	}
	compost := tables{
		"technologies": technologies + "compost,,,organic\n",
		"routes":       routes + "compost,trash,0.25,\nburn,trash,0,ban\n",
	}
	// The widget makers use 10 more of scrap than there is.
	scrap := tables{
		"waste_in":   "waste," + columns + "trash,10,,,,\nscrap,10,,,,\n",
		"allocation": "treatment,trash,ash,scrap\nburn,0.5,,\ndump,0.5,1,1\n",
		"loads":      "load," + columns + "co2,50,20,,10,\nland,,,14,,\n",
		"routes":     routes + "burn,scrap,,\n",
	}
	halfImported := "good,share\nwidgets,0.5\n"
	tests := []struct {
		name      string
		tables    tables
		set       []string
		objective string
		want      values
	}{
		{"the current allocation gives the table back", nil, []string{"allocation=current"}, "co2",
			values{"co2": 80, "land": 24, "activity[widgets]": 100, "treated[burn,trash]": 20, "ratio[co2]": 1, "gdp": 78}},
		{"least co2 burns nothing", nil, nil, "co2",
			values{"co2": 58.75, "land": 39.5, "ratio[co2]": 58.75 / 80, "factor[land]": 24 / 39.5, "efficiency[co2]": 78 / 58.75}},
		{"least land burns all trash, but no ash", nil, nil, "ratio[land]",
			values{"activity[burn]": 39.5 / 0.975, "land": 7.9 / 0.975, "treated[dump,trash]": 0}},
		{"a route caps a current pair", tables{"routes": routes + "burn,trash,0.5,\n"}, nil, "land", values{"land": 24}},
		{"a capacity", tables{"capacities": "activity,capacity\nburn,8\n"}, nil, "land", values{"land": 33.3}},
		{"a technology runs to its capacity", cleanWidgets, nil, "co2", values{"co2": 43.75, "activity[clean]": 50, "ratio[co2]": 43.75 / 80}},
		{"no options", cleanWidgets, []string{"options=none"}, "co2", values{"co2": 58.75, "activity[clean]": 0}},
		{"the current allocation has no options", cleanWidgets, []string{"allocation=current"}, "co2", values{"co2": 80}},
		{"a copy takes no adjustments", tables{
			"technologies": technologies + "copy,widgets,widgets,\n",
			"adjustments":  adjustments + "widgets,,loads,co2,0.5\n",
		}, []string{"options=none"}, "co2", values{"co2": 58.75, "activity[copy]": 97.5, "ratio[co2]": 58.75 / 130}},
		{"a new treatment and a ban", compost, []string{"options=ban + organic"}, "land", values{"land": 29.625, "activity[burn]": 0}},
		{"a closed treatment takes nothing", compost, []string{"options=ban"}, "land", values{"land": 39.5}},
		{"a disabled ban", compost, []string{"options=organic"}, "land", values{"activity[burn]": 29.625 / 0.98125}},
		{"adjustments by feedstock", tables{
			"adjustments": adjustments + "dump,trash,loads,co2,3\nburn,trash,waste,ash,0.1\nburn,ash,loads,co2,99\n",
		}, []string{"allocation=current"}, "co2", values{"co2": 140, "land": 26, "ratio[co2]": 1, "ratio[land]": 1}},
		{"imports spare exports", tables{"imports": halfImported}, nil, "co2",
			values{"activity[widgets]": 44 * 55 / 45.0, "co2": 10 + 50*44/45.0, "gdp": 44}},
		{"imports meet a share of an adjustment", tables{
			"imports": halfImported, "adjustments": adjustments + "widgets,,goods,widgets,0.2\n",
		}, nil, "co2", values{"activity[widgets]": 44 / (1 - 10/55.0 - 0.1)}},
		{"prices", tables{"prices": "good,price\nwidgets,2\n"}, nil, "co2", values{"gdp": 156, "efficiency[land]": 156 / 39.5}},
		{"a negative waste keeps its shares", scrap, nil, "co2",
			values{"treated[dump,scrap]": -9.75, "treated[burn,scrap]": 0, "land": 29.75}},
		{"all demand doubled", nil, []string{"demand=2", "allocation=current"}, "co2", values{"co2": 160, "land": 48, "gdp": 156}},
		{"demand for one good doubled", nil, []string{"demand[widgets]=2"}, "co2", values{"activity[widgets]": 195, "land": 59}},
		// A widget embodies m = 0.5 + 0.2 m + 0.2 × 0.5 (1 + 0.1 m) = 60/79 of co2.
		{"footprints", nil, []string{"allocation=current", "footprints=co2"}, "co2", values{
			"footprint[co2,widgets]": 78 * 60 / 79.0, "footprint[co2,burn]": 10 * (1 + 6/79.0), "footprint[co2,dump]": 0, "direct[co2]": 10}},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			p := modeltest.Build(t, wio.Kind(), village(t, test.tables), test.set...)
			expect(t, minimize(t, p, test.objective), test.want)
		})
	}
}

func TestWasteWithNowhereToGoIsInfeasible(t *testing.T) {
	p := modeltest.Build(t, wio.Kind(), village(t, tables{"routes": routes + "dump,ash,0,\ndump,trash,0.5,\n"}))
	if _, err := solver.Optimum(t.Context(), p); !errors.Is(err, models.ErrInfeasible) {
		t.Errorf("got %v, want infeasible", err)
	}
}

func TestLoadThatIsZeroTodayHasNoRatio(t *testing.T) {
	p := modeltest.Build(t, wio.Kind(), village(t, nil), "loads[land].dump=0")
	got := minimize(t, p, "co2")
	for _, name := range []string{"ratio[land]", "factor[land]", "efficiency[land]"} {
		if _, ok := p.Current[name]; ok || !math.IsNaN(got[name]) && !math.IsInf(got[name], 0) {
			t.Errorf("%s = %g, and has a current value: %t", name, got[name], ok)
		}
	}
}

func TestWarnings(t *testing.T) {
	if p := modeltest.Build(t, wio.Kind(), village(t, nil)); len(p.Warnings) > 0 {
		t.Errorf("sound tables gave the warnings %q", p.Warnings)
	}
	for want, changes := range map[string]tables{
		`may be negative: "ash"`:          {"waste_in": "waste," + columns + "trash,10,,,,\nash,5,,,,\n"},
		`negative output of "widgets"`:    {"adjustments": adjustments + "widgets,,goods,widgets,1\n"},
		`"compost" has no share`:          {"technologies": technologies + "compost,,,\n"},
		`"burn" runs at 20, above its ca`: {"capacities": "activity,capacity\nburn,8\ndump,24\n", "settings": "name,value\nallocation,current\n"},
	} {
		p := modeltest.Build(t, wio.Kind(), village(t, changes))
		if len(p.Warnings) != 1 || !strings.Contains(p.Warnings[0], want) {
			t.Errorf("got the warnings %q, want one with %q", p.Warnings, want)
		}
	}
}

// The LP with fixed shares and the Leontief inverse are two separate routes to the same state.
func TestCurrentAgreesWithTheProgram(t *testing.T) {
	p := modeltest.Build(t, wio.Kind(), exampleTables, "allocation=current", "footprints=all", "demand[food]=1.3")
	modeltest.ExpectWellFormed(t, p)
	if len(p.Current) != len(p.Measures) {
		t.Errorf("%d of %d measures have a current value", len(p.Current), len(p.Measures))
	}
	got := minimize(t, p, "co2")
	expect(t, got, p.Current)

	sums := values{}
	for _, m := range p.Measures {
		for _, load := range []string{"co2", "landfill_volume"} {
			if strings.HasPrefix(m.Name, "footprint["+load+",") || m.Name == "direct["+load+"]" {
				sums[load] += got[m.Name]
			}
		}
	}
	expect(t, sums, values{"co2": got["co2"], "landfill_volume": got["landfill_volume"]})
}

func TestColumnOfTotalsIsPointedOut(t *testing.T) {
	const header = "widgets,dump,households,Total output\n"
	dir := modeltest.Folder(t, tables{
		"goods":      "good," + header + "widgets,1,,2,3\n",
		"waste_out":  "waste," + header + "trash,1,,,1\n",
		"loads":      "load," + header + "co2,1,,,1\n",
		"allocation": "treatment,trash\ndump,1\n",
	})
	modeltest.ExpectWarning(t, modeltest.Build(t, wio.Kind(), dir), `"Total output" is counted as final demand`)
}

func TestCurrentDoesNotDependOnUnits(t *testing.T) {
	dir := village(t, tables{"goods": "good," + columns + "widgets,20e-12,2e-12,,68e-12,10e-12\n"})
	p := modeltest.Build(t, wio.Kind(), dir, "allocation=current", "footprints=co2")
	expect(t, p.Current, values{"co2": 80, "land": 24, "footprint[co2,widgets]": 78 * 60 / 79.0})
}

func TestEveryScenarioHasTheSameVariables(t *testing.T) {
	names := func(set ...string) (names []string) {
		for _, variable := range modeltest.Build(t, wio.Kind(), exampleTables, set...).Variables {
			names = append(names, variable.Name)
		}
		return names
	}
	want := names()
	for _, set := range []string{"options=none", "options=recycling", "allocation=current", "capacities[*].capacity=0"} {
		if !slices.Equal(names(set), want) {
			t.Errorf("%s changes the variables", set)
		}
	}
}
