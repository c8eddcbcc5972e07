package hazwaste_test

import (
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models"
)

var (
	// Up to 10 t of tar can be avoided at 5 a tonne, and 20 t more at 25.
	steps     = tables{"reductions": "waste,step,share,unit_cost\ntar,easy,0.2,5\ntar,hard,0.4,25\n"}
	cleaner   = tables{"technologies": "technology,switch_cost,oil,tar\nclean,300,0.5,1.2\n"}
	threshold = tables{"thresholds": "waste,tonnes\noil,50\n"}
	permit    = steps.With(tables{"permits": "permit,tonnes\ncap,130\n"})
	bend      = tables{"damages": "step,above,extra_damage\nsmog,100,7\n"}
	pits      = more("facilities", "small_pit,disposal,10,100,3,\nbig_pit,disposal,100,250,1,\n").
			With(more("plans", "burn,B,big_pit,1\nboth,B,big_pit,1\n"))

	everything = valley.With(cleaner).With(threshold).With(permit).With(bend).With(pits)
)

func TestSourceReductionAndFee(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		{"a step cheaper than transport", steps, "", values{"firm_cost": 10*5 + 1400, "generated": 140, "reduce[A,all,tar,easy]": 10}},
		{"the fee brings the next step", steps, "fee=20", values{
			"firm_cost": 10*5 + 20*25 + 120*30, "authority_net": 120*(20-40) - 2000, "social_cost": 550 + 2000 + 120*55,
		}},
		{"a fee on another waste does not", steps, "fee[oil]=20", values{"firm_cost": 1450 + 2000}},
		{"recycling does not escape the fee", nil, "incineration_price=30 fee=1", values{"firm_cost": 5600 + 150}},
		{"a recyclable waste", tables{"reductions": "waste,step,share,unit_cost\noil,all,1,5\n"}, "", values{"firm_cost": 1000, "incinerated": 50}},
		{"a step for one size of firm", steps.With(tables{"firms": "firm,share\nsmall,0.3\nlarge,0.7\n"}), "reductions[tar,easy].firm=large", values{"generated": 143}},
	})
}

func TestCleanerTechnology(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		{"a switch that pays", cleaner, "", values{"switch[A,all,clean]": 1, "generated": 110, "firm_cost": 300 + 1100}},
		{"one that does not", cleaner, "technologies[clean].switch_cost=500", values{"switch[A,all,clean]": 0, "firm_cost": 1500}},
		{"one technology at most", tables{"technologies": cleaner["technologies"] + "tidy,50,,0.2\n"}, "",
			values{"switch[A,all,clean]": 0, "firm_cost": 50 + 1100}},
		{"steps are shares of what it makes", cleaner.With(steps), "", values{"reduce[A,all,tar,easy]": 12, "firm_cost": 1400 - 12*5}},
		{"one for large firms", cleaner.With(tables{"firms": "firm,share\nsmall,0.5\nlarge,0.5\n"}),
			"technologies[clean].firm=large technologies[clean].switch_cost=1", values{"generated": 130}},
		{"trading tar for oil needs a third still", tables{"technologies": "technology,switch_cost,oil,tar\nswap,0,1.8,0\n"},
			"incineration_price=190 fee[tar]=50", values{"install[A,all,still]": 3, "firm_cost": 1800 + 180*40}},
	})
}

// A tonne through the still costs the firm 11 more than burning it, and burns 0.9 t less.
func TestRewardAndTaxAroundAThreshold(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		{"paying the tax", threshold, "excess_tax=20", values{"firm_cost": 1500 + 50*20, "authority_net": -8000 + 1000, "social_cost": 10250}},
		{"stopping at the threshold", threshold, "excess_tax=30", values{"firm_cost": 2100 + 11*50/0.9, "incinerated": 100}},
		{"going on for the reward", threshold, "excess_tax=30 reward=15", values{"firm_cost": 2100 + 11*60 - 4*15}},
		{"a reward above the tax, out of reach", threshold, "reward=40", values{"firm_cost": 1500}},
		{"a reward above the tax, taken", threshold, "reward[oil]=60", values{"firm_cost": 1500 + 1200 + 1100 - 40*60}},
		{"off-site residue counts", threshold, "plan=both excess_tax=1", values{"firm_cost": 1200 + (76 - 50)}},
		{"a threshold above all the waste", threshold, "reward=1 thresholds[oil].tonnes=300", values{"firm_cost": 1500 - 200}},
		{"the most specific row wins", tables{"thresholds": "waste,region,firm,share,tonnes\noil,,,,10\noil,,all,,20\noil,A,,0.8,\ntar,,all,,45\n"},
			"excess_tax=2", values{"firm_cost": 1500 + 2*(20+5)}},
	})
}

func TestThresholdsAreLinearUnlessTheRewardIsLarger(t *testing.T) {
	for set, want := range map[string]bool{
		"excess_tax=5 reward=5": false, "excess_tax=5 reward=6": true, "excess_tax=5 binary_thresholds=yes": true,
	} {
		got := slices.ContainsFunc(build(t, threshold, set).Variables, func(v models.Variable) bool {
			return v.Name == "exceeds_threshold[A,all,oil]" && v.Integer
		})
		if got != want {
			t.Errorf("%s: a binary is %t, want %t", set, got, want)
		}
	}
}

