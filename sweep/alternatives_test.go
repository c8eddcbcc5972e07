package sweep_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

// nearOptimal is a toy with a cost, which a constant keeps from zero, and terms f0, f1, ….
type nearOptimal struct {
	*toy
	cost  []float64
	sign  float64
	terms objectives
}

func newNearOptimal(seed uint64) nearOptimal {
	p := smallToy(seed)
	return nearOptimal{p, p.vector(-4, 4), float64(1 - 2*p.IntN(2)), p.objectives(1+p.IntN(4), 1, 1e-3, 1e4)}
}

func (n nearOptimal) study(directions string) string {
	var terms []string
	for k := range n.terms.coefs {
		terms = append(terms, fmt.Sprint("f", k))
	}
	return n.terms.measures() + fmt.Sprintf("analysis: {kind: alternatives, %s: %q, slack: [0, 0.07, 0.3], terms: [%s], directions: %s}\n",
		map[float64]string{1: "minimize", -1: "maximize"}[n.sign], linear(scaled(n.cost, n.sign))+fmt.Sprintf(" %+g", 20.5*n.sign), strings.Join(terms, ", "), directions)
}

// within lists the integer plans, or the vertices, within a slack.
func (n nearOptimal) within(slack float64, integer bool) [][]float64 {
	all := vertices(n.halfSpaces())
	if integer {
		all = n.solutions()
	}
	least, _ := leastThen(all, along(n.cost), along(n.cost))
	limit := least + slack*math.Abs(least+20.5)
	if integer {
		return slices.DeleteFunc(all, func(x []float64) bool { return dot(n.cost, x) > limit+1e-9 })
	}
	return vertices(append(n.halfSpaces(), halfSpace{n.cost, limit}))
}

func (n nearOptimal) weighted(r row) []float64 {
	sum := make([]float64, n.variables)
	for k, coefs := range n.terms.coefs {
		for j, coef := range coefs {
			sum[j] += r.Number(fmt.Sprintf("weight[f%d]", k)) * n.terms.scales[k] * coef
		}
	}
	return sum
}

func TestAlternativesAgainstBruteForce(t *testing.T) {
	seeds(t, 16, func(t *testing.T, seed uint64) {
		n, integer := newNearOptimal(seed), seed%2 == 1
		options := sweep.Options{Audit: 3, Plain: seed%8 >= 6}
		out := sweeptest.Run(t, writeStudy(t, n.lp(int(seed%2)*n.variables, "", ""), n.study("4")), options)
		expectCleanAudit(t, out)
		for _, slack := range []float64{0, 0.07, 0.3} {
			plans := n.within(slack, integer)
			var want []row
			for k, coefs := range n.terms.coefs {
				term := scaled(coefs, n.terms.scales[k])
				low, _ := leastThen(plans, along(term), along(term))
				high, _ := leastThen(plans, along(scaled(term, -1)), along(term))
				want = append(want, row{"term": fmt.Sprint("f", k), "low": low, "high": -high})
			}
			expectRows(t, where(out.Table("ranges"), "slack", slack), want...)
			rows := where(out.Table("results")[1:], "slack", slack)
			want = nil
			for _, r := range rows {
				sum, cost := leastThen(plans, along(n.weighted(r)), along(n.cost))
				want = append(want, row{"status": "optimal", "weighted_sum": sum, "objective": n.sign * (cost + 20.5)})
			}
			expectRows(t, rows, want...)
			if len(rows) != 2*len(n.terms.coefs)+4 {
				t.Errorf("%d rows at a slack of %g", len(rows), slack)
			}
		}
	})
}

