package uncertainty

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ecosweep/ecosweep/internal/output/manifest"
)

func counting(scenarios int) string {
	return fmt.Sprintf("{vary: {x: {range: {from: 1, to: %d, step: 1}}}}", scenarios)
}

// withFrontiers returns a study whose scenarios have these frontiers of a, b and so on. An empty one is infeasible.
func withFrontiers(t *testing.T, linear bool, maximize []bool, frontiers ...[][]float64) *study {
	analysis, columns := manifest.Analysis{ScenarioOutcome: manifest.FrontierEnds, Linear: linear}, "scenario"
	for i, sense := range maximize {
		name := string(rune('a' + i))
		analysis.Frontier, columns = append(analysis.Frontier, manifest.Goal{Name: name, Maximize: sense}), columns+" measure:"+name
	}
	var results, points []row
	for scenario, frontier := range frontiers {
		results = append(results, row{scenario, map[bool]string{true: "optimal", false: "infeasible"}[len(frontier) > 0]})
		for _, point := range frontier {
			r := row{scenario}
			for _, value := range point {
				r = append(r, value)
			}
			points = append(points, r)
		}
	}
	s := newStudy(t, counting(len(frontiers)), analysis)
	s.give(t, "results", "scenario status", results...)
	s.give(t, "frontier", columns, points...)
	return s
}

var minimiseBoth = []bool{false, false}

func TestBandsOfLinearFrontiersInterpolate(t *testing.T) {
	// Scenario i has the line a = i + 100 − b, for b from 0 to 100.
	var frontiers [][][]float64
	for i := range 21 {
		frontiers = append(frontiers, [][]float64{{float64(i), 100}, {float64(i) + 100, 0}})
	}
	f := withFrontiers(t, true, minimiseBoth, frontiers...).summarised(t, "frontier_bands")
	for name, offset := range map[string]float64{"q05": 1, "q25": 5, "q50": 10, "q75": 15, "q95": 19} {
		var want []float64
		for level := range evenLevels {
			want = append(want, offset+100-float64(level))
		}
		assertColumn(t, f, name, want...)
	}
}

func TestBandsOfIntegerFrontiersAreStaircases(t *testing.T) {
	f := withFrontiers(t, false, []bool{true, false},
		[][]float64{{9, 3}, {5, 1}},
		[][]float64{{8, 2}},
		[][]float64{{7, 3}, {6, 2}},
		[][]float64{{4, 1}},
		nil,
	).summarised(t, "frontier_bands")
	assertColumn(t, f, "limit[b]", 1, 2, 3)
	assertColumn(t, f, "attained_share", 0.4, 0.8, 0.8)
	assertColumn(t, f, "q05", null, null, null)
	assertColumn(t, f, "q25", null, 4, 4)
	assertColumn(t, f, "q50", null, 5, 7)
	assertColumn(t, f, "q75", 4, 6, 8)
}

func TestBandsUseCommonLimitsAndLeaveOutDoubtfulScenarios(t *testing.T) {
	s := withFrontiers(t, false, minimiseBoth, [][]float64{{1, 19}, {3, 10 + 1e-9}}, [][]float64{{2, 17}, {6, 8}}, [][]float64{{50, 9}}, nil)
	s.give(t, "results", "scenario status limit:limit[b]",
		row{0, "optimal", 10}, row{0, "optimal", 20}, row{1, "optimal", 10}, row{1, "optimal", 20}, row{2, "optimal", 10}, row{2, "error", 20},
		row{3, "unbounded", null})
	f := s.summarised(t, "frontier_bands")
	assertColumn(t, f, "limit[b]", 10, 20)
	assertColumn(t, f, "q50", 4.5, 1.5)
	assertWarnings(t, s.findings, "leaves out 2 of 4 scenarios")
}

func TestBandsOfThreeObjectivesAgreeWithBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	frontiers := make([][][]float64, 9)
	for i := range frontiers {
		for range 12 {
			frontiers[i] = append(frontiers[i], []float64{random.Float64(), random.Float64(), float64(random.IntN(7))})
		}
	}
	f := withFrontiers(t, true, []bool{false, true, false}, frontiers...).summarised(t, "frontier_bands")
	var medians []float64
	for cell := range levelsEach(2) * 7 {
		best := slices.Repeat([]float64{math.Inf(1)}, len(frontiers))
		for i, frontier := range frontiers {
			for _, point := range frontier {
				if point[1] >= f.Column("limit[b]").Floats[cell]-1e-12 && point[2] <= f.Column("limit[c]").Floats[cell] {
					best[i] = min(best[i], point[0])
				}
			}
		}
		slices.Sort(best)
		if math.IsInf(best[4], 1) {
			best[4] = null
		}
		medians = append(medians, best[4])
	}
	assertColumn(t, f, "q50", medians...)
}

func TestBandsOfManyScenariosRestOnAFairSample(t *testing.T) {
	frontiers := make([][][]float64, 10_000)
	for i := range frontiers {
		frontiers[i] = [][]float64{{float64(i) / 10_000, 1}}
	}
	s := withFrontiers(t, false, minimiseBoth, frontiers...)
	s.budget = 4000
	f := s.summarised(t, "frontier_bands")
	assertNumbers(t, "quartiles", slices.Concat(f.Column("q25").Floats, f.Column("q75").Floats), 0.05, 0.25, 0.75)
	assertWarnings(t, s.findings, "random sample of 1000 of the 10000")
}

func TestBandsAreEmptyWithoutAnyFrontier(t *testing.T) {
	if f := withFrontiers(t, true, minimiseBoth, nil, nil).summarised(t, "frontier_bands"); f.Len() != 0 || f.Column("q50") == nil {
		t.Errorf("got %d rows of %v", f.Len(), f.Fields())
	}
}
