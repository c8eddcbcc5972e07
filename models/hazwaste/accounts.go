package hazwaste

import (
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// account is a kind of payment from the firms to the authority.
type account int

const (
	taxes       account = iota // on incineration, on generation, and above a threshold
	userCharges                // for the use of the authority's facilities
	rewards                    // which go the other way, and so are negative
)

// accounts split the transfers and the tonnes as section 5 of the paper does. They are kept only on request.
type accounts struct {
	payments [rewards + 1]models.Expr
	// onsiteIntake is by the name of the facility.
	onsiteIntake map[string]models.Expr
}

// pay has the firms pay a price for each of some tonnes.
func (b *builder) pay(to account, tonnes models.Expr, price float64) {
	b.transfers.AddExpr(tonnes, price)
	if b.accounts != nil {
		b.accounts.payments[to].AddExpr(tonnes, price)
	}
}

// payFor is pay for the tonnes of one variable.
func (b *builder) payFor(to account, variable int, price float64) {
	b.transfers.Add(variable, price)
	if b.accounts != nil {
		b.accounts.payments[to].Add(variable, price)
	}
}

func (b *builder) countIntake(r recycler) {
	if b.accounts != nil {
		intake := b.accounts.onsiteIntake[r.name]
		intake.AddExpr(r.load, 1)
		b.accounts.onsiteIntake[r.name] = intake
	}
}

func (b *builder) addAccounts() {
	p, payments := b.problem, b.accounts.payments
	p.AddMeasure("tax_revenue", money, "what firms pay in tax, fee and excess_tax", b.total(payments[taxes]))
	p.AddMeasure("user_charges", money, "what firms pay for incineration and off-site recycling", b.total(payments[userCharges]))
	if b.in.Table("thresholds").Len() > 0 {
		p.AddMeasure("rewards", money, "what the authority pays firms that stay below their thresholds", b.total(negative(payments[rewards])))
	}
	p.AddMeasure("authority_cost", money, "the set-up and unit costs of the authority's facilities, and its transport", b.total(b.authorityCost))
	for _, f := range b.facilities {
		if f.kind == onsite {
			p.AddMeasure(models.Name("intake", f.name), tonnes, "waste put through all firms' "+f.name, b.total(b.accounts.onsiteIntake[f.name]))
		}
	}
	for _, keys := range b.accountedSites() {
		var intake models.Expr
		for _, plant := range b.plants {
			if slices.Equal(b.keysOf(plant), keys) {
				intake.AddExpr(plant.load, 1)
			}
		}
		p.AddMeasure(models.Name("intake", keys...), tonnes, "what the "+keys[1]+" in "+keys[0]+" receives", b.total(intake))
	}
}

// accountedSites lists the region and facility of every plan's sites, and then of this problem's others.
// So a study that compares plans has the same measures under each.
func (b *builder) accountedSites() (sites [][]string) {
	add := func(keys []string) {
		if !slices.ContainsFunc(sites, func(listed []string) bool { return slices.Equal(listed, keys) }) {
			sites = append(sites, keys)
		}
	}
	plans := b.in.Table("plans")
	for row := range plans.Len() {
		add([]string{plans.Texts("region")[row], plans.Texts("facility")[row]})
	}
	for _, plant := range b.plants {
		add(b.keysOf(plant))
	}
	return sites
}
