package frontier_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/testkit/sweeptest"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/sweep"
)

const upper = 3

// toy has continuous and then integer variables from 0 to upper, and rows of the form a·x ≤ b.
// Its numbers are small and whole, so ties and degenerate vertices are common.
type toy struct {
	continuous, integers int
	binary               bool        // the integers end at 1
	rows, objectives     [][]float64 // a row ends in its b
}

func newToy(seed uint64, continuous, integers, rows, objectives int) toy {
	r := rand.New(rand.NewPCG(seed, 14))
	spread := []int{1, 3, 9}[seed%3]
	numbers := func(n int) (values []float64) {
		for range n {
			values = append(values, float64(r.IntN(2*spread+1)-spread))
		}
		return values
	}
	p := toy{continuous: continuous, integers: integers}
	for range rows {
		p.rows = append(p.rows, append(numbers(continuous+integers), float64(r.IntN(2*spread+1))))
	}
	for range objectives {
		p.objectives = append(p.objectives, numbers(continuous+integers))
	}
	return p
}

func (p toy) upperOf(j int) int {
	if p.binary && j >= p.continuous {
		return 1
	}
	return upper
}

func sumOf(coefficients []float64, factor float64) string {
	var text strings.Builder
	for j, c := range coefficients {
		fmt.Fprintf(&text, " %+g x%d", c*factor+0, j)
	}
	return text.String()
}

// unit is the factor and the constant with which the study states an objective. A negative factor is maximised.
type unit struct{ factor, constant float64 }

var unitSets = [][]unit{
	{{1, 0}, {1, 0}, {1, 0}, {1, 0}, {1, 0}},
	{{1e7, 3e8}, {-0.01, 0}, {-1, 40}, {250, 0}, {1, 0}},
}

func (p toy) write(t *testing.T, units []unit, more string) string {
	n := p.continuous + p.integers
	lp := "Minimize\n own:" + sumOf(make([]float64, n), 1) + "\nSubject To\n"
	for i, row := range p.rows {
		lp += fmt.Sprintf(" r%d:%s <= %g\n", i, sumOf(row[:n], 1), row[n])
	}
	lp += "Bounds\n"
	general := "General\n"
	for j := range n {
		lp += fmt.Sprintf(" x%d <= %d\n", j, p.upperOf(j))
		if j >= p.continuous {
			general += fmt.Sprintf(" x%d\n", j)
		}
	}
	study, goals := "model: {kind: file, path: model.lp}\nmeasures:\n", ""
	for k, objective := range p.objectives {
		study += fmt.Sprintf("  f%d: %g%s\n", k, units[k].constant, sumOf(objective, units[k].factor))
		goals += fmt.Sprintf("{%s: f%d}, ", map[bool]string{false: "minimize", true: "maximize"}[units[k].factor < 0], k)
	}
	study += "analysis:\n  kind: frontier\n  points: exact\n  objectives: [" + goals + "]\n" + more
	return sweeptest.Write(t, map[string]string{"model.lp": lp + general + "End\n", "study.yaml": study})
}

// vectorOf reads a row's objectives, without their units.
func (p toy) vectorOf(row sweeptest.Row, units []unit) (vector []float64) {
	for k := range p.objectives {
		vector = append(vector, (row.Number(fmt.Sprint("f", k))-units[k].constant)/units[k].factor)
	}
	return vector
}

func dot(a, b []float64) (sum float64) {
	for j := range b {
		sum += a[j] * b[j]
	}
	return sum
}

func (p toy) feasible(x []float64) bool {
	const slack = 1e-8
	return !slices.ContainsFunc(p.rows, func(row []float64) bool { return dot(row, x) > row[len(x)]+slack }) &&
		slices.Min(x) >= -slack && slices.Max(x) <= upper+slack
}

func (p toy) valuesAt(x []float64) (vector []float64) {
	for _, objective := range p.objectives {
		vector = append(vector, dot(objective, x))
	}
	return vector
}

func near(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return testenv.Near(x, y, 1e-6) })
}

