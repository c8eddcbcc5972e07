package frontier_test

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

// line is a feasible segment in objective space, which may be a point.
type line [2][]float64

// lines joins every two undominated vertices that share their integers.
func (p toy) lines() (lines []line) {
	values := p.upperOf(p.continuous) + 1
	for code := range int(math.Pow(float64(values), float64(p.integers))) {
		var integers []float64
		for ; len(integers) < p.integers; code /= values {
			integers = append(integers, float64(code%values))
		}
		vertices := p.vertices(integers)
		all := slices.Clone(vertices)
		vertices = slices.DeleteFunc(vertices, func(v []float64) bool {
			return slices.ContainsFunc(all, func(other []float64) bool { return other[0] < v[0] && other[1] < v[1] })
		})
		for i, from := range vertices {
			for _, to := range vertices[i:] {
				lines = append(lines, line{from, to})
			}
		}
	}
	return lines
}

// least is the lowest value of objective k on the lines, under a limit on the other.
func least(lines []line, k int, limit float64) float64 {
	best := math.Inf(1)
	for _, l := range lines {
		for _, end := range l {
			if end[1-k] <= limit {
				best = min(best, end[k])
			}
		}
		if share := (limit - l[0][1-k]) / (l[1][1-k] - l[0][1-k]); share > 0 && share < 1 {
			best = min(best, l[0][k]+share*(l[1][k]-l[0][k]))
		}
	}
	return best
}

func linesOf(rows []sweeptest.Row, vectors [][]float64) (lines []line) {
	for i, row := range rows {
		lines = append(lines, line{vectors[i], vectors[i+int(row.Number("joined_to_next"))]})
	}
	return lines
}

// expectFrontier wants the rows to reach all that the feasible lines reach, and just the open ones to be dominated.
func expectFrontier(t *testing.T, rows []sweeptest.Row, vectors [][]float64, feasible []line) {
	t.Helper()
	const rounding, clearly = 1e-9, 1e-5
	dominated := func(v []float64) bool {
		return least(feasible, 0, v[1]+rounding) < v[0]-clearly || least(feasible, 1, v[0]+rounding) < v[1]-clearly
	}
	got := linesOf(rows, vectors)
	for i, l := range got {
		middle := []float64{(l[0][0] + l[1][0]) / 2, (l[0][1] + l[1][1]) / 2}
		joined, open := rows[i].Number("joined_to_next") == 1, rows[i].Number("open_end") == 1
		if dominated(l[0]) != open || (joined && (dominated(middle) || least(feasible, 1, middle[0]) > middle[1]+clearly)) {
			t.Fatalf("row %d is wrong in %v", i, rows)
		}
		if i > 0 && (near(vectors[i-1], l[0]) || vectors[i-1][0] > l[0][0]+clearly) {
			t.Fatalf("row %d is out of order in %v", i, rows)
		}
	}
	for _, l := range feasible {
		for _, share := range []float64{0, 0.13, 0.5, 0.91, 1} {
			first, second := l[0][0]+share*(l[1][0]-l[0][0]), l[0][1]+share*(l[1][1]-l[0][1])
			if least(got, 1, first+clearly) > second+clearly {
				t.Fatalf("(%v, %v) beats %v", first, second, rows)
			}
		}
	}
}

// mixedToy has a continuous variable in both objectives.
func mixedToy(seed uint64) toy {
	p := newToy(seed, 2+int(seed%4)/2, 3, 3, 2)
	if seed%5 < 2 {
		// Binaries, with slices of enough edges to be checked together.
		p = newToy(seed, 5, 3, 3, 2)
		p.binary = true
	}
	p.objectives[0][0], p.objectives[1][0] = 1+float64(seed%3), -1-float64(seed%4)
	return p
}

func TestMixedFrontiersAgreeWithEnumeration(t *testing.T) {
	kinds := map[[2]float64]int{}
	eachSeed(t, 70, func(t *testing.T, seed uint64, units []unit, options sweep.Options) {
		p := mixedToy(seed)
		out := sweeptest.Run(t, p.write(t, units, ""), options)
		rows := out.Table("frontier")
		expectFrontier(t, rows, p.vectorsOf(rows, units), p.lines())
		expectProven(t, out)
		p.expectSolutions(t, out, units)
		for _, row := range rows {
			kinds[[2]float64{row.Number("joined_to_next"), row.Number("open_end")}]++
		}
	})
	if len(kinds) != 4 {
		t.Errorf("the problems have only these kinds of ends: %v", kinds)
	}
}

