package simplex

import (
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/solver/tolerance"
)

// mostPricings bounds the prices that are tried for the linking rows.
const mostPricings = 4

// relaxation is a partitioned model with a search for each block.
type relaxation struct {
	partition
	region, model *lp.Model // as reduced, and with the rounded rows and latest costs
	root, fixed   *search   // these solve only LPs: the relaxation, and with the integers fixed
	warm          bool      // fixed has a basis of its own
	searches      []*search

	// The best solution's objective, its Σ|c·x|, and its values if it was found here.
	best, size float64
	x          []float64
}

// pricing is the outcome of one set of prices on the linking rows.
type pricing struct {
	prices      []float64
	optima      []float64 // of each block
	bound, size float64
	x           []float64
}

func newRelaxation(m *lp.Model, parts partition) *relaxation {
	r := &relaxation{partition: parts, region: m.Clone(), model: m, root: newSearch(m), fixed: newSearch(m)}
	for _, b := range parts.blocks {
		r.searches = append(r.searches, newSearch(b.model))
	}
	return r
}

// begin takes the costs of m.
func (r *relaxation) begin(m *lp.Model, limits Limits) {
	r.model.Cost, r.model.Offset, r.best, r.x = m.Cost, m.Offset, math.Inf(1), nil
	for _, s := range []*search{r.root, r.fixed} {
		s.restart()
		s.allow(mostPricings*linearBudget(m), limits.Stop)
	}
	share := limits.Budget(len(m.RowLower)) / int64(len(r.blocks))
	for _, s := range r.searches {
		s.allow(share+linearBudget(s.model), limits.Stop)
	}
}

// bestPricing starts from the relaxation's prices, and goes on with those of the LP that is left when
// the integers are fixed as the blocks would have them.
func (r *relaxation) bestPricing() (best pricing, ok bool) {
	prices := r.linkPrices(r.root)
	for range mostPricings {
		p, solved := r.solveBlocks(prices)
		if !solved {
			break
		}
		if ok && p.bound <= best.bound {
			break
		}
		best, ok = p, true
		if !r.tryIntegers(p.x) || r.best-best.bound <= tolerance.NearTie*r.size {
			break
		}
		if prices = r.linkPrices(r.fixed); slices.Equal(prices, p.prices) {
			break
		}
	}
	return best, ok
}

func (r *relaxation) linkPrices(s *search) []float64 {
	prices := make([]float64, len(r.links))
	for k, i := range r.links {
		price := s.rowPrice(i)
		if price > 0 && !math.IsInf(r.model.RowLower[i], 0) || price < 0 && !math.IsInf(r.model.RowUpper[i], 0) {
			prices[k] = price
		}
	}
	return prices
}

// setCosts charges each block for its use of the linking rows.
func (r *relaxation) setCosts(prices []float64) {
	cost, size := slices.Clone(r.model.Cost), make([]float64, len(r.model.Cost))
	for k, i := range r.links {
		index, value := r.model.Row(i)
		for at, j := range index {
			cost[j] -= prices[k] * value[at]
			size[j] += math.Abs(prices[k] * value[at])
		}
	}
	for _, b := range r.blocks {
		for at, j := range b.variables {
			b.model.Cost[at] = cost[j]
			if math.Abs(cost[j]) <= tolerance.LeafShare*size[j] {
				b.model.Cost[at] = 0
			}
		}
	}
}

func (r *relaxation) solveBlocks(prices []float64) (pricing, bool) {
	p := pricing{prices: prices, bound: r.model.Offset, x: make([]float64, len(r.model.Cost))}
	for k, i := range r.links {
		term := 0.0
		if prices[k] > 0 {
			term = prices[k] * r.model.RowLower[i]
		} else if prices[k] < 0 {
			term = prices[k] * r.model.RowUpper[i]
		}
		p.bound, p.size = p.bound+term, p.size+math.Abs(term)
	}
	r.setCosts(prices)
	for k, s := range r.searches {
		s.restart()
		if !s.run() || s.found.X == nil || s.stop() {
			return pricing{}, false
		}
		p.optima = append(p.optima, s.found.Objective)
		p.bound, p.size = p.bound+s.found.Objective, p.size+s.magnitude(s.found.X)
		for at, j := range r.blocks[k].variables {
			p.x[j] = s.found.X[at]
		}
	}
	return p, true
}

// tryIntegers solves the whole model with the integers of x, and reports whether it has an optimum.
func (r *relaxation) tryIntegers(x []float64) bool {
	s := r.fixed
	if !r.warm {
		s.adopt(r.root.status)
		r.warm = true
	}
	for j, integer := range r.model.Integer {
		if integer {
			s.lower[j], s.upper[j] = x[j], x[j]
		}
	}
	if s.optimize() != optimal {
		return false
	}
	if x = s.solution(); r.model.Objective(x) < r.best {
		r.best, r.size, r.x = r.model.Objective(x), s.magnitude(x), x
	}
	return true
}
