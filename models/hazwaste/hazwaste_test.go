package hazwaste_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/modeltest"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/models/hazwaste"
)

type (
	tables = modeltest.Tables
	values = modeltest.Values
)

// valley is small enough to solve by hand. Region A makes 100 t of oil and 50 t of tar. Under the
// plan `burn` they go to a kiln in B at 10 a tonne, so with no prices the firm pays 1,500 and
// society 1,500 + 2,000 + 150 × (40 + 5) = 10,250.
var valley = tables{
	"wastes":     "waste,recyclable\noil,yes\ntar,no\n",
	"distances":  "region,A,B\nA,0,10\nB,10,0\n",
	"generation": "waste,A\noil,100\ntar,50\n",
	"firms":      "firm,share\nall,1\n",
	"facilities": `facility,kind,capacity,setup_cost,unit_cost,residue
still,onsite,60,600,20,0.1
refinery,offsite,30,300,10,0.2
kiln,incinerator,200,2000,40,0.1
`,
	"plans":    "plan,region,facility,count\nburn,B,kiln,1\nboth,B,kiln,1\nboth,A,refinery,1\n",
	"settings": "name,value\ntransport_rate,1\ndamage,5\nplan,burn\n",
}

// leastSocialCost has the kiln and three refineries in A, which leave 50 + 10 + 18 t to burn.
const leastSocialCost = 2000 + 3*300 + 90*10 + 78*45

// more adds rows to one of the valley's tables.
func more(table, rows string) tables { return tables{table: valley[table] + rows} }

// build makes the valley's problem with other tables and some space-separated overrides.
func build(t *testing.T, changes tables, set string) *models.Problem {
	t.Helper()
	return modeltest.Build(t, hazwaste.Kind(), modeltest.Folder(t, valley.With(changes)), strings.Fields(set)...)
}

// worked is a change to the valley, and its optimum as worked out by hand.
type worked struct {
	name    string
	changes tables
	set     string
	want    values
}

func expectOptima(t *testing.T, objective string, cases []worked) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			p := build(t, c.changes, c.set)
			modeltest.ExpectWellFormed(t, p)
			modeltest.Solve(t, p, objective, false).Expect(t, c.want)
		})
	}
}

func TestFirmsAnswerPrices(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		{"no prices", nil, "", values{
			"firm_cost": 1500, "authority_net": -8000, "social_cost": 10250, "incinerated": 150, "haul[A,B,kiln]": 150, "build[B,kiln]": 1,
		}},
		// A still saves 35 − 23.5 a tonne: enough for a full one, but not for the other 40 t.
		{"one still", nil, "incineration_price=25", values{"firm_cost": 600 + 60*23.5 + 90*35, "install[A,all,still]": 1, "incinerated": 96}},
		{"two stills", nil, "incineration_price=30", values{
			"firm_cost": 1200 + 100*24 + 50*40, "authority_net": 60*(30-40) - 2000, "social_cost": 8500, "recycled_onsite": 100,
		}},
		{"the tax spares what cannot be recycled", nil, "tax=20", values{"firm_cost": 1500 + 100*20, "social_cost": 10250}},
		{"the tax spares residue", nil, "tax=5 tax[oil]=30", values{"firm_cost": 1200 + 100*21 + 500}},
		{"a price for one waste", nil, "incineration_price[tar]=10", values{"firm_cost": 2000}},
		{"the authority hauls off-site residue", nil, "plan=both offsite_price=99 offsite_price[oil]=4", values{
			"firm_cost": 30*4 + 120*10, "recycled_offsite": 30, "incinerated": 126, "authority_net": 120 - 2300 - 30*10 - 6*10 - 126*40,
		}},
		{"a plan's count", nil, "plan=both plans[both,A,refinery].count=2", values{"recycled_offsite": 60}},
		{"residue takes up capacity", nil, "plan=both facilities[kiln].capacity=117", values{"recycled_onsite": 10, "incinerated": 117}},
		{"firms do not share a still", tables{"firms": "firm,share\nsmall,0.3\nlarge,0.7\n"}, "incineration_price=30",
			values{"install[A,small,still]": 0, "install[A,large,still]": 1, "recycled_onsite": 60}},
		{"rounded shares lose no waste", tables{"firms": "firm,share\na,0.333\nb,0.333\nc,0.333\n"}, "", values{"incinerated": 150}},
		{"a treatment's residue", tables{"treatments": "facility,waste,residue\nstill,oil,0.5\n"}, "incineration_price=30", values{"firm_cost": 150 * 40}},
		{"an incinerator's cost for one waste", tables{"treatments": "facility,waste,unit_cost\nkiln,tar,100\n"}, "",
			values{"social_cost": 10250 + 50*60, "haul[A,B,kiln,tar]": 50, "haul[A,B,kiln]": 100}},
		{"distances run from row to column", nil, "distances[A].B=12", values{"firm_cost": 1800}},
		{"a blank distance is the opposite one", tables{"distances": "region,A,B\nA,,\nB,12,\n"}, "", values{"firm_cost": 1800}},
	})
}