func TestMixedFrontiersInEveryScenario(t *testing.T) {
	p := mixedToy(2)
	path := p.write(t, unitSets[0], `scenarios: {design: random, samples: 5, vary: {b: {target: "rhs[r0]", uniform: [0, 9]}}}
keep: [variables, duals]`)
	all := sweeptest.Run(t, path, sweep.Options{}).Table("frontier")
	for scenario := range 5 {
		rows := slices.DeleteFunc(slices.Clone(all), func(row sweeptest.Row) bool { return row.Number("scenario") != float64(scenario) })
		p.rows[0][len(p.rows[0])-1] = rows[0].Number("b")
		expectFrontier(t, rows, p.vectorsOf(rows, unitSets[0]), p.lines())
	}
}

func TestMixedFrontiersAreTheSameOnAnySlots(t *testing.T) {
	expectSameBytesOnAnySlots(t, newToy(5, 5, 5, 5, 2).write(t, unitSets[1], ""))
}

func TestCheckingEdgesTogetherAgreesWithThePlainPath(t *testing.T) {
	var calls [2]int64
	for seed := range uint64(4) {
		p := newToy(3*seed+2, 16, 3, 10, 2)
		p.binary = true
		path := p.write(t, unitSets[0], "")
		fast, plain := sweeptest.Run(t, path, sweep.Options{}), sweeptest.Run(t, path, sweep.Options{Plain: true})
		got, want := p.vectorsOf(fast.Table("frontier"), unitSets[0]), p.vectorsOf(plain.Table("frontier"), unitSets[0])
		if !slices.EqualFunc(got, want, near) {
			t.Errorf("seed %d: got %v\nwant %v", seed, got, want)
		}
		calls[0], calls[1] = calls[0]+fast.SolverCalls, calls[1]+plain.SolverCalls
	}
	if calls[0] >= calls[1] {
		t.Errorf("the fast path takes %d solves, and the plain one %d", calls[0], calls[1])
	}
}

func TestAGapLeavesAMixedFrontierUnproven(t *testing.T) {
	out := sweeptest.Run(t, mixedToy(2).write(t, unitSets[0], "solver: {gap: 0.05}"), sweep.Options{})
	if f := out.Frontiers[0]; f.Complete || f.Points == 0 {
		t.Errorf("got %+v", f)
	}
}

func TestTheKnownMixedFrontier(t *testing.T) {
	levels := readExpected(t, "cases/front-mixed/expected-levels.csv")
	out := sweeptest.Run(t, testenv.Shared(t, "cases/front-mixed/study.yaml"), sweep.Options{Audit: 20})
	rows := out.Table("frontier")
	var vectors [][]float64
	for _, row := range rows {
		vectors = append(vectors, []float64{row.Number("f1"), row.Number("f2")})
	}
	for _, level := range levels {
		if got := least(linesOf(rows, vectors), 1, level[0]); !testenv.Near(got, level[1], 1e-6) {
			t.Errorf("under %v: got %v, want %v", level[0], got, level[1])
		}
	}
	expectProven(t, out)
}

// A task that is lost for good must leave a row that says so, and an unproven frontier of true solutions.
func TestALostTaskLeavesAnExactFrontierUnproven(t *testing.T) {
	for _, p := range []toy{mixedToy(2), newToy(2, 5, 0, 4, 3)} {
		study := sweeptest.Load(t, p.write(t, unitSets[0], ""), sweep.Options{})
		for lost := len(p.objectives) + 1; ; lost++ {
			var tasks atomic.Int64
			pool := sweeptest.NewPool(t, study, 1)
			pool.Intercept = func(_ []byte, solve func() ([]byte, error)) ([]byte, error) {
				if tasks.Add(1) == int64(lost) {
					return nil, &sweep.TaskError{Message: "lost on purpose"}
				}
				return solve()
			}
			out := sweeptest.RunOn(t, study, pool)
			if tasks.Load() < int64(lost) {
				break
			}
			results := out.Table("results")
			if f := out.Frontiers[0]; f.Complete || f.ErrorBound != nil || results[len(results)-1]["message"] != "lost on purpose" {
				t.Fatalf("with task %d lost: %+v, %v", lost, f, results)
			}
			p.expectSolutions(t, out, unitSets[0])
		}
	}
}
