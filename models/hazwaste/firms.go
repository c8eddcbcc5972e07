package hazwaste

import "github.com/ecosweep/ecosweep/models"

// firm is all the firms of one size in one region, which act as one.
type firm struct {
	region, size int
	keys         []string  // the names of both
	base         []float64 // tonnes of each waste, with today's technology and no reduction
	most         []float64 // tonnes of each waste, with the technology that makes the most of it
	switches     []technologySwitch
	recyclers    []recycler
}

// recycler is a firm's on-site facilities of one size.
type recycler struct {
	*facility
	units int // variable
	load  models.Expr
}

func (f *firm) name(family string, more ...string) string {
	var keys [5]string // keeps the list off the heap
	return models.Name(family, append(append(keys[:0], f.keys...), more...)...)
}

func (b *builder) addFirm(region, size int) {
	f := &firm{region: region, size: size, keys: []string{b.regions[region], b.sizes[size]}}
	recyclable := 0.0
	for w, tonnes := range b.generation[region] {
		f.base = append(f.base, b.shares[size]*tonnes)
		f.most = append(f.most, f.base[w]*b.largestFactor(size, w))
		if b.recyclable[w] {
			recyclable += f.most[w]
		}
	}
	b.addSwitches(f)
	for i := range b.facilities {
		if r := &b.facilities[i]; r.kind == onsite {
			units := b.problem.AddInteger(f.name("install", r.name), 0, unitsFor(recyclable, r.capacity))
			b.firmCost.Add(units, r.setupCost)
			f.recyclers = append(f.recyclers, recycler{facility: r, units: units})
		}
	}
	for w := range b.wastes {
		b.addWaste(f, w)
	}
	// Equation 1, for each size apart. No unit can take more than the firm has.
	for _, r := range f.recyclers {
		b.addAtMost(f.name("onsite_capacity", r.name), r.load, min(r.capacity, recyclable), r.units)
		b.countIntake(r)
	}
}

// addWaste follows one waste of one firm from its source to the gate of the shared facilities.
func (b *builder) addWaste(f *firm, w int) {
	generated := b.addGeneration(f, w)
	b.generated.AddExpr(generated, 1)
	b.pay(taxes, generated, b.fee[w])

	shipped, burned := generated, generated
	if b.recyclable[w] {
		shipped, burned = b.addTreatments(f, w, generated)
	}
	b.toBurn[f.region][b.streamOf[w]].AddExpr(shipped, 1)
	b.pay(userCharges, shipped, b.incinerationPrice[w])
	if b.regulated {
		b.addThreshold(f, w, burned)
		b.usePermits(f.region, w, generated, burned)
	}
}

// addTreatments shares a recyclable waste among its three fates (equation 6). It returns what the
// firm ships to incinerators (5), and all that is burned of it, off-site residue included.
func (b *builder) addTreatments(f *firm, w int, generated models.Expr) (shipped, burned models.Expr) {
	waste := b.wastes[w]
	direct := b.problem.AddVariable(f.name("incinerate", waste), 0, unlimited)
	b.payFor(taxes, direct, b.tax[w])
	balance, shipped := single(direct), single(direct)

	for i := range f.recyclers {
		r := &f.recyclers[i]
		x := b.problem.AddVariable(f.name("onsite", waste, r.name), 0, unlimited)
		balance.Add(x, 1)
		shipped.Add(x, r.residue[w])
		r.load.Add(x, 1)
		b.recycledOnsite.Add(x, 1)
		b.firmCost.Add(x, r.unitCost[w])
		// Implied by the capacity row when the units are whole, but it keeps the relaxation from
		// buying a sliver of a unit for a small waste, and so more than halves the solving time.
		b.addAtMost(f.name("onsite_needs_unit", waste, r.name), single(x), min(r.capacity, f.most[w]), r.units)
	}

	burned.AddExpr(shipped, 1)
	for _, p := range b.plants {
		if p.kind == offsite {
			x := b.problem.AddVariable(f.name("offsite", waste, b.regions[p.region], p.name), 0, unlimited)
			balance.Add(x, 1)
			burned.Add(x, p.residue[w])
			b.deliver(p, x, w)
			b.firmCost.Add(x, b.transport[f.region][p.region])
			b.payFor(userCharges, x, b.offsitePrice[w]+b.costCharge(p.facility, w))
		}
	}

	balance.AddExpr(generated, -1)
	b.problem.AddRow(f.name("balance", waste), 0, balance, 0)
	return shipped, burned
}