func TestCentralisedModel(t *testing.T) {
	expectOptima(t, "social_cost", []worked{
		{"facilities are decisions", nil, "plan=none", values{"social_cost": leastSocialCost, "build[A,kiln]": 1, "build[A,refinery]": 3}},
		{"payments cancel", nil, "plan=none tax=70 fee=9 incineration_price=33 offsite_price=5", values{"social_cost": leastSocialCost}},
		{"one incinerator of a size in a region", nil, "plan=none facilities[kiln].capacity=45", values{"build[A,kiln]": 1, "build[B,kiln]": 1}},
		{"permitted sites", tables{"sites": "region,facility\nB,kiln\n"}, "plan=none", values{"build[B,kiln]": 1, "social_cost": 2000 + 1200 + 1000 + 70*55}},
		{"no limit on capacity", tables{"facilities": strings.Replace(valley["facilities"], "offsite,30", "offsite,", 1)}, "plan=none",
			values{"social_cost": 2000 + 300 + 1000 + 70*45}},
		{"no capacity", nil, "plan=none facilities[refinery].capacity=0 facilities[still].capacity=0", values{"social_cost": 2000 + 150*45}},
	})
}

func TestGapToTheCentralOptimum(t *testing.T) {
	expectOptima(t, "firm_cost", []worked{
		{"under any plan", nil, "compare_central=yes", values{"central_gap": 10250 - leastSocialCost}},
		{"the right facilities stand idle", nil, "plan=central compare_central=yes offsite_price=1",
			values{"build[A,refinery]": 3, "recycled_offsite": 0, "central_gap": 90 * (45 - 19)}},
		{"a tax closes the gap", nil, "plan=central compare_central=yes offsite_price=1 tax=5", values{"central_gap": 0}},
	})
}

func TestCentralPlanWithNoOptimum(t *testing.T) {
	err := modeltest.BuildError(t, hazwaste.Kind(), modeltest.Folder(t, valley), "plan=central", "facilities[kiln].capacity=5")
	if !errors.Is(err, models.ErrInfeasible) {
		t.Errorf("got %v, want infeasible", err)
	}
}

// spy records the problems that a model asks to have solved.
type spy struct {
	models.Inputs
	asked []*models.Problem
}

func (s *spy) Solve(p *models.Problem) ([]float64, error) {
	s.asked = append(s.asked, p)
	return s.Inputs.Solve(p)
}

const allPrices = "incineration_price=7 offsite_price[oil]=3 tax=11 fee=2 excess_tax=9 reward=4 pricing=cost_plus margin=0.1"

func TestEveryPolicySharesOneCentralProblem(t *testing.T) {
	kind, dir := hazwaste.Kind(), modeltest.Folder(t, everything)
	var s spy
	for _, set := range []string{"", allPrices + " reward=50 permits[cap].tonnes=140"} {
		s.Inputs = modeltest.Inputs(t, kind, dir, strings.Fields("plan=central compare_central=yes "+set)...)
		if _, err := kind.Build(&s); err != nil {
			t.Fatal(err)
		}
	}
	if len(s.asked) != 2 || !reflect.DeepEqual(s.asked[0], s.asked[1]) {
		t.Errorf("two builds asked for %d problems, want one each and both equal", len(s.asked))
	}
}

func TestPricesChangeOnlyTheMeasures(t *testing.T) {
	free, priced := build(t, everything, "plan=both"), build(t, everything, "plan=both "+allPrices)
	modeltest.ExpectWellFormed(t, priced)
	if !reflect.DeepEqual(free.Variables, priced.Variables) || !reflect.DeepEqual(free.Rows, priced.Rows) {
		t.Error("prices changed the variables or the rows")
	}
}
