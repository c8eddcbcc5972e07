package iswm_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/iswm"
)

type (
	tables = modeltest.Tables
	values = modeltest.Values
)

// town is small enough to solve by hand. Households sell 50 of its 1,000 t for 5,000. With
// transport, pollution and residue, a tonne costs 47 at the tip, 56.4 at the burner (36.4 once
// sorted) and 18.7 at the compost plant. Sorting costs 3 net and recovers 0.1, so a sorted tonne
// costs 3 + 0.5 × 18.7 + 0.3 × 36.4 + 0.1 × 47 = 27.97.
var town = tables{
	"generation": "source,y1\ntown,1000\n",
	"facilities": `facility,kind,operating_cost,environmental_cost,residue,volume_reduction,revenue,revenue_processed,period
sort,processing,10,1,,,,,
compost,biological,20,2,0.1,0.5,20,,
burner,thermal,50,5,0.2,,10,30,
tip,landfill,15,30,,,,,
`,
	"routes": `from,to,cost,period
town,sort,2,
town,burner,2,
town,tip,2,
sort,compost,2,
sort,burner,2,
sort,tip,2,
compost,tip,2,
burner,tip,2,
`,
	"materials": "material,share,price,recovery,household,period\npaper,0.2,100,0.5,0.25,\n",
	"settings":  "name,value\ncompostable,0.5\ncombustible,0.3\n",
}

// The total cost of one period of the town.
const (
	allSorted  = 950*27.97 - 5000
	partSorted = 450*27.97 + 500*47 - 5000
	noneSorted = 950*47 - 5000
)

const (
	twoPeriods = "source,y1,y2\ntown,1000,1000\n"
	expansion  = "project,facility,period,cost,capacity\nmore,sort,y2,4000,500\n"
	// discounted makes the second period count 1.05 ÷ 1.4 = 0.75.
	discounted = "inflation=0.05 interest=0.4 "
	dearSort   = "facilities[sort].operating_cost=40 "
	smallSort  = "facilities[sort].max_capacity=450 "
)

// build makes the town's problem with other tables and some space-separated overrides.
func build(t *testing.T, changes tables, set string) *models.Problem {
	t.Helper()
	return modeltest.Build(t, iswm.Kind(), modeltest.Folder(t, town.With(changes)), strings.Fields(set)...)
}

func TestOptimaWorkedByHand(t *testing.T) {
	cases := []struct {
		name    string
		changes tables
		set     string
		want    values
	}{
		{"every measure", nil, "", values{
			"total_cost": allSorted, "environmental_cost": 9310, "economic_cost": allSorted - 9310,
			"landfilled": 199.5, "recycled": 145, "composted": 475, "incinerated": 285, "flow[town,sort,y1]": 950,
		}},
		{"max_capacity", nil, smallSort, values{"total_cost": partSorted}},
		{"min_capacity", nil, dearSort + "facilities[sort].min_capacity=100", values{"total_cost": noneSorted + 100*10.97}},
		{"a source burns a share of what it generates", nil, smallSort + "facilities[burner].revenue=30",
			values{"total_cost": partSorted - 300*10.6, "flow[town,burner,y1]": 300}},
		{"min_processed is a share of generation", nil, dearSort + "min_processed=0.4", values{"total_cost": noneSorted + 400*10.97}},
		{"min_flow", nil, "routes[town,tip].min_flow=500", values{"total_cost": partSorted}},
		{"max_flow", nil, "routes[town,sort].max_flow=450", values{"total_cost": partSorted}},
		{"no materials", tables{"materials": "material,share\n"}, "", values{"total_cost": 1000 * (27.97 + 10 + 4.7), "recycled": 0}},
		{"money is discounted and tonnes are not", tables{"generation": twoPeriods}, discounted,
			values{"total_cost": 1.75 * allSorted, "recycled": 290}},
		{"lifetime_capacity", tables{"generation": twoPeriods}, discounted + "facilities[sort].lifetime_capacity=1400",
			values{"total_cost": allSorted + 0.75*partSorted}},
		{"a project happens even at a loss", tables{"generation": twoPeriods, "projects": expansion},
			discounted + smallSort + "projects[more].cost=10000", values{"total_cost": partSorted + 0.75*(allSorted+10000)}},
		{"a project lasts", tables{"generation": twoPeriods, "projects": expansion},
			discounted + smallSort + "projects[more].period=y1", values{"total_cost": 4000 + 1.75*allSorted}},
		{"an optional project that pays", tables{"generation": twoPeriods, "projects": expansion},
			discounted + smallSort + "projects[more].optional=yes", values{"total_cost": partSorted + 0.75*(allSorted+4000), "build[more]": 1}},
		{"an optional project that does not", tables{"generation": twoPeriods, "projects": expansion},
			discounted + smallSort + "projects[more].optional=yes projects[more].cost=10000", values{"total_cost": 1.75 * partSorted, "build[more]": 0}},
		{"a route's row for one period", tables{"generation": twoPeriods, "routes": town["routes"] + "town,sort,32,y2\n"}, "",
			values{"total_cost": allSorted + noneSorted, "flow[town,sort,y1]": 950}},
		{"a material's row for one period", tables{"generation": twoPeriods, "materials": town["materials"] + "paper,0.2,0,0.5,0.25,y1\n"}, discounted,
			values{"total_cost": 950*37.97 + 0.75*allSorted}},
		{"a facility's row for one period replaces the whole row",
			tables{"generation": twoPeriods, "facilities": town["facilities"] + "sort,processing,10,1,,,,,y2\n"}, discounted + smallSort,
			values{"total_cost": partSorted + 0.75*allSorted}},
		{"a facility with no general row", tables{"generation": twoPeriods, "facilities": strings.Replace(town["facilities"], "10,1,,,,,", "10,1,,,,,y2", 1)},
			discounted, values{"total_cost": noneSorted + 0.75*allSorted}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			p := build(t, c.changes, c.set)
			modeltest.ExpectWellFormed(t, p)
			if len(p.Warnings) > 0 {
				t.Errorf("warnings: %q", p.Warnings)
			}
			modeltest.Solve(t, p, p.Objective, false).Expect(t, c.want)
		})
	}
}

