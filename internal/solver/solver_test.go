package solver

import (
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/internal/testkit/testenv"
	"github.com/ecosweep/ecosweep/models"
)

type bounds = [][2]float64

var (
	binary   = [2]float64{0, 1}
	positive = [2]float64{0, inf}
	free     = [2]float64{-inf, inf}
)

func TestEdgeCases(t *testing.T) {
	withOffset := dense(nil, nil)
	withOffset.Offset = 7
	cases := []struct {
		name      string
		model     *Model
		status    Status
		objective float64
	}{
		{"no variables", withOffset, Optimal, 7},
		{"an empty row that holds", dense(nil, nil, []float64{-1, 1}), Optimal, 0},
		{"an empty row that does not", dense([]float64{1}, bounds{positive}, []float64{1, 0, 2}), Infeasible, 0},
		{"no rows", dense([]float64{2, -1, 0}, bounds{{1, 5}, {1, 5}, {3, inf}}), Optimal, -3},
		{"no rows, with an integer", integers(dense([]float64{-1}, bounds{{0.5, 2.5}}), 0), Optimal, -2},
		{"no rows, unbounded", dense([]float64{-1}, bounds{positive}), Unbounded, 0},
		{"no rows, an unbounded integer", integers(dense([]float64{-1}, bounds{positive}), 0), Unbounded, 0},
		{"crossed bounds", dense([]float64{1}, bounds{{2, 1}}), Infeasible, 0},
		{"a crossed row", dense([]float64{1}, bounds{positive}, []float64{2, 1, 1}), Infeasible, 0},
		{"bounds crossed by rounding", dense([]float64{1, 1}, bounds{{math.Nextafter(0.3, 1), 0.3}, positive}, []float64{1, 1, 1, inf}), Optimal, 1},
		{"a lower bound of infinity", dense([]float64{1}, bounds{{inf, inf}}), Infeasible, 0},
		{"an integer fixed at a fraction", integers(dense([]float64{1}, bounds{{0.5, 0.5}}), 0), Infeasible, 0},
		{"a NaN cost", dense([]float64{math.NaN()}, bounds{binary}), Failed, 0},
		{"a NaN bound", dense([]float64{1}, bounds{binary}, []float64{math.NaN(), 1, 1}), Failed, 0},
		{"an infinite coefficient", dense([]float64{1}, bounds{binary}, []float64{0, inf, 1}), Failed, 0},
		{"a ray, but no solution", dense([]float64{-1, 0, 0}, bounds{positive, positive, positive},
			[]float64{2, 0, 1, 1, inf}, []float64{-inf, 0, 1, 1, 1}), Infeasible, 0},
		{"a ray, but no whole solution", integers(dense([]float64{-1, 0, 0}, bounds{positive, {0, 9}, {0, 9}},
			[]float64{1, 0, 3, 5, 2}), 1, 2), Infeasible, 0},
		{"an unbounded MILP", integers(dense([]float64{-1, -1}, bounds{positive, positive}, []float64{-inf, 2, -3, 0.5}), 0, 1), Unbounded, 0},
		{"an odd sum of free even terms", integers(dense([]float64{0, 0}, bounds{free, free}, []float64{1, 2, -2, 1}), 0, 1), Infeasible, 0},
		{"a row of tiny numbers", dense([]float64{1, 1}, bounds{positive, positive}, []float64{6e-13, 1e-13, 2e-13, inf}), Optimal, 3},
		{"a tiny coefficient among large values", dense([]float64{0, 1}, bounds{{1e10, 1e10}, positive}, []float64{0, -5e-10, 1, inf}), Optimal, 5},
		{"tiny costs", dense([]float64{-1e-14, -2e-14}, bounds{positive, positive}, []float64{-inf, 1, 1, 1e14}), Optimal, -2},
		{"huge numbers", dense([]float64{1e21, 3e21}, bounds{positive, positive}, []float64{2e16, 1e16, 1e16, inf}), Optimal, 2e21},
		{"a big M", integers(dense([]float64{100, 0, 2000}, bounds{binary, positive, positive},
			[]float64{-inf, -1e10, 1, 0, 0}, []float64{1, 0, 1, 1, inf}), 0), Optimal, 100},
		{"a false optimum, with presolve and without", integers(dense([]float64{12, 18, 12, 15, 9, 3, 16, 5, 15}, slices.Repeat(bounds{binary}, 9),
			[]float64{18000003, 3e6, 6e6, 9000001, 8000003, 9000001, 1000002, 4000003, 1000001, 1000002, inf}), 0, 1, 2, 3, 4, 5, 6, 7, 8), Optimal, 24},
		{"a false optimum of presolve", integers(dense([]float64{-4, -4, 2, 0, 2, 4}, bounds{{-1, -1}, {1, 4}, {-1, 2}, binary, {2, 3}, {-1, 2}},
			[]float64{7, -3, -2, 1, 0, 5, 0, 12}, []float64{9, 0, 0, 0, 2, 6, 4, 9}), 0, 1, 2), Optimal, -8},
		{"an ε bound through a defining equality", integers(dense([]float64{1, 5, 0}, bounds{binary, binary, free},
			[]float64{0, 1e9, 1e9 + 1, -1, 0}, []float64{1e9 + 1, 0, 0, 1, inf}), 0, 1), Optimal, 5},
	}
	solvers := solverPerMode(t)
	for _, c := range cases {
		for mode, s := range solvers {
			before := c.model.Clone()
			got := mustSolve(t, s, c.model, Hints{})
			if got.Status != c.status || !testenv.Near(got.Objective, c.objective, 1e-9) || (got.Message == "") != (c.status == Optimal) {
				t.Errorf("%s, mode %d: got %+v, want status %d and %v", c.name, mode, got, c.status, c.objective)
			}
			if c.status != Failed && !reflect.DeepEqual(before, c.model.Clone()) {
				t.Errorf("%s, mode %d: the model was changed", c.name, mode)
			}
		}
	}
}

