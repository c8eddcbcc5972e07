package studyfile

import (
	"math"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/design"
)

// samplingKeys change how an entry's values are drawn.
var samplingKeys = []string{"bounds", "weights"}

// sampledValues reads the values of a sampled design's parameter, with their bounds or weights.
func (p *parser) sampledValues(entry *node) design.Values {
	values, bounds, weights := p.anyValues(entry), entry.get("bounds"), entry.get("weights")
	distribution, isDistribution := values.(*design.Distribution)
	listed, isList := values.(design.List)
	switch {
	case values == nil:
	case bounds != nil && !isDistribution:
		p.fail(bounds, "bounds truncate a distribution; listed values need none")
	case weights != nil && !isList:
		p.fail(weights, "weights go with values, one for each")
	case bounds != nil:
		return p.truncated(distribution, bounds)
	case weights != nil:
		return p.weighted(listed, weights)
	}
	return values
}

func (p *parser) truncated(distribution *design.Distribution, n *node) design.Values {
	if n.shape != list || len(n.children) != 2 {
		p.fail(n, "expected [low, high], with null for an open end")
		return nil
	}
	low, hasLow := p.bound(n.children[0], -1)
	high, hasHigh := p.bound(n.children[1], 1)
	if !hasLow || !hasHigh {
		return nil
	}
	truncated, err := distribution.Truncate(low, high)
	if err != nil {
		p.failOn(n, err)
		return nil
	}
	return truncated
}

// bound reads a number, or an open end on that side: null or infinity.
func (p *parser) bound(n *node, side int) (float64, bool) {
	switch {
	case n.shape == null:
		return math.Inf(side), true
	case !notFinite.MatchString(n.text) || strings.Contains(strings.ToLower(n.text), "nan"):
		return p.number(n)
	case n.text[0] == '-':
		return math.Inf(-1), true
	}
	return math.Inf(1), true
}

func (p *parser) weighted(values design.List, n *node) design.Values {
	listed := p.list(n, p.numeric)
	if listed == nil {
		return nil
	}
	weights := make([]float64, len(listed))
	for i, weight := range listed {
		weights[i] = weight.Number
	}
	weighted, err := design.NewWeighted(values, weights)
	if err != nil {
		p.failOn(n, err)
		return nil
	}
	return weighted
}

// refuseSampling fails on the keys that mean nothing where every value is taken once.
func (p *parser) refuseSampling(entry *node) {
	for _, key := range samplingKeys {
		if n := entry.get(key); n != nil {
			p.fail(n, "belongs under vary in a random, lhs, sobol or morris design; here every value is taken once")
		}
	}
}

// addSampling writes the bounds or the weights of values that have them.
func (o *object) addSampling(values design.Values) {
	switch values := values.(type) {
	case *design.Distribution:
		o.addFilled("bounds", array(values.Bounds, boundJSON))
	case *design.Weighted:
		o.add("values", array(values.Listed, valueJSON))
		o.add("weights", array(values.Weights, numberJSON))
	}
}

func boundJSON(bound float64) []byte {
	if math.IsInf(bound, 0) {
		return []byte("null")
	}
	return numberJSON(bound)
}

// policies reads `cross`, whose entries follow those of `vary`.
func (p *parser) policies(n *node, vary []Parameter) []Parameter {
	policies := p.someParameters(n, p.levelsOnly("a policy takes values or range; a distribution goes under vary"))
	for i, policy := range policies {
		policies[i].Policy = true
		if slices.Contains(names(vary), policy.Name.Value) {
			p.failIn(policy.Name.Place, "%q is also an entry of vary; a policy cannot set what the future decides", policy.Name.Value)
		}
	}
	return policies
}
