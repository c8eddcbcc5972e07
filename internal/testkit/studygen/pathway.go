package studygen

import (
	"math"

	"github.com/ecosweep/ecosweep/models"
)

// technology turns one fuel into another. One without an input is an import or a renewable source.
type technology struct {
	name, input, output          string
	efficiency, capital, running float64
	co2, available               float64
	life                         int
}

var technologies = []technology{
	{"coal_import", "", "coal", 1, 0, 2.2, 0.09, 1, 1},
	{"gas_import", "", "gas", 1, 0, 6, 0.055, 1, 1},
	{"oil_import", "", "oil", 1, 0, 9, 0.074, 1, 1},
	{"forestry", "", "wood", 1, 20, 7, 0, 1, 15},
	{"coal_plant", "coal", "power", 0.4, 48, 0.6, 0, 0.85, 35},
	{"gas_plant", "gas", "power", 0.56, 26, 0.5, 0, 0.9, 25},
	{"oil_plant", "oil", "power", 0.35, 14, 0.8, 0, 0.9, 20},
	{"wind_farm", "", "power", 1, 52, 0.1, 0, 0.33, 20},
	{"solar_farm", "", "power", 1, 28, 0.05, 0, 0.16, 22},
	{"heat_pump", "power", "heat", 3, 60, 0.2, 0, 1, 15},
	{"gas_boiler", "gas", "heat", 0.9, 9, 0.2, 0, 1, 18},
	{"wood_boiler", "wood", "heat", 0.8, 14, 0.4, 0, 1, 18},
	{"oil_car", "oil", "travel", 0.25, 130, 1, 0, 1, 12},
	{"electric_car", "power", "travel", 0.8, 290, 0.6, 0, 1, 12},
	{"lamp", "power", "light", 1, 4, 0, 0, 1, 8},
}

var fuels = []struct {
	name   string
	demand float64
}{{"coal", 0}, {"gas", 0}, {"oil", 0}, {"wood", 0}, {"power", 14}, {"heat", 30}, {"travel", 7}, {"light", 5}}

const (
	timeSlices   = 6
	discountRate = 0.05
	firstYear    = 2030
)

// Pathway is an energy system's investment over the years, in which equalities define capacities,
// production, emissions and costs, as in OSeMOSYS. Costs and the demand for heat vary. The variable
// co2 trades off against cost. At scale 1 it has one region and 21 years, about 5,300 variables and
// 6,400 rows. A larger scale adds regions that trade power, a smaller one removes years.
func Pathway(scale float64, seed uint64) Study {
	b := newBuilder(seed)
	regions, years := max(1, int(math.Round(scale))), scaled(21, min(1, scale))
	p := pathway{builder: b, years: years, supplied: map[string][]models.Term{}, emitted: make([][]models.Term, years)}
	for region := range regions {
		for _, t := range technologies {
			p.addTechnology(region, t)
		}
		if region > 0 {
			p.addTrade(b.IntN(region), region)
		}
	}
	for region := range regions {
		p.addBalances(region)
	}
	var emitted []models.Term
	for year, terms := range p.emitted {
		annual := b.define(name("annual_co2", firstYear+year), 0, 0, terms...)
		b.row(name("co2_limit", firstYear+year), -inf, round(float64(regions)*(8-0.22*float64(year))), term(1, annual))
		emitted = append(emitted, term(1, annual))
	}
	b.define("co2", 0, 0, emitted...)
	return b.study(
		uniform("coal_capex", "cost[investment(*,coal_plant,*]", 0.7, 2), uniform("gas", "cost[running_cost(*,gas_import,*]", 0.6, 1.8),
		uniform("heat", "rhs[balance(*,heat,*]", 0.8, 1.3), uniform("oil", "cost[running_cost(*,oil_import,*]", 0.6, 1.8))
}

type pathway struct {
	*builder
	years    int
	supplied map[string][]models.Term // by the name of the balance
	emitted  [][]models.Term          // by year
}

func (p *pathway) supply(region int, fuel string, year, slice int, t models.Term) {
	balance := name("balance", region, fuel, firstYear+year, slice)
	p.supplied[balance] = append(p.supplied[balance], t)
}

func (p *pathway) addTechnology(region int, t technology) {
	capital, running := t.capital*between(p.Rand, 0.85, 1.15), t.running*between(p.Rand, 0.85, 1.15)
	existing := between(p.Rand, 0, 6)
	var available [timeSlices]float64
	for slice := range available {
		available[slice] = t.available
		if t.available < 0.5 {
			available[slice] = round(t.available * between(p.Rand, 0.2, 1.8))
		}
	}
	var built []models.Term
	for year := range p.years {
		at := keys(region, t.name, firstYear+year)
		discount := round(math.Pow(1+discountRate, -float64(year)))
		added := p.variable(name("new_capacity", at), 0, inf, 0)
		built = append(built, term(1, added))
		capacity := p.define(name("capacity", at), 0, round(existing*max(0, 1-float64(year)/float64(t.life))), built[max(0, len(built)-t.life):]...)
		if t.name == "forestry" {
			p.row(name("capacity_limit", at), -inf, 12, term(1, capacity))
		}
		var activities []models.Term
		for slice := range timeSlices {
			activity := p.variable(name("activity", at, slice), 0, inf, 0)
			p.row(name("within_capacity", at, slice), -inf, 0, term(1, activity), term(-available[slice], capacity))
			p.supply(region, t.output, year, slice, term(1, p.define(name("production", at, slice), 0, 0, term(1.0/timeSlices, activity))))
			if t.input != "" {
				p.supply(region, t.input, year, slice, term(-round(1/t.efficiency/timeSlices), activity))
			}
			activities = append(activities, term(1.0/timeSlices, activity))
		}
		annual := p.define(name("annual_activity", at), 0, 0, activities...)
		p.row(name("maintenance", at), -inf, 0, term(1, annual), term(-0.92, capacity))
		p.define(name("running_cost", at), discount, 0, term(round(running*(1+0.01*float64(year))), annual), term(round(0.02*capital), capacity))
		if t.capital > 0 {
			// What outlives the last year is not charged.
			used := min(1, float64(p.years-year)/float64(t.life))
			p.define(name("investment", at), discount, 0, term(round(capital*used), added))
		}
		if t.co2 > 0 {
			p.emitted[year] = append(p.emitted[year], term(t.co2, annual))
		}
	}
}

func (p *pathway) addTrade(from, to int) {
	for year := range p.years {
		for slice := range timeSlices {
			trade := p.variable(name("trade", from, to, firstYear+year, slice), -1, 1, 0)
			p.supply(from, "power", year, slice, term(-1, trade))
			p.supply(to, "power", year, slice, term(1, trade))
		}
	}
}

func (p *pathway) addBalances(region int) {
	for _, fuel := range fuels {
		for slice := range timeSlices {
			share := between(p.Rand, 0.5, 1.5) / timeSlices
			for year := range p.years {
				balance := name("balance", region, fuel.name, firstYear+year, slice)
				p.row(balance, round(fuel.demand*share*(1+0.02*float64(year))), inf, p.supplied[balance]...)
			}
		}
	}
}
