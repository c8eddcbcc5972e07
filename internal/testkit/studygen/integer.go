package studygen

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ecosweep/ecosweep/models"
)

// Knapsack is the exact frontier of the profits f1, f2, … of a binary knapsack with as many
// capacities as objectives. Weights and profits are uniform from 10 to 100, and each capacity is
// half of its weights.
func Knapsack(items, objectives int, seed uint64) Study {
	b := newBuilder(seed)
	chosen := b.binaries("take", items)
	for k := range objectives {
		weights, total := b.wholeTerms(chosen, 10, 100)
		b.row(name("capacity", k), -inf, math.Floor(total/2), weights...)
	}
	return b.frontier("maximize", chosen, objectives)
}

// SetCover is the exact frontier of the costs f1 and f2 of covering each element with a set. An
// element lies in 2 to 10 sets.
func SetCover(sets, elements int, seed uint64) Study {
	b := newBuilder(seed)
	chosen := b.binaries("take", sets)
	for element := range elements {
		var covering []models.Term
		for _, set := range b.Perm(sets)[:min(sets, 2+b.IntN(9))] {
			covering = append(covering, term(1, chosen[set]))
		}
		b.row(name("cover", element), 1, inf, covering...)
	}
	return b.frontier("minimize", chosen, 2)
}

// MarketSplit is a small MILP that is quick in most scenarios and slow in one of every slowEvery:
// only there may its binaries be chosen, to split four totals in half (Cornuéjols and Dawande).
// Each further binary about doubles the time of a slow scenario.
func MarketSplit(binaries, slowEvery int, seed uint64) Study {
	b := newBuilder(seed)
	chosen := b.binaries("take", binaries)
	for k := range 4 {
		shares, total := b.wholeTerms(chosen, 0, 99)
		over, under := b.variable(name("over", k), 0, inf, 1), b.variable(name("under", k), 0, inf, 1)
		b.row(name("split", k), math.Floor(total/2), math.Floor(total/2), append(shares, term(-1, over), term(1, under))...)
	}
	var taken []models.Term
	for _, j := range chosen {
		taken = append(taken, term(1, j))
	}
	b.row("allowed", -inf, float64(binaries), taken...)
	slow := Parameter{"slow", "rhs[allowed]", func(_ *rand.Rand, scenario int) float64 {
		if scenario%slowEvery == slowEvery/2 {
			return 1
		}
		return 0
	}}
	return b.study(uniform("penalty", "cost[under(*]", 1, 1.1), slow)
}

func (b *builder) binaries(family string, count int) (variables []int) {
	for k := range count {
		variables = append(variables, b.problem.AddInteger(name(family, k), 0, 1))
	}
	return variables
}

func (b *builder) wholeTerms(variables []int, low, high int) (terms []models.Term, total float64) {
	for _, j := range variables {
		coef := float64(low + b.IntN(high-low+1))
		terms, total = append(terms, term(coef, j)), total+coef
	}
	return terms, total
}

func (b *builder) frontier(sense string, variables []int, objectives int) Study {
	var names []string
	for k := range objectives {
		terms, _ := b.wholeTerms(variables, 10, 100)
		names = append(names, fmt.Sprint("f", k+1))
		value := b.define(names[k], 0, 0, terms...)
		if k == 0 {
			b.cost.Add(value, 1)
		}
	}
	s := b.study()
	s.Problem.Maximize, s.Analysis = sense == "maximize", exactFrontier(sense, names)
	return s
}
