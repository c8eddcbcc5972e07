package sweep_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/sweep"
)

func TestExactIntegerFrontierAgreesWithBruteForce(t *testing.T) {
	seeds(t, 90, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2+int(seed%3), 1, 1, 0.1, 0.25, 1e6, 0.001)
		lp, study := p.lp(p.variables, "", ""), o.measures()
		if seed%2 == 1 { // the objectives are free variables with defining equalities
			rows, bounds := "", ""
			for k, coefs := range o.coefs {
				rows += fmt.Sprintf(" define%d: %s - f%d = 0\n", k, linear(scaled(coefs, o.scales[k])), k)
				bounds += fmt.Sprintf(" f%d free\n", k)
			}
			lp, study = p.lp(p.variables, rows, bounds), ""
		}
		out := sweeptest.Run(t, writeStudy(t, lp, study+o.frontier("exact")), sweep.Options{Plain: seed%10 < 1, Audit: 1})
		expectRows(t, o.unscaled(out.Table("frontier")), o.nondominated(p.solutions())...)
		expectCleanAudit(t, out)
		if !out.Frontiers[0].Complete {
			t.Errorf("not complete: %s", out.Frontiers[0].Reason)
		}
	})
}

func TestIntegerGridAgreesWithBruteForce(t *testing.T) {
	seeds(t, 40, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2+int(seed%2), 1, 0.1, 1e6)
		out := sweeptest.Run(t, writeStudy(t, p.lp(p.variables, "", ""), o.measures()+o.frontier("5")), sweep.Options{Plain: seed%10 < 1})
		results, solutions := out.Table("results"), p.solutions()
		if len(results) != int(math.Pow(5, float64(len(o.coefs)-1))) {
			t.Fatalf("%d rows", len(results))
		}
		for _, r := range results {
			limits := []float64{math.Inf(1)}
			for k := 1; k < len(o.coefs); k++ {
				limits = append(limits, o.signs[k]*r.Number(fmt.Sprintf("limit[f%d]", k))/o.scales[k]+1e-9)
			}
			var best []float64
			for _, x := range solutions {
				if vector := o.minimised(x); atMost(vector, limits) && (best == nil || slices.Compare(vector, best) < 0) {
					best = vector
				}
			}
			if best == nil {
				expectRows(t, []row{r}, row{"status": "infeasible", "objective": null})
			} else {
				expectRows(t, o.unscaled([]row{r}), vectorRow(best))
			}
		}
	})
}

func TestLinearGridAgreesWithThePlainPath(t *testing.T) {
	seeds(t, 60, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2+int(seed%4/3), 1, 1, 1e-7, 1e7)
		path := writeStudy(t, p.lp(0, "", ""), o.measures()+o.frontier([]string{"40", "6"}[len(o.coefs)-2]))
		quick, slow := sweeptest.Run(t, path, fast), sweeptest.Run(t, path, plain)
		expectRows(t, quick.Table("results"), only(slow.Table("results"), "status")...)
		// The plain path may give each objective room, which the last one magnifies.
		expectRows(t, o.unscaled(quick.Table("results")), only(o.unscaled(slow.Table("results")), "f0", "f1")...)
		expectSet(t, o.unscaled(quick.Table("results")), o.unscaled(slow.Table("results")), 1e-5)
		expectSet(t, o.unscaled(quick.Table("frontier")), o.unscaled(slow.Table("frontier")), 1e-5)
		if quick.SolverCalls >= slow.SolverCalls {
			t.Errorf("the fast path took %d solves, and the plain one %d", quick.SolverCalls, slow.SolverCalls)
		}
	})
}

func TestExactCornersReproduceThePlainGrid(t *testing.T) {
	seeds(t, 40, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2, 1, 1, 1e-7, 1e7)
		lp := p.lp(0, "", "")
		exact := runStudy(t, lp, o.measures()+o.frontier("exact")).Table("frontier")
		corners := o.unscaled(exact)
		previous := math.Inf(-1)
		for i := 1; i < len(corners); i++ {
			slope := (corners[i].Number("f1") - corners[i-1].Number("f1")) / (corners[i].Number("f0") - corners[i-1].Number("f0"))
			rate := exact[i-1].Number("tradeoff_rate") * o.signs[0] * o.signs[1] * o.scales[0] / o.scales[1]
			if slope >= 0 || slope < previous+1e-9 || !same(rate, slope, 1e-6) {
				t.Fatalf("edge %d has the slope %g after %g, and the rate %g", i, slope, previous, rate)
			}
			previous = slope
		}
		grid := sweeptest.Run(t, writeStudy(t, lp, o.measures()+o.frontier("25")), plain)
		expectOnEdges(t, corners, o.unscaled(grid.Table("results")))
	})
}

func TestMixedGridAgreesWithThePlainPath(t *testing.T) {
	seeds(t, 12, func(t *testing.T, seed uint64) {
		p := newToy(seed)
		o := p.objectives(2, 1, 1e4)
		path := writeStudy(t, p.lp(2, "", ""), o.measures()+o.frontier("9"))
		quick, slow := sweeptest.Run(t, path, fast), sweeptest.Run(t, path, plain)
		expectRows(t, o.unscaled(quick.Table("results")), o.unscaled(slow.Table("results"))...)
	})
}
