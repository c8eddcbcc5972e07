package studygen_test

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/ecosweep/ecosweep/internal/solver/highs"
	"github.com/ecosweep/ecosweep/internal/solver/lp"
	"github.com/ecosweep/ecosweep/internal/testkit/studygen"
	"github.com/ecosweep/ecosweep/models/builtin"
	"github.com/ecosweep/ecosweep/sweep"
)

var small = map[string]func(seed uint64) studygen.Study{
	"capacity": func(seed uint64) studygen.Study { return studygen.Capacity(0.05, seed) },
	"grid":     func(seed uint64) studygen.Study { return studygen.Grid(0.06, seed) },
	"pathway":  func(seed uint64) studygen.Study { return studygen.Pathway(0.2, seed) },
	"knapsack": func(seed uint64) studygen.Study { return studygen.Knapsack(10, 3, seed) },
	"cover":    func(seed uint64) studygen.Study { return studygen.SetCover(12, 8, seed) },
	"split":    func(seed uint64) studygen.Study { return studygen.MarketSplit(6, 2, seed) },
}

func write(t *testing.T, s studygen.Study) (path string, model []byte) {
	t.Helper()
	path, err := s.Write(t.TempDir(), 3)
	if err != nil {
		t.Fatal(err)
	}
	model, err = os.ReadFile(filepath.Join(filepath.Dir(path), "model.lp.gz"))
	if err != nil {
		t.Fatal(err)
	}
	return path, model
}

func TestTheSeedDecidesTheBytes(t *testing.T) {
	for name, generate := range small {
		_, first := write(t, generate(1))
		_, again := write(t, generate(1))
		_, other := write(t, generate(2))
		if !bytes.Equal(first, again) || bytes.Equal(first, other) {
			t.Errorf("%s does not follow its seed", name)
		}
	}
}

func TestScenariosHaveOptimaThatDiffer(t *testing.T) {
	runtime.LockOSThread()
	h := highs.New()
	defer h.Close()
	for name, generate := range small {
		generated := generate(1)
		path, _ := write(t, generated)
		study, err := sweep.Load(t.Context(), path, sweep.Options{Kinds: builtin.Kinds()})
		if err != nil {
			t.Fatal(err)
		}
		scenarios := study.Describe().Scenarios
		optima := map[float64]bool{}
		for scenario := range scenarios {
			p, err := study.Problem(t.Context(), scenario, sweep.NoPoint)
			if err != nil {
				t.Fatal(err)
			}
			m := lp.FromProblem(p)
			m.SetObjective(p.Measures[0].Expr, 1)
			if err := h.Load(m); err != nil {
				t.Fatal(err)
			}
			out := h.Run(highs.Options{})
			if out.Status != highs.Optimal {
				t.Fatalf("%s, scenario %d: status %d", name, scenario, out.Status)
			}
			optima[m.Objective(out.X)] = true
		}
		if len(generated.Parameters) > 0 && len(optima) != 3 {
			t.Errorf("%s: the optima are %v", name, optima)
		}
	}
}
