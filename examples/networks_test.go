package examples_test

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

// These optima of the example tables come from models written independently of ours.
const (
	regionLeastTotalCost         = 121375973.27
	regionLeastEconomicCost      = 65081712.90
	regionLeastEnvironmentalCost = 39275426.43
	bayAreaLeastSocialCost       = 64479328.56
)

type cells = map[string]float64

func tableOf(t *testing.T, study, table string) []sweeptest.Row {
	t.Helper()
	return sweeptest.Run(t, study, sweep.Options{}).Table(table)
}

// wantRowWith fails the test unless some row has these cells, to a relative 1e-6.
func wantRowWith(t *testing.T, rows []sweeptest.Row, want cells) {
	t.Helper()
	matches := func(row sweeptest.Row) bool {
		return !slices.ContainsFunc(slices.Collect(maps.Keys(want)), func(column string) bool {
			return !testenv.Near(row.Number(column), want[column], 1e-6)
		})
	}
	if !slices.ContainsFunc(rows, matches) {
		t.Errorf("no row has %v in %v", want, rows)
	}
}

func TestRegionPoliciesAndFrontier(t *testing.T) {
	wantRowWith(t, tableOf(t, "iswm/study.yaml", "results"),
		cells{"min_processed": 0.25, "paper_at_home": 0.1, "plastic_recovery": 0.4, "total_cost": regionLeastTotalCost})
	wantRowWith(t, tableOf(t, "iswm/costs.yaml", "results"), cells{"landfill_cost": 1, "incinerator_cost": 1, "total_cost": regionLeastTotalCost})

	frontier := tableOf(t, "iswm/frontier.yaml", "frontier")
	wantRowWith(t, frontier[:1], cells{"economic_cost": regionLeastEconomicCost})
	wantRowWith(t, frontier[len(frontier)-1:], cells{"environmental_cost": regionLeastEnvironmentalCost})
}

// At today's costs the second incinerator and two of the expansions stand idle.
func TestRegionDropsTheProjectsThatItDoesNotUse(t *testing.T) {
	const discount = 1.03 / 1.08
	saved := 1600000*discount*discount + (130000+160000)*math.Pow(discount, 5)
	wantRowWith(t, tableOf(t, "iswm/projects.yaml", "results"), cells{"landfill_cost": 1, "total_cost": regionLeastTotalCost - saved})
}

func TestBayAreaPrices(t *testing.T) {
	wantRowWith(t, tableOf(t, "hazwaste/study.yaml", "best"),
		cells{"offsite_price": 245.8, "tax": 0, "firm_cost": 53617268.37, "social_cost": 68595554.49})
}

func TestBayAreaFurtherStudies(t *testing.T) {
	testenv.Long(t)
	wantRowWith(t, tableOf(t, "hazwaste/plans.yaml", "best"), cells{"offsite_price": 245.8, "tax": 0, "social_cost": 67917465.25})
	wantRowWith(t, tableOf(t, "hazwaste/onsite.yaml", "results"), cells{"incineration_price": 220.92, "tax": 105, "firm_cost": 57839445.83})

	best := tableOf(t, "hazwaste/gap.yaml", "best")
	if gap := best[0].Number("central_gap"); gap <= 0 || gap > 0.003*bayAreaLeastSocialCost {
		t.Errorf("prices come within %g of the central optimum, want a little above it", gap)
	}
	wantRowWith(t, best[:1], cells{"social_cost": bayAreaLeastSocialCost + best[0].Number("central_gap")})
}

func TestATaxClosesTheGapAndAFeeAloneDoesNot(t *testing.T) {
	results := tableOf(t, "hazwaste-instruments/study.yaml", "results")
	wantRowWith(t, results, cells{"fee": 0, "tax": 120, "central_gap": 0})
	for _, row := range results {
		if gap := row.Number("central_gap"); gap < -1e-6 || row.Number("tax") == 0 && gap < 1e6 {
			t.Errorf("the gap is %g in %v", gap, row)
		}
	}
}

func TestOtherInstruments(t *testing.T) {
	wantRowWith(t, tableOf(t, "hazwaste-instruments/thresholds.yaml", "best"), cells{"reward": 100, "excess_tax": 100, "central_gap": 0})

	// The large kiln's average cost is 1,400,000 ÷ 40,000 + 210. The last permit saves the Valley's
	// firms a process change at 420, and has them pay that kiln instead.
	const kilnCharge = 245
	permits := tableOf(t, "hazwaste-instruments/permits.yaml", "results")
	wantRowWith(t, permits, cells{"to_generate": 28000, "to_burn": 40000, "generated": 28000, "permit_price[all_waste]": 420 - kilnCharge})
	wantRowWith(t, permits, cells{"to_generate": 40000, "to_burn": 40000, "permit_price[all_waste]": 0, "permit_price[lowland_burning]": 0})

	wantRowWith(t, tableOf(t, "hazwaste-instruments/pricing.yaml", "best"), cells{"margin": 0.6})
}

// The inputs act almost additively on the cost, and two of them explain most of its variance.
func TestSobolIndicesOfTheRegion(t *testing.T) {
	first, sum := map[any]float64{}, 0.0
	for _, row := range tableOf(t, "uncertainty/study.yaml", "sensitivity") {
		if row["measure"] == "total_cost" && row["index"] == "S1" {
			first[row["parameter"]] = row.Number("value")
			sum += row.Number("value")
		}
	}
	if len(first) != 5 || math.Abs(sum-1) > 0.05 || first["waste"]+first["landfill_cost"] < 0.7 {
		t.Errorf("the first-order indices are %v", first)
	}
}

func TestAMiddlingLevyHasTheLeastRegret(t *testing.T) {
	regret := tableOf(t, "uncertainty/levy.yaml", "regret")
	safest := slices.MinFunc(regret, func(a, b sweeptest.Row) int { return cmp.Compare(a.Number("worst_regret"), b.Number("worst_regret")) })
	if safest.Number("levy") != 30 {
		t.Errorf("the safest choice is %v", safest)
	}
}

func TestFrontierBandsFallAsTheLimitLoosens(t *testing.T) {
	bands := tableOf(t, "uncertainty/frontier.yaml", "frontier_bands")
	tightest, loosest := bands[0], bands[len(bands)-1]
	for _, quantile := range []string{"q05", "q50", "q95"} {
		if !(tightest.Number(quantile) > loosest.Number(quantile)) {
			t.Errorf("%s runs from %v to %v", quantile, tightest, loosest)
		}
	}
}