func TestPrices(t *testing.T) {
	// The cheap source is at its capacity of 4, which needs the binary; the dear one meets the rest of 10.
	m := integers(dense([]float64{1, 3, 2, 7}, bounds{positive, positive, binary, positive},
		[]float64{10, 1, 1, 0, 1, inf}, []float64{-inf, 1, 0, -4, 0, 0}, []float64{-inf, 0, 1, 0, 0, 50}), 2)
	for _, s := range solverPerMode(t) {
		want := Result{X: []float64{4, 6, 1, 0}, Objective: 24, RowDual: []float64{3, -2, 0}, ColDual: []float64{0, 0, -6, 4}}
		if got := mustSolve(t, s, m, Hints{}); !slices.Equal(got.X, want.X) || got.RowDual != nil {
			t.Errorf("as a MILP: %+v", got)
		}
		fixed := m.Clone()
		fixed.Lower[2] = 1
		if got := mustSolve(t, s, fixed, Hints{}); !reflect.DeepEqual(got, want) || len(s.Basis()) != 7 || s.Calls() != 2 {
			t.Errorf("with the integer fixed: %+v, basis %v, %d calls", got, s.Basis(), s.Calls())
		}
	}
}

func TestBadHintsDoNoHarm(t *testing.T) {
	for _, s := range solverPerMode(t) {
		for seed := range 20 {
			r := seeded(seed)
			m := randomModel(r, 2*(seed%2), 4, 3)
			want := mustSolve(t, s, m, Hints{})
			for _, hints := range []Hints{
				{Start: []float64{1}, Basis: []byte{1}},
				{Start: slices.Repeat([]float64{math.NaN()}, len(m.Cost)), Basis: slices.Repeat([]byte{1}, len(m.Cost)+3)},
				{Start: slices.Repeat([]float64{1e30}, len(m.Cost)), Basis: slices.Repeat([]byte{200}, len(m.Cost)+3)},
			} {
				requireSame(t, seed, m, mustSolve(t, s, m, hints), want, 1)
			}
		}
	}
}

func TestOptimum(t *testing.T) {
	p := &models.Problem{Objective: "profit", Maximize: true}
	x := p.AddInteger("x", 0, 10)
	twice := models.Expr{Terms: []models.Term{{Var: x, Coef: 2}}}
	p.AddMeasure("profit", "", "", twice)
	p.AddRow("cap", -inf, twice, 7)
	if got, err := Optimum(t.Context(), p); err != nil || !slices.Equal(got, []float64{3}) {
		t.Errorf("got %v, %v", got, err)
	}
	p.AddRow("floor", 6.5, twice, inf)
	if _, err := Optimum(t.Context(), p); !errors.Is(err, models.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
	p.Objective = "loss"
	if _, err := Optimum(t.Context(), p); err == nil || !strings.Contains(err.Error(), `"loss"`) {
		t.Errorf("got %v", err)
	}
}

func readModel(t testing.TB, path string) (m *Model, sign float64) {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	p, err := modelfile.Read(path, data)
	if err != nil {
		t.Fatal(err)
	}
	if m, err = withOwnObjective(p); err != nil {
		t.Fatal(err)
	}
	if p.Maximize {
		return m, -1
	}
	return m, 1
}

func TestKnownTraps(t *testing.T) {
	dir := testenv.Shared(t, "cases/solver-traps")
	data, err := os.ReadFile(filepath.Join(dir, "expected.csv"))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for mode, s := range solverPerMode(t) {
		for _, record := range records[1:] {
			m, sign := readModel(t, filepath.Join(dir, record[0]))
			want, _ := strconv.ParseFloat(record[2], 64)
			if got := mustSolve(t, s, m, Hints{}); got.Status != Optimal || !testenv.Near(sign*got.Objective, want, 1e-6) {
				t.Errorf("%s, mode %d: got %+v, want %v", record[0], mode, got, want)
			}
		}
	}
}

// The optima are those that Netlib and MIPLIB 3 publish.
func TestPublishedOptima(t *testing.T) {
	dir := filepath.Join(testenv.Root(), ".highs-static", "share", "highs", "instances")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("this installation of HiGHS has no test instances")
	}
	optima := map[string]float64{
		"afiro": -464.75314286, "adlittle": 225494.96316, "israel": -896644.82186, "etamacro": -755.7152333,
		"scrs8": 904.2969538, "shell": 1208825346, "stair": -251.26695119, "standmps": 1406.0175,
		"egout": 568.1007, "flugpl": 1201500,
	}
	for mode, s := range solverPerMode(t) {
		for name, want := range optima {
			s.Reset(Settings{Mode: Mode(mode)})
			m, _ := readModel(t, filepath.Join(dir, name+".mps"))
			if got := mustSolve(t, s, m, Hints{}); got.Status != Optimal || !testenv.Near(got.Objective, want, 1e-7) {
				t.Errorf("%s, mode %d: got status %d and %v, want %v", name, mode, got.Status, got.Objective, want)
			}
		}
	}
}
