package hazwaste_test

import (
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models/hazwaste"
)

func TestBadTablesAreReportedAtTheCell(t *testing.T) {
	cases := map[string]struct {
		changes tables
		want    []string
	}{
		"shares":           {more("firms", "other,0.1\n"), []string{"firms.csv:3", "sum to 1.1"}},
		"no firms":         {tables{"firms": "firm,share\n"}, []string{"firms.csv"}},
		"no generation":    {tables{"generation": "waste\noil\n"}, []string{"generation.csv", "no waste is generated"}},
		"unknown region":   {tables{"generation": "waste,C\noil,1\n"}, []string{"generation.csv", `"C"`}},
		"missing distance": {more("distances", "C,5,\n"), []string{"distances.csv:", `between "B" and "C"`}},
		"no incinerator":   {tables{"facilities": "facility,kind\nkiln,offsite\nrefinery,offsite\n"}, []string{"facilities.csv", `"incinerator"`}},
		"unknown plan":     {tables{"settings": "name,value\nplan,brun\n"}, []string{"settings.csv:2", `mean "burn"`}},
		"two bad plans":    {more("plans", "central,A,kiln,1\nmine,A,still,1\n"), []string{"plans.csv:5", "another name", "plans.csv:6", "onsite"}},
		"forbidden site":   {tables{"sites": "region,facility\nA,kiln\n"}, []string{"plans.csv:2", `not permit "kiln" in "B"`}},
		"steps over 1":     {tables{"reductions": steps["reductions"] + "tar,last,0.5,99\n"}, []string{"reductions.csv:4", "sum to 1.1"}},
		"two thresholds":   {tables{"thresholds": "waste,share,tonnes\noil,0.5,5\ntar,,\n"}, []string{"thresholds.csv:2", "thresholds.csv:3", "either share or tonnes"}},
		"unknown zone": {
			tables{"zones": "zone,region\neast,B\n", "permits": "permit,zone,tonnes\ncap,eats,1\n"}, []string{"permits.csv:2", `mean "east"`}},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			err := modeltest.BuildError(t, hazwaste.Kind(), modeltest.Folder(t, valley.With(c.changes)))
			modeltest.ExpectInputError(t, err, c.want...)
		})
	}
}

func TestLikelyMistakesAreWarnings(t *testing.T) {
	cases := []struct {
		changes   tables
		set, want string
	}{
		{nil, "tax[tar]=5", `"tar" is not recyclable`},
		{nil, "reward=5", "without the table thresholds"},
		{nil, "excess_tax[oil]=5", "without the table thresholds"},
		{nil, "margin=0.1", "unless pricing is cost_plus"},
		{nil, "pricing=average_cost offsite_price=5", "on top"},
		{tables{"treatments": "facility,waste,unit_cost\nstill,tar,1\n"}, "", "this row has no effect"},
		{more("facilities", "pit,disposal,10,100,3,\n"), "", `no facility of the kind "disposal"`},
	}
	for _, c := range cases {
		modeltest.ExpectWarning(t, build(t, c.changes, c.set), c.want)
	}
	if warnings := build(t, everything, "tax=5 reward=1").Warnings; len(warnings) > 0 {
		t.Errorf("sound tables gave %q", warnings)
	}
}
