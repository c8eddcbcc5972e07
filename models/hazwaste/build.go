package hazwaste

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

var unlimited = math.Inf(1)

// builder writes one problem: an area with some sites, under a policy.
type builder struct {
	*area
	policy
	problem *models.Problem

	plants []*plant
	// toBurn is what each region's firms send to incinerators, by stream.
	toBurn [][]models.Expr
	// mostWaste bounds the waste of the whole area, whatever technology its firms use.
	mostWaste float64
	// permitUse is the use of each permit.
	permitUse []models.Expr

	ledger
	// accounts is nil unless the setting of that name asks for them.
	accounts *accounts
}

func build(in models.Inputs) (*models.Problem, error) {
	a, err := readArea(in)
	if err != nil {
		return nil, err
	}
	var sites []site
	plan, compare := in.Text("plan"), in.Yes("compare_central")
	if plan == "" || plan == noPlan {
		sites = a.candidateSites()
	} else if plan != centralPlan {
		if sites, err = a.plannedSites(plan); err != nil {
			return nil, err
		}
	}
	var central optimum
	if plan == centralPlan || compare {
		if central, err = a.centralOptimum(); err != nil {
			return nil, err
		}
	}
	if plan == centralPlan {
		sites = central.sites
	}

	b := newBuilder(a, sites, a.readPolicy())
	if in.Yes("accounts") {
		b.accounts = &accounts{onsiteIntake: map[string]models.Expr{}}
	}
	problem := b.build()
	if compare {
		b.addCentralGap(central.socialCost)
	}
	if b.accounts != nil {
		b.addAccounts()
	}
	problem.Warnings = a.warnings
	if slices.ContainsFunc(sites, func(s site) bool { return math.IsNaN(s.count) }) {
		problem.FollowerWarnings = []string{in.Errorf("plan", "there is no plan, so the firms decide which of the authority's facilities are built, "+
			"and build them for nothing; set `plan` to a name in plans or to %s, or let the leader choose it", centralPlan).Error()}
	}
	return problem, nil
}

func newBuilder(a *area, sites []site, p policy) *builder {
	b := &builder{
		area: a, policy: p,
		problem:   &models.Problem{Objective: "social_cost"},
		permitUse: make([]models.Expr, len(a.permits)),
	}
	for region := range a.regions {
		b.toBurn = append(b.toBurn, make([]models.Expr, len(a.streams)))
		for w, tonnes := range a.generation[region] {
			b.mostWaste += tonnes * a.largestFactor(every, w)
		}
	}
	for _, s := range sites {
		b.plants = append(b.plants, &plant{site: s, leaves: make([]models.Expr, len(a.streams))})
	}
	return b
}

func (b *builder) build() *models.Problem {
	for _, p := range b.plants {
		b.addPlant(p)
	}
	// A region with no column in `generation` is only a place for facilities.
	for region, name := range b.regions {
		if slices.Contains(b.in.Table("generation").Wide(), name) {
			for size := range b.sizes {
				b.addFirm(region, size)
			}
			b.addHauls(region)
		}
	}
	b.addResidueHauls()
	b.addAshHauls()
	b.addCapacities()
	b.addDamage()
	b.addMeasures()
	if b.regulated {
		b.addPermits()
	}
	return b.problem
}

// addFlow adds a variable in tonnes.
func (b *builder) addFlow(family string, keys ...string) int {
	return b.problem.AddVariable(models.Name(family, keys...), 0, unlimited)
}

// addAtMost adds the row e ≤ limit × variable.
func (b *builder) addAtMost(name string, e models.Expr, limit float64, variable int) {
	e.Terms = append(slices.Clip(e.Terms), models.Term{Var: variable, Coef: -limit})
	b.problem.AddRow(name, -unlimited, e, 0)
}

// split writes e − level as over − under. With a binary, one of the two is 0 whatever is
// optimised; that needs 0 ≤ e ≤ most.
func (b *builder) split(family string, keys []string, e models.Expr, level, most float64, binary bool) (over, under int) {
	over, under = b.addFlow("over_"+family, keys...), b.addFlow("under_"+family, keys...)
	e.Terms = append(slices.Clip(e.Terms), models.Term{Var: over, Coef: -1}, models.Term{Var: under, Coef: 1})
	b.problem.AddRow(models.Name(family, keys...), level, e, level)
	if binary {
		exceeds := b.problem.AddInteger(models.Name("exceeds_"+family, keys...), 0, 1)
		b.addAtMost(models.Name("only_over_"+family, keys...), single(over), max(0, most-level), exceeds)
		short := single(under)
		short.Add(exceeds, level)
		b.problem.AddRow(models.Name("only_under_"+family, keys...), -unlimited, short, level)
	}
	return over, under
}

func single(variable int) models.Expr {
	return models.Expr{Terms: []models.Term{{Var: variable, Coef: 1}}}
}

// unitsFor is the number of facilities of one size that can take so many tonnes.
func unitsFor(tonnes, capacity float64) float64 {
	if tonnes == 0 || capacity == 0 {
		return 0
	}
	return max(1, math.Ceil(tonnes/capacity))
}