func TestBinaryThresholdsHoldUnderAnyObjective(t *testing.T) {
	p := build(t, threshold, "excess_tax=30 reward=15 binary_thresholds=yes")
	modeltest.Solve(t, p, "authority_net", true).Expect(t, values{"authority_net": -40*15 - 2000 - 60*40})
}

func TestPermits(t *testing.T) {
	// B makes tar too, beside the kiln, so it avoids none unless it must.
	twoRegions := permit.With(tables{"generation": "waste,A,B\noil,100,\ntar,50,50\n", "zones": "zone,region\neast,B\n"})
	expectOptima(t, "firm_cost", []worked{
		{"the cap forces the dear step", permit, "", values{"generated": 130, "firm_cost": 10*5 + 10*25 + 1300}},
		{"the cheapest firms reduce", twoRegions, "permits[cap].tonnes=175", values{
			"reduce[B,all,tar,easy]": 10, "reduce[A,all,tar,hard]": 5, "firm_cost": 1450 + 10*5 + 5*15,
		}},
		{"a zone", twoRegions, "permits[cap].zone=east permits[cap].tonnes=35", values{"firm_cost": 1450 + 10*5 + 5*25}},
		{"a region is a zone", twoRegions, "permits[cap].zone=B permits[cap].tonnes=45", values{"firm_cost": 1450 + 5*5}},
		{"on burning one waste", permit, "permits[cap].covers=incineration permits[cap].waste=oil permits[cap].tonnes=55",
			values{"recycled_onsite": 50, "firm_cost": 1450 + 600 + 50*11}},
	})
}

func TestAPermitsPriceIsThatOfItsLimit(t *testing.T) {
	p := build(t, permit, "")
	price := p.Measures[slices.IndexFunc(p.Measures, func(m models.Measure) bool { return m.Name == "permit_price[cap]" })]
	p.Rows[slices.IndexFunc(p.Rows, func(r models.Row) bool { return r.Name == price.PriceOf })].Upper++
	// One more permit saves the dear step, and adds the transport of a tonne.
	modeltest.Solve(t, p, "firm_cost", false).Expect(t, values{"firm_cost": 1600 - (25 - 10)})
}

func TestDisposalOfAsh(t *testing.T) {
	onlyInB := pits.With(tables{"sites": "region,facility\nB,small_pit\nB,big_pit\n"})
	expectOptima(t, "social_cost", []worked{
		{"the cheapest size that fits", pits, "plan=none", values{"build[A,small_pit]": 1, "ash": 7.8, "social_cost": leastSocialCost + 100 + 7.8*3}},
		{"at a permitted place", onlyInB, "plan=none", values{"build[B,small_pit]": 1, "social_cost": leastSocialCost + 100 + 7.8*13}},
		{"one waste leaves more", pits.With(tables{"treatments": "facility,waste,residue\nkiln,tar,0.5\n"}), "plan=none",
			values{"build[A,big_pit]": 1, "social_cost": leastSocialCost + 250 + 25 + 2.8}},
	})
	expectOptima(t, "firm_cost", []worked{
		{"the authority pays", pits, "", values{"firm_cost": 1500, "ash": 15, "authority_net": -8000 - 250 - 15}},
	})
}

// At full capacity a tonne costs 2,000 ÷ 200 + 40 = 50 in the kiln, and 20 in the refinery.
func TestCostBasedPrices(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		{"average cost", nil, "pricing=average_cost", values{"firm_cost": 1200 + 100*26 + 50*60, "authority_net": 60*10 - 2000}},
		{"cost plus", nil, "pricing=cost_plus margin=0.2", values{"firm_cost": 1200 + 100*27 + 50*70}},
		{"off site too", nil, "pricing=average_cost plan=both", values{"firm_cost": 30*20 + 600 + 60*26 + 60*60}},
		{"given prices come on top", nil, "pricing=average_cost incineration_price=10", values{"firm_cost": 1200 + 100*27 + 50*70}},
		{"a full plant breaks even", tables{"treatments": "facility,waste,unit_cost\nkiln,tar,100\n"},
			"pricing=average_cost facilities[kiln].capacity=150 facilities[still].capacity=0", values{"authority_net": 0}},
	})
}

func TestConvexDamage(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		{"above the bend", bend, "", values{"damage_cost": 750 + 50*7, "social_cost": 10250 + 50*7, "firm_cost": 1500}},
		{"below it", bend, "incineration_price=30", values{"damage_cost": 60 * 5}},
		{"steps add up", tables{"damages": bend["damages"] + "worse,140,3\n"}, "", values{"damage_cost": 1100 + 10*3}},
		{"where it is burned, not made", bend, "damages[smog].zone=A", values{"damage_cost": 750}},
	})
	expectOptima(t, "social_cost", []worked{
		{"the planner builds a fourth refinery", bend, "plan=none damages[smog].above=72 damages[smog].extra_damage=10",
			values{"build[A,refinery]": 4, "social_cost": 2000 + 1200 + 1000 + 70*45}},
	})
	// A pessimistic tie-break maximises the damage, and must find none that is not there.
	modeltest.Solve(t, build(t, bend, ""), "damage_cost", true).Expect(t, values{"damage_cost": 1100})
}
