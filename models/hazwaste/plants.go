package hazwaste

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// plant is a site in a problem.
type plant struct {
	site
	built  int           // variable: the number of facilities
	load   models.Expr   // tonnes received
	leaves []models.Expr // tonnes of residue or ash, by stream
}

func (b *builder) keysOf(p *plant) []string { return []string{b.regions[p.region], p.name} }

// addPlant adds the number built. Under a plan it is fixed, so that results still show it.
func (b *builder) addPlant(p *plant) {
	name := models.Name("build", b.keysOf(p)...)
	switch {
	case !math.IsNaN(p.count):
		p.built = b.problem.AddVariable(name, p.count, p.count)
	case p.kind == offsite:
		p.built = b.problem.AddInteger(name, 0, unitsFor(b.mostWaste, p.capacity))
	default:
		p.built = b.problem.AddInteger(name, 0, 1)
	}
	b.authorityCost.Add(p.built, p.setupCost)
}

// deliver has a plant treat the flow x of a waste, at the authority's cost.
func (b *builder) deliver(p *plant, x, waste int) {
	p.load.Add(x, 1)
	p.leaves[b.streamOf[waste]].Add(x, p.residue[waste])
	b.authorityCost.Add(x, p.unitCost[waste])
}

// shipment is the flow of one stream to one plant.
type shipment struct {
	to       *plant
	variable int
	waste    int // stands for the stream
}

// ship sends the tonnes of each stream from an origin to the plants of one kind.
func (b *builder) ship(family string, origin []string, tonnes []models.Expr, kind string) []shipment {
	var shipments []shipment
	for s, stream := range b.streams {
		var balance models.Expr
		for _, p := range b.plants {
			if p.kind == kind {
				x := b.addFlow(family, slices.Concat(origin, b.keysOf(p), stream.label)...)
				balance.Add(x, 1)
				b.deliver(p, x, stream.waste)
				shipments = append(shipments, shipment{to: p, variable: x, waste: stream.waste})
			}
		}
		balance.AddExpr(tonnes[s], -1)
		b.problem.AddRow(models.Name(family+"_all", slices.Concat(origin, stream.label)...), 0, balance, 0)
	}
	return shipments
}

// addHauls takes a region's waste and on-site residue to the incinerators, at the firms' cost.
// Transport costs the same for every firm, so the region ships as one.
func (b *builder) addHauls(region int) {
	for _, s := range b.ship("haul", b.regions[region:region+1], b.toBurn[region], incinerator) {
		b.firmCost.Add(s.variable, b.transport[region][s.to.region])
		b.payFor(userCharges, s.variable, b.costCharge(s.to.facility, s.waste))
	}
}

// addResidueHauls takes the off-site recyclers' residue to the incinerators (equation 4).
func (b *builder) addResidueHauls() { b.forward("haul_residue", offsite, incinerator) }

// addAshHauls takes the incinerators' residue to disposal sites, if the tables have any.
func (b *builder) addAshHauls() {
	if b.has(disposal) {
		b.forward("haul_ash", incinerator, disposal)
	}
}

// forward ships what the plants of one kind leave to those of another, at the authority's cost.
func (b *builder) forward(family, from, to string) {
	for _, p := range b.plants {
		if p.kind == from {
			for _, s := range b.ship(family, b.keysOf(p), p.leaves, to) {
				b.authorityCost.Add(s.variable, b.transport[p.region][s.to.region])
			}
		}
	}
}

// addCapacities adds equations 2 and 3. No plant can receive more than all the waste there is,
// which gives one of unlimited capacity a finite row.
func (b *builder) addCapacities() {
	for _, p := range b.plants {
		capacity := p.capacity
		if math.IsInf(capacity, 1) {
			capacity = b.mostWaste
		}
		b.addAtMost(models.Name("capacity", b.keysOf(p)...), p.load, capacity, p.built)
	}
}

// intake is what the plants of one kind receive in a zone.
func (b *builder) intake(kind string, z zone) models.Expr {
	var tonnes models.Expr
	for _, p := range b.plants {
		if p.kind == kind && z.contains(p.region) {
			tonnes.AddExpr(p.load, 1)
		}
	}
	return tonnes
}
