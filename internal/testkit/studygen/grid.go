package studygen

import (
	"cmp"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/models"
)

// Grid is the dispatch of a meshed power grid under Kirchhoff's laws (DC power flow), in hours that
// only storage links. Bounds are rows; fuel costs, wind and load vary. At scale 1 it has 585 buses
// and 4 hours, about 10,000 variables and 24,000 rows. A larger scale adds hours, a smaller one
// removes buses.
func Grid(scale float64, seed uint64) Study {
	b := newBuilder(seed)
	buses, hours := max(8, scaled(585, min(1, scale))), scaled(4, max(1, scale))
	net := newNetwork(b, buses)
	type plant struct {
		fuel           string
		bus            int
		capacity, cost float64
	}
	var plants []plant
	loads := make([]float64, buses)
	for bus := range buses {
		for _, kind := range []struct {
			fuel           string
			every          int
			capacity, cost float64
		}{{"wind", 2, 160, 0}, {"solar", 2, 110, 0}, {"gas", 4, 220, 55}, {"coal", 7, 420, 28}, {"hydro", 8, 60, 3}} {
			if (bus+len(kind.fuel))%kind.every == 0 {
				plants = append(plants, plant{kind.fuel, bus, kind.capacity * between(b.Rand, 0.2, 1.8), round(kind.cost * between(b.Rand, 0.85, 1.15))})
			}
		}
		loads[bus] = between(b.Rand, 10, 170)
		plants = append(plants, plant{"shedding", bus, 400, 1000})
	}

	const busesForEachStore = 15
	stores := make([]store, buses/busesForEachStore)
	for hour := range hours {
		injected := make([][]models.Term, buses)
		daylight := math.Sin(2 * math.Pi * float64(hour+2) / 24)
		for _, p := range plants {
			available := 1.0
			switch p.fuel {
			case "wind":
				available = (0.15 + 0.7*net.north[p.bus]) * between(b.Rand, 0.7, 1.1)
			case "solar":
				available = max(0, daylight) * between(b.Rand, 0.2, 0.5)
			}
			output := b.boundedByRows("generation", keys(hour, p.bus, p.fuel), 0, round(p.capacity*available), p.cost)
			injected[p.bus] = append(injected[p.bus], term(1, output))
		}
		for k := range stores {
			bus := k * busesForEachStore
			pump, release := b.boundedByRows("charge", keys(hour, bus), 0, 120, 0), b.boundedByRows("discharge", keys(hour, bus), 0, 120, 3)
			stores[k].add(b.boundedByRows("level", keys(hour, bus), 0, 720, 0), term(0.92, pump), term(-1.08, release))
			injected[bus] = append(injected[bus], term(1, release), term(-1, pump))
		}
		net.addFlows(b, hour, injected)
		for bus, terms := range injected {
			load := round(loads[bus] * (1 + 0.2*daylight) * between(b.Rand, 0.95, 1.05))
			b.row(name("balance", hour, bus), load, load, terms...)
		}
	}
	for k := range stores {
		stores[k].link(b, keys(k*busesForEachStore))
	}
	return b.study(
		uniform("coal", "cost[generation(*,coal)]", 0.7, 1.6), uniform("gas", "cost[generation(*,gas)]", 0.6, 1.6),
		uniform("load", "rhs[balance(*]", 0.9, 1.1), uniform("wind", "rhs[generation_upper(*,wind)]", 0.6, 1.2))
}

type line struct {
	from, to          int
	reactance, rating float64
}

type network struct {
	east, north []float64
	lines       []line
	at          [][]int // the lines of each bus
	// cycles are a basis of the loops. A term's variable is a line, and its coefficient a signed reactance.
	cycles [][]models.Term
}

// newNetwork joins each bus to the nearest earlier one, and most also to the next nearest.
func newNetwork(b *builder, buses int) *network {
	n := &network{at: make([][]int, buses)}
	var earlier []int
	for bus := range buses {
		n.east, n.north = append(n.east, b.Float64()), append(n.north, b.Float64())
		distance := func(other int) float64 { return math.Hypot(n.east[bus]-n.east[other], n.north[bus]-n.north[other]) }
		slices.SortStableFunc(earlier, func(p, q int) int { return cmp.Compare(distance(p), distance(q)) })
		for k, other := range earlier[:min(2, bus)] {
			// The long lines, which come first, are the backbone.
			l := line{bus, other, round(1 + 100*distance(other)), round((210 + 6000*distance(other)) * between(b.Rand, 0.8, 1.5))}
			if k == 1 {
				if b.Float64() > 0.62 {
					break
				}
				n.cycles = append(n.cycles, append(n.path(other, bus), term(l.reactance, len(n.lines))))
			}
			n.at[bus], n.at[other] = append(n.at[bus], len(n.lines)), append(n.at[other], len(n.lines))
			n.lines = append(n.lines, l)
		}
		earlier = append(earlier, bus)
	}
	return n
}

// path is a route of the fewest lines, in the form of a cycle.
func (n *network) path(from, to int) []models.Term {
	routes := map[int][]models.Term{from: {}}
	for queue := []int{from}; routes[to] == nil; queue = queue[1:] {
		bus := queue[0]
		for _, k := range n.at[bus] {
			next, reactance := n.lines[k].to, n.lines[k].reactance
			if next == bus {
				next, reactance = n.lines[k].from, -reactance
			}
			if routes[next] == nil {
				routes[next], queue = append(slices.Clone(routes[bus]), term(reactance, k)), append(queue, next)
			}
		}
	}
	return routes[to]
}

func (n *network) addFlows(b *builder, hour int, injected [][]models.Term) {
	flows := make([]int, len(n.lines))
	for k, l := range n.lines {
		flows[k] = b.boundedByRows("flow", keys(hour, k), -l.rating, l.rating, 0)
		injected[l.from], injected[l.to] = append(injected[l.from], term(-1, flows[k])), append(injected[l.to], term(1, flows[k]))
	}
	for k, cycle := range n.cycles {
		var drops []models.Term
		for _, t := range cycle {
			drops = append(drops, term(t.Coef, flows[t.Var]))
		}
		b.row(name("voltage_law", hour, k), 0, 0, drops...)
	}
}