// Corners that each are the only best in their own direction, and reach as far in every direction as all plans do, are exactly the corners.
func TestExactAlternativesAreTheCorners(t *testing.T) {
	seeds(t, 24, func(t *testing.T, seed uint64) {
		n := newNearOptimal(seed)
		out := sweeptest.Run(t, writeStudy(t, n.lp(0, "", ""), n.study("exact")), sweep.Options{Audit: 2})
		expectCleanAudit(t, out)
		if !out.Proof.Proven {
			t.Fatal(out.Proof.Reason)
		}
		for _, slack := range []float64{0, 0.07, 0.3} {
			var all, corners [][]float64
			for _, x := range n.within(slack, false) {
				all = append(all, append(n.terms.minimised(x), dot(n.cost, x)))
			}
			rows := where(out.Table("results")[1:], "slack", slack)
			for _, r := range n.terms.unscaled(rows) {
				corners = append(corners, nil)
				for k := range n.terms.coefs {
					corners[len(corners)-1] = append(corners[len(corners)-1], r.Number(fmt.Sprint("f", k)))
				}
			}
			for i, r := range rows {
				var weights []float64
				for k, sign := range n.terms.signs {
					weights = append(weights, sign*n.terms.scales[k]*r.Number(fmt.Sprintf("weight[f%d]", k)))
				}
				if others, _ := leastThen(slices.Delete(slices.Clone(corners), i, i+1), along(weights), along(weights)); others < dot(weights, corners[i])+1e-7 {
					t.Errorf("slack %g: %v is no corner", slack, corners[i])
				}
				_, cost := leastThen(all, along(weights), func(y []float64) float64 { return y[len(weights)] })
				expectRows(t, []row{r}, row{"objective": n.sign * (cost + 20.5)})
			}
			for range 2000 {
				var weights []float64
				for range n.terms.coefs {
					weights = append(weights, n.NormFloat64())
				}
				want, _ := leastThen(all, along(weights), along(weights))
				if got, _ := leastThen(corners, along(weights), along(weights)); math.Abs(got-want) > 1e-6 {
					t.Fatalf("slack %g: the corners reach %v along %v, and the plans %v", slack, got, weights, want)
				}
			}
		}
	})
}

const twoSources = "Minimize\n cost: 10 wind + 11 gas\nSubject To\n demand: wind + gas = 10\n idle: spare >= 1\nEnd"

func TestATermWithNoEndHasANullRange(t *testing.T) {
	out := runStudy(t, twoSources, "analysis: {kind: alternatives, slack: 0.05, terms: [gas, spare]}\nkeep: [duals]")
	expectRows(t, out.Table("ranges"), row{"term": "gas", "low": 0, "at_optimum": 0, "high": 5}, row{"term": "spare", "low": 1, "high": null})
	expectRows(t, out.Table("results"),
		row{"direction": "optimum", "slack": 0, "objective": 100}, row{"direction": "min gas", "objective": 100},
		row{"direction": "max gas", "objective": 105, "gas": 5}, row{"direction": "min spare"}, row{"direction": "max spare", "status": "unbounded"})
	expectRows(t, where(where(out.Table("duals"), "point", 2), "name", "demand"), row{"value": 10})

	out = runStudy(t, twoSources, "analysis: {kind: alternatives, slack: 0.05, terms: [gas, spare], directions: exact}")
	if out.Proof.Proven || !strings.Contains(out.Proof.Reason, "max spare is unbounded") {
		t.Errorf("the proof is %+v", out.Proof)
	}
}

func TestADrawnDirectionsProblemCanBeWritten(t *testing.T) {
	path := writeStudy(t, twoSources, "analysis: {kind: alternatives, slack: 0.05, terms: [gas], directions: 3}")
	for point, r := range sweeptest.Run(t, path, fast).Table("results")[1:] {
		problem, err := sweeptest.Load(t, path, fast).Problem(t.Context(), 0, int64(point+1))
		if err != nil {
			t.Fatal(err)
		}
		x, err := solver.Optimum(t.Context(), problem)
		if err != nil || !same(r["gas"], x[1], 1e-6) {
			t.Errorf("%v has gas at %v, %v", r, x, err)
		}
	}
}

func TestAlternativesThatCannotBeMeant(t *testing.T) {
	for keys, want := range map[string]string{
		"slack: 5%, terms: gas":                                     "such as 0.05 for 5%",
		"slack: [-0.1], terms: gas":                                 "not negative",
		"slack: [0.1, 0.1], terms: gas":                             "listed twice",
		"slack: [], terms: gas":                                     "is empty",
		"slack: 0.1":                                                "list what the plans should differ in",
		"slack: 0.1, terms: gass":                                   `did you mean "gas"`,
		"slack: 0.1, terms: gas, directions: all":                   `"extremes", "exact" or a whole number`,
		"slack: 0.1, terms: ['*', 2 gas, 3 gas], directions: exact": "at most 4 terms",
	} {
		expectRefusal(t, writeStudy(t, twoSources, "analysis: {kind: alternatives, "+keys+"}"), want)
	}
	expectRefusal(t, writeStudy(t, newToy(1).lp(1, "", ""), "analysis: {kind: alternatives, slack: 0.1, terms: x1, directions: exact}"), "needs an LP")
	expectText(t, sweeptest.Load(t, writeStudy(t, twoSources, "analysis: {kind: alternatives, slack: 5, terms: gas}"), fast).Warnings(), "write 0.05")
}
