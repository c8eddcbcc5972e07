package frontier_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
	"github.com/ecosweep/ecosweep/sweep"
)

// someMixtureReaches reports whether a convex combination of the vectors is nowhere above the limit.
func someMixtureReaches(t *testing.T, vectors [][]float64, limit []float64) bool {
	t.Helper()
	if len(vectors) == 0 {
		return false
	}
	p, sums := &models.Problem{}, make([]models.Expr, len(limit)+1)
	for _, vector := range vectors {
		share := p.AddVariable("", 0, 1)
		for k, value := range append(slices.Clone(vector), 1) {
			sums[k].Add(share, value)
		}
	}
	for k, value := range limit {
		p.AddRow("", math.Inf(-1), sums[k], value+1e-9)
	}
	p.AddRow("", 1, sums[len(limit)], 1)
	_, err := solver.Optimum(t.Context(), p)
	if err != nil && !errors.Is(err, models.ErrInfeasible) {
		t.Fatal(err)
	}
	return err == nil
}

// corners are the vertices that no mixture of the others matches or beats.
func (p toy) corners(t *testing.T) (corners [][]float64) {
	vectors := p.vertices(nil)
	for i, vector := range vectors {
		if !someMixtureReaches(t, slices.Concat(vectors[:i], vectors[i+1:]), vector) {
			corners = append(corners, vector)
		}
	}
	return corners
}

func (p toy) vectorsOf(rows []sweeptest.Row, units []unit) (vectors [][]float64) {
	for _, row := range rows {
		vectors = append(vectors, p.vectorOf(row, units))
	}
	return vectors
}

func expectSameVectors(t *testing.T, got, want [][]float64) {
	t.Helper()
	for _, vector := range want {
		if len(got) != len(want) || !slices.ContainsFunc(got, func(other []float64) bool { return near(other, vector) }) {
			t.Fatalf("got %d: %v\nwant %d: %v", len(got), got, len(want), want)
		}
	}
}

func TestAnLPsCornersAgreeWithEnumeration(t *testing.T) {
	eachSeed(t, 60, func(t *testing.T, seed uint64, units []unit, options sweep.Options) {
		p := newToy(seed, 5, 0, 4, 3+int(seed%5)/2)
		out := sweeptest.Run(t, p.write(t, units, ""), options)
		expectSameVectors(t, p.vectorsOf(out.Table("frontier"), units), p.corners(t))
		expectProven(t, out)
		p.expectSolutions(t, out, units)
	})
}

func TestAStoppedSearchKeepsItsErrorBound(t *testing.T) {
	stopped := 0
	eachSeed(t, 24, func(t *testing.T, seed uint64, units []unit, options sweep.Options) {
		const most = 6
		p := newToy(seed, 6, 0, 4, 3+int(seed%4)/3)
		out, all := sweeptest.Run(t, p.write(t, units, "  max_corners: 6"), options), p.corners(t)
		got, f := p.vectorsOf(out.Table("frontier"), units), out.Frontiers[0]
		if f.Complete {
			expectSameVectors(t, got, all)
			return
		}
		stopped++
		if len(got) > most || len(all) <= most && len(got) < most || !strings.Contains(f.Reason, "max_corners") {
			t.Fatalf("%d of %d corners: %+v", len(got), len(all), f)
		}
		reachesAll := func(share float64) bool {
			return !slices.ContainsFunc(all, func(corner []float64) bool {
				limit := slices.Clone(corner)
				for k := range limit {
					limit[k] += share * f.ErrorBound[k] / math.Abs(units[k].factor)
				}
				return !someMixtureReaches(t, got, limit)
			})
		}
		if !reachesAll(1.001) || reachesAll(0.99) {
			t.Errorf("%v is not the error of %v against %v", f.ErrorBound, got, all)
		}
	})
	if stopped < 8 {
		t.Errorf("only %d searches were stopped", stopped)
	}
}

func TestCornersInEveryScenario(t *testing.T) {
	p := newToy(2, 5, 0, 4, 3)
	path := p.write(t, unitSets[0], `scenarios: {design: lhs, samples: 6, vary: {b: {target: "rhs[r0]", uniform: [0, 9]}}}`)
	byScenario := map[float64][]sweeptest.Row{}
	for _, row := range sweeptest.Run(t, path, sweep.Options{}).Table("frontier") {
		byScenario[row.Number("b")] = append(byScenario[row.Number("b")], row)
	}
	for b, rows := range byScenario {
		p.rows[0][5] = b
		expectSameVectors(t, p.vectorsOf(rows, unitSets[0]), p.corners(t))
	}
	if len(byScenario) != 6 {
		t.Errorf("got %d scenarios", len(byScenario))
	}
}

func TestCornersAreTheSameOnAnySlots(t *testing.T) {
	expectSameBytesOnAnySlots(t, newToy(5, 10, 0, 8, 4).write(t, unitSets[1], ""))
}

func TestTheKnownCornersOfThreeObjectives(t *testing.T) {
	want := readExpected(t, "cases/front-lp3/expected-frontier.csv")
	out := sweeptest.Run(t, testenv.Shared(t, "cases/front-lp3/study.yaml"), sweep.Options{})
	var got [][]float64
	for _, row := range out.Table("frontier") {
		got = append(got, []float64{row.Number("f1"), row.Number("f2"), row.Number("f3")})
	}
	expectSameVectors(t, got, want)
	expectProven(t, out)
}
