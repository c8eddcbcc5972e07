package wio_test

import (
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models/wio"
)

const exampleTables = "../../examples/wio/tables"

func TestExampleShowsThePapersPattern(t *testing.T) {
	const co2, landfill = "ratio[co2]", "ratio[landfill_volume]"
	treatment := modeltest.Build(t, wio.Kind(), exampleTables, "options=treatment")
	recycling := modeltest.Build(t, wio.Kind(), exampleTables, "options=treatment+recycling")
	c1, l1 := minimize(t, treatment, "co2"), minimize(t, treatment, "landfill_volume")
	c2, l2 := minimize(t, recycling, "co2"), minimize(t, recycling, "landfill_volume")

	increasing := func(what string, ratios ...float64) {
		t.Helper()
		for i := 1; i < len(ratios); i++ {
			if ratios[i] < ratios[i-1]+1e-3 {
				t.Errorf("%s: %.4f do not increase", what, ratios)
			}
		}
	}
	increasing("CO2 of C2, C1, L2, L1 and A", c2[co2], c1[co2], l2[co2], l1[co2], 1)
	increasing("landfill of L2, L1, A, C2 and C1", l2[landfill], l1[landfill], 1, c2[landfill], c1[landfill])
	for step := 1.0; step < 10; step++ {
		limit := c1["co2"] + step/10*(l1["co2"]-c1["co2"])
		increasing("the nested frontiers",
			minimize(t, limited(recycling, "co2", limit), "landfill_volume")[landfill],
			minimize(t, limited(treatment, "co2", limit), "landfill_volume")[landfill])
	}

	// Whether each is chosen in C1, L1, C2 and L2.
	for variable, want := range map[string][4]bool{
		"activity[regional_incinerator]":     {true, true, true, true},
		"activity[small_incinerator]":        {false, false, false, false},
		"activity[gasification]":             {false, true, false, true},
		"treated[landfill,other_plastics]":   {true, false, true, false},
		"treated[disassembly,refrigerators]": {true, true, true, true},
		"treated[disassembly,tv_sets]":       {false, true, false, true},
		"activity[blast_furnace]":            {false, false, true, true},
		"activity[scrap_steel]":              {false, false, true, true},
		"activity[cullet_glass]":             {false, false, true, true},
	} {
		if got := [4]bool{c1[variable] > 1, l1[variable] > 1, c2[variable] > 1, l2[variable] > 1}; got != want {
			t.Errorf("%s is chosen in C1, L1, C2, L2: %v, want %v", variable, got, want)
		}
	}
}
