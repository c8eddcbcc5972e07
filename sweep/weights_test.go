package sweep_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

func weightsOn(o objectives, draws string) string {
	return o.measures() + fmt.Sprintf("analysis: {kind: weights, draws: %s, seed: 3, terms: [%s]}", draws, "f0, f1, f2, f3"[:4*len(o.coefs)-2])
}

func TestDrawsFromTheCatalogueAgreeWithThePlainPath(t *testing.T) {
	seeds(t, 16, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2+int(seed%2), 1, 1, 1e-3, 1e3)
		path := writeStudy(t, p.lp(int(seed%8/7)*2, "", ""), weightsOn(o, "300"))
		quick, slow := sweeptest.Run(t, path, fast), sweeptest.Run(t, path, plain)
		expectRows(t, quick.Table("results"), only(slow.Table("results"), "status", "objective")...)
		if quick.SolverCalls > 150 || slow.SolverCalls != 300 {
			t.Errorf("the fast path took %d solves, and the plain one %d", quick.SolverCalls, slow.SolverCalls)
		}
	})
}

func TestExactWeightsAgreeWithBruteForce(t *testing.T) {
	seeds(t, 18, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2+int(seed%3), 1)
		for k := range o.signs {
			o.signs[k] = 1
		}
		out := sweeptest.Run(t, writeStudy(t, p.lp(p.variables, "", ""), weightsOn(o, "exact")), sweep.Options{Audit: 2})
		expectCleanAudit(t, out)
		listed, all := o.unscaled(out.Table("solutions")), o.nondominated(p.solutions())
		sum := func(vector, weights row) (total float64) {
			for name := range vector {
				total += vector.Number(name) * weights.Number("weight["+name+"]")
			}
			return total
		}
		// Each listed solution is the only optimum at its weights, and no weights find a better one than the list has.
		for i, weights := range out.Table("results") {
			for _, other := range all {
				if fmt.Sprint(other) != fmt.Sprint(listed[i]) && sum(other, weights) <= sum(listed[i], weights) {
					t.Fatalf("%v is no worse than %v at %v", other, listed[i], weights)
				}
			}
		}
		for range 500 {
			weights := row{}
			for k := range o.coefs {
				weights[fmt.Sprintf("weight[f%d]", k)] = math.Exp(-6 * p.Float64())
			}
			least := func(vectors []row) float64 {
				least := math.Inf(1)
				for _, vector := range vectors {
					least = min(least, sum(vector, weights))
				}
				return least
			}
			if !same(least(listed), least(all), 1e-9) {
				t.Fatalf("a solution is missing at %v", weights)
			}
		}
	})
}

// With x + 3y ≥ 3, y is chosen unless its weight is three times x's, which has probability 1/6.
const cover = "Minimize\n obj: x\nSubject To\n need: x + 3 y >= 3\nEnd"

func TestSharesHaveIntervalsThatHoldTheTruth(t *testing.T) {
	for _, draws := range []string{"20000", "exact"} {
		out := runStudy(t, cover, "analysis: {kind: weights, draws: "+draws+", terms: [x, y], tradeoff: [{minimize: x}, {minimize: y}]}")
		rare := where(out.Table("solutions"), "x", 3)[0]
		if low, high := rare.Number("share_low"), rare.Number("share_high"); low > 1.0/6 || high < 1.0/6 || high-low > 0.011 {
			t.Errorf("draws: %s gives %v", draws, rare)
		}
		expectRows(t, out.Table("frontier"), row{"x": 0, "y": 1}, row{"x": 3, "y": 0})
		if w := out.Weights[0]; !w.Complete || w.Solutions != 2 || w.UnseenShareHigh != 0 {
			t.Errorf("draws: %s gives %+v", draws, w)
		}
	}
}

func TestUnseenShareIsEstimatedWithoutACatalogue(t *testing.T) {
	out := sweeptest.Run(t, writeStudy(t, cover, "analysis: {kind: weights, draws: 100, terms: [x, y]}"), plain)
	// With no solution drawn just once, the bound is the rule of three.
	if w := out.Weights[0]; w.Complete || w.UnseenShare != 0 || !same(w.UnseenShareHigh, -math.Log(0.05)/100, 1e-9) {
		t.Errorf("got %+v", w)
	}
}

func TestWeightsThatMakeTheSumUnbounded(t *testing.T) {
	lp := "Minimize\n obj: x\nSubject To\n tied: x + y = 0\nBounds\n y free\nEnd"
	drawn := runStudy(t, lp, "analysis: {kind: weights, draws: 200, terms: [x, y]}")
	if drawn.Counts["unbounded"] < 60 || drawn.Counts["optimal"] < 60 || drawn.Points != 200 {
		t.Errorf("counts are %v", drawn.Counts)
	}
	for _, terms := range []string{"x, y", "y, x"} {
		exact := sweeptest.Run(t, writeStudy(t, lp, "analysis: {kind: weights, draws: exact, terms: ["+terms+"]}"), sweep.Options{Audit: 1})
		expectCleanAudit(t, exact)
		expectRows(t, exact.Table("results"), row{"status": "unbounded", "weight[x]": 0, "weight[y]": 1})
		expectText(t, exact.Table("results")[0]["message"], "draws: N")
	}
}

func TestAPatternOfTermsMatchesTheStudysMeasures(t *testing.T) {
	out := runStudy(t, cover, "measures: {harm_air: x, harm_water: y}\nanalysis: {kind: weights, draws: 5, terms: [harm_*]}")
	expectText(t, out.Analysis.Terms, "[harm_air harm_water]")
}

func TestExactWeightsRefuseALargeProblem(t *testing.T) {
	skipWhenShort(t)
	pairs := func(n int) string {
		var lp strings.Builder
		for i := range n {
			fmt.Fprintf(&lp, " r%d: a%[1]d + b%[1]d >= 1\n", i)
		}
		return "Minimize\n obj: a0\nSubject To\n" + lp.String() + "End"
	}
	study := `analysis: {kind: weights, draws: exact, terms: ["a*", "b*"]}`
	expectRefusal(t, writeStudy(t, pairs(21), study), "at most 40 terms", "draws: N")
	results := runStudy(t, pairs(16), study).Table("results")
	expectRows(t, results, row{"status": "error"})
	expectText(t, results[0]["message"], "draws: N")
}