func TestTooLittleCapacityIsInfeasibleAndNoError(t *testing.T) {
	_, err := solver.Optimum(t.Context(), build(t, nil, "facilities[tip].max_capacity=10"))
	if !errors.Is(err, models.ErrInfeasible) {
		t.Errorf("got %v, want infeasible", err)
	}
}

func TestBadTablesAreReportedAtTheCell(t *testing.T) {
	more := func(table, rows string) tables { return tables{table: town[table] + rows} }
	cases := map[string]struct {
		changes tables
		want    []string
	}{
		"no period":          {tables{"generation": "source\ntown\n"}, []string{"generation.csv", "no period"}},
		"two misspelt names": {more("routes", "towm,tip,1,\ntown,tipp,1,\n"), []string{"routes.csv:10", `mean "town"`, "routes.csv:11", `mean "tip"`}},
		"no such path":       {more("routes", "town,compost,1,\n"), []string{"routes.csv:10", "processing, thermal and landfill"}},
		"out of a landfill":  {more("routes", "tip,sort,1,\n"), []string{"routes.csv:10", "nothing leaves a landfill"}},
		"residue burned":     {more("routes", "compost,burner,1,\n"), []string{"routes.csv:10", "only go to a landfill"}},
		"unknown period":     {more("routes", "town,tip,1,y9\n"), []string{"routes.csv:10", `"y9" is not a column`}},
		"a source's name":    {more("facilities", "town,landfill,,,,,,,\n"), []string{"facilities.csv:6", "also a source"}},
		"a change of kind":   {more("facilities", "tip,thermal,,,,,,,y1\n"), []string{"facilities.csv:6", "keeps its kind"}},
		"shares over 1":      {more("materials", "glass,0.9,,,,\n"), []string{"materials.csv:3", "sum to 1.1"}},
		"a stranded source":  {more("generation", "village,5\n"), []string{"generation.csv:3", `no route leaves "village"`}},
		"interest of -100%":  {more("settings", "interest,-1\n"), []string{"settings.csv:4", "above -1"}},
		"crossed flow limits": {
			tables{"routes": "from,to,min_flow,max_flow\ntown,tip,9,5\n"}, []string{"routes.csv:2", "above max_flow"}},
		"projects": {
			tables{"projects": "project,facility,period\na,town,y1\nb,tip,y2\n"}, []string{"projects.csv:2", "is a source", "projects.csv:3", `"y2"`}},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			err := modeltest.BuildError(t, iswm.Kind(), modeltest.Folder(t, town.With(c.changes)))
			modeltest.ExpectInputError(t, err, c.want...)
		})
	}
}

func TestLikelyMistakesAreWarnings(t *testing.T) {
	cases := []struct {
		changes   tables
		set, want string
	}{
		{nil, "interest=8", "800% a period"},
		{nil, "facilities[sort].residue=0.3", "no effect on a processing facility"},
		{nil, smallSort + "facilities[sort].min_capacity=500", "no plan is feasible"},
		{tables{"facilities": town["facilities"] + "pit,landfill,,,,,,,\n"}, "", `no route leads to "pit"`},
		{tables{"routes": strings.Replace(town["routes"], "burner,tip,2,\n", "", 1)}, "", `what "burner" leaves`},
		{tables{"generation": twoPeriods, "projects": expansion}, "", "adds nothing"},
		{tables{"facilities": town["facilities"] + "tip,landfill,,,,,,,y1\n"}, "facilities[tip,y1].lifetime_capacity=5", "read from the row"},
	}
	for _, c := range cases {
		modeltest.ExpectWarning(t, build(t, c.changes, c.set), c.want)
	}
}
