// Package hazwaste is the regional hazardous waste model of Amouzegar and Moshirvaziri (section
// 3.1), with the policy instruments of Amouzegar and Jacobsen (1998). Firms of each size in each
// region recycle on site, recycle off site or incinerate; an authority builds the shared
// facilities and sets their prices. It is a mixed-integer program.
//
// Minimising social_cost with no plan is the centralised model. Minimising firm_cost under a plan
// is the firms' answer to the authority. Prices move only the measures' coefficients, unless a
// reward passes its tax.
package hazwaste

import "github.com/ecosweep/ecosweep/models"

// The kinds of facility.
const (
	onsite      = "onsite"
	offsite     = "offsite"
	incinerator = "incinerator"
	disposal    = "disposal"
)

// Kind returns the model `hazwaste`.
func Kind() *models.Kind {
	return &models.Kind{
		Name:     "hazwaste",
		Tables:   append(baseTables(), instrumentTables()...),
		Settings: settings(),
		Build:    build,
	}
}

func settings() []models.Field {
	perWaste := func(name string, domain models.Domain) models.Field {
		return models.Field{Name: name, Domain: domain, Optional: true, Default: "0", Indexed: "wastes"}
	}
	return []models.Field{
		{Name: "plan", Type: models.Text, Optional: true},
		{Name: "compare_central", Type: models.YesNo, Optional: true},
		{Name: "accounts", Type: models.YesNo, Optional: true},
		amount("transport_rate", "0"),
		amount("damage", "0"),
		perWaste("incineration_price", models.AnyNumber),
		perWaste("offsite_price", models.AnyNumber),
		perWaste("tax", models.AnyNumber),
		perWaste("fee", models.AnyNumber),
		perWaste("reward", models.NonNegative),
		perWaste("excess_tax", models.NonNegative),
		{Name: "binary_thresholds", Type: models.YesNo, Optional: true},
		choice("pricing", givenPrices, averageCost, costPlus),
		amount("margin", "0"),
	}
}

func baseTables() []models.TableSpec {
	return []models.TableSpec{
		{
			Name: "wastes", Key: []string{"waste"},
			Columns: []models.Field{name("waste", ""), optionalName("name", ""), {Name: "recyclable", Type: models.YesNo}},
		},
		{
			Name: "distances", Key: []string{"region"},
			Columns: []models.Field{name("region", "")},
			Wide:    &models.Field{Domain: models.NonNegative, Optional: true, Refers: "distances"},
		},
		{
			Name: "generation", Key: []string{"waste"},
			Columns: []models.Field{name("waste", "wastes")},
			Wide:    &models.Field{Domain: models.NonNegative, Optional: true, Default: "0", Refers: "distances"},
		},
		{
			Name: "firms", Key: []string{"firm"},
			Columns: []models.Field{name("firm", ""), {Name: "share", Domain: models.Fraction}},
		},
		{
			Name: "facilities", Key: []string{"facility"},
			Columns: []models.Field{
				name("facility", ""),
				{Name: "kind", Type: models.Text, OneOf: []string{onsite, offsite, incinerator, disposal}},
				amount("capacity", ""), amount("setup_cost", "0"), unitCost("0"), fraction("residue", "0"),
			},
		},
		{
			Name: "treatments", Optional: true, Key: []string{"facility", "waste"},
			Columns: []models.Field{name("facility", "facilities"), name("waste", "wastes"), unitCost(""), fraction("residue", "")},
		},
		{
			Name: "plans", Optional: true, Key: []string{"plan", "region", "facility"},
			Columns: []models.Field{
				name("plan", ""), name("region", "distances"), name("facility", "facilities"),
				{Name: "count", Domain: models.Count, Optional: true, Default: "1"},
			},
		},
	}
}

func instrumentTables() []models.TableSpec {
	return []models.TableSpec{
		{
			Name: "sites", Optional: true, Key: []string{"region", "facility"},
			Columns: []models.Field{name("region", "distances"), name("facility", "facilities")},
		},
		{
			Name: "reductions", Optional: true, Key: []string{"waste", "step"},
			Columns: []models.Field{
				name("waste", "wastes"), name("step", ""), optionalName("firm", "firms"),
				{Name: "share", Domain: models.Fraction}, {Name: "unit_cost"},
			},
		},
		{
			Name: "technologies", Optional: true, Key: []string{"technology"},
			Columns: []models.Field{name("technology", ""), optionalName("firm", "firms"), {Name: "switch_cost"}},
			Wide:    &models.Field{Domain: models.NonNegative, Optional: true, Default: "1", Refers: "wastes"},
		},
		{
			Name: "thresholds", Optional: true, Key: []string{"waste", "region", "firm"},
			Columns: []models.Field{
				name("waste", "wastes"), optionalName("region", "distances"), optionalName("firm", "firms"),
				fraction("share", ""), amount("tonnes", ""),
			},
		},
		{
			Name: "zones", Optional: true, Key: []string{"zone", "region"},
			Columns: []models.Field{name("zone", ""), name("region", "distances")},
		},
		{
			Name: "permits", Optional: true, Key: []string{"permit"},
			Columns: []models.Field{
				name("permit", ""), optionalName("waste", "wastes"), optionalName("zone", ""),
				choice("covers", coversGeneration, coversIncineration), {Name: "tonnes", Domain: models.NonNegative},
			},
		},
		{
			Name: "damages", Optional: true, Key: []string{"step"},
			Columns: []models.Field{
				name("step", ""), optionalName("zone", ""),
				{Name: "above", Domain: models.NonNegative}, {Name: "extra_damage", Domain: models.NonNegative},
			},
		},
	}
}

func name(column, refers string) models.Field {
	return models.Field{Name: column, Type: models.Text, Refers: refers}
}

func optionalName(column, refers string) models.Field {
	return models.Field{Name: column, Type: models.Text, Refers: refers, Optional: true}
}

// choice is one of some words, by default the first.
func choice(column string, words ...string) models.Field {
	return models.Field{Name: column, Type: models.Text, OneOf: words, Optional: true, Default: words[0]}
}

func amount(column, blank string) models.Field {
	return models.Field{Name: column, Domain: models.NonNegative, Optional: true, Default: blank}
}

func fraction(column, blank string) models.Field {
	return models.Field{Name: column, Domain: models.Fraction, Optional: true, Default: blank}
}

// unitCost may be negative, where what is recovered is worth more than the work.
func unitCost(blank string) models.Field {
	return models.Field{Name: "unit_cost", Optional: true, Default: blank}
}