// vertices lists the distinct objectives at the vertices that some values of the integers leave, by
// trying every choice of constraints to hold with equality.
func (p toy) vertices(integers []float64) (vectors [][]float64) {
	n := p.continuous
	var planes [][]float64
	for _, row := range p.rows {
		planes = append(planes, append(slices.Clone(row[:n]), row[len(row)-1]-dot(row[n:], integers)))
	}
	for j := range 2 * n {
		plane := make([]float64, n+1)
		plane[j/2], plane[n] = 1, float64(j%2*upper)
		planes = append(planes, plane)
	}
	var choose func(chosen, rest [][]float64)
	choose = func(chosen, rest [][]float64) {
		if len(chosen) < n {
			for i, plane := range rest {
				choose(append(chosen, plane), rest[i+1:])
			}
		} else if x := intersect(chosen); x != nil && p.feasible(append(x, integers...)) {
			vector := p.valuesAt(append(x, integers...))
			if !slices.ContainsFunc(vectors, func(other []float64) bool { return near(other, vector) }) {
				vectors = append(vectors, vector)
			}
		}
	}
	choose(nil, planes)
	return vectors
}

// intersect is Gauss–Jordan elimination. It returns nil unless the planes meet in one point.
func intersect(planes [][]float64) (x []float64) {
	n := len(planes)
	a := make([][]float64, n)
	for i := range a {
		a[i] = slices.Clone(planes[i])
	}
	for j := range n {
		for i := j; i < n; i++ {
			if math.Abs(a[i][j]) > math.Abs(a[j][j]) {
				a[i], a[j] = a[j], a[i]
			}
		}
		if math.Abs(a[j][j]) < 1e-9 {
			return nil
		}
		for i := range n {
			factor := a[i][j] / a[j][j]
			for k := j; k <= n && i != j; k++ {
				a[i][k] -= factor * a[j][k]
			}
		}
	}
	for j := range n {
		x = append(x, a[j][n]/a[j][j])
	}
	return x
}

// expectSolutions wants each row's variables to be feasible, and to give its objectives.
func (p toy) expectSolutions(t *testing.T, out sweeptest.Outcome, units []unit) {
	t.Helper()
	variables := out.Table("variables")
	for _, row := range out.Table("frontier") {
		x := make([]float64, p.continuous+p.integers)
		for _, v := range variables {
			if v["solution"] == row["solution"] {
				x[v["name"].(string)[1]-'0'] = v.Number("value")
			}
		}
		fractional := slices.ContainsFunc(x[p.continuous:], func(value float64) bool { return value != math.Round(value) })
		if fractional || !p.feasible(x) || !near(p.valuesAt(x), p.vectorOf(row, units)) {
			t.Errorf("%v is no solution for %v", x, row)
		}
	}
}

// eachSeed tries both sets of units, and --plain for some seeds.
func eachSeed(t *testing.T, n uint64, property func(t *testing.T, seed uint64, units []unit, options sweep.Options)) {
	if testenv.IsLong() {
		n *= 20
	}
	for seed := range n {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			property(t, seed, unitSets[seed%2], sweep.Options{Plain: seed%7 == 6, Audit: 3})
		})
	}
}

func expectProven(t *testing.T, out sweeptest.Outcome) {
	t.Helper()
	if !out.Frontiers[0].Complete || (out.Audit != nil && len(out.Audit.Disagreements) > 0) {
		t.Errorf("got %+v, and the audit %+v", out.Frontiers[0], out.Audit)
	}
}

func expectSameBytesOnAnySlots(t *testing.T, path string) {
	t.Helper()
	study := sweeptest.Load(t, path, sweep.Options{})
	one, five := sweeptest.RunOn(t, study, sweeptest.NewPool(t, study, 1)), sweeptest.RunOn(t, study, sweeptest.NewPool(t, study, 5))
	for _, table := range []string{"frontier.arrow", "results.arrow", "variables.arrow"} {
		first, err := os.ReadFile(filepath.Join(one.Dir, table))
		second, _ := os.ReadFile(filepath.Join(five.Dir, table))
		if err != nil || !slices.Equal(first, second) {
			t.Errorf("%s differs between one slot and five: %v", table, err)
		}
	}
}

func readExpected(t *testing.T, relative string) (rows [][]float64) {
	t.Helper()
	data, err := os.ReadFile(testenv.Shared(t, relative))
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Fields(string(data))[1:] {
		row := make([]float64, strings.Count(line, ",")+1)
		for k, cell := range strings.Split(line, ",") {
			if _, err := fmt.Sscan(cell, &row[k]); err != nil {
				t.Fatal(err)
			}
		}
		rows = append(rows, row)
	}
	return rows
}
