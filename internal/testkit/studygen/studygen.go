// Package studygen generates illustrative studies of any size, shaped like the files that energy
// modelling tools export, for benchmarks and tests. The same arguments give the same bytes, and
// every scenario has an optimum.
package studygen

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modelfile"
	"github.com/ecosweep/ecosweep/models"
)

// Study is a generated model with what varies in it. Its names are those of the written file.
type Study struct {
	Problem    *models.Problem
	Parameters []Parameter
	// Analysis is the study key of that name; nil optimises the model's own objective.
	Analysis map[string]any
	seed     uint64
}

// Parameter multiplies the numbers at an address.
type Parameter struct {
	Name, Target string
	// Factor gives its value in a scenario.
	Factor func(r *rand.Rand, scenario int) float64
}

func uniform(name, target string, low, high float64) Parameter {
	return Parameter{name, target, func(r *rand.Rand, _ int) float64 { return between(r, low, high) }}
}

// Write creates the folder dir with model.lp.gz, scenarios.csv and study.yaml, and returns the
// study's path. More scenarios keep the earlier ones; with none, nothing varies.
func (s Study) Write(dir string, scenarios int) (string, error) {
	var model bytes.Buffer
	packer, _ := gzip.NewWriterLevel(&model, gzip.BestSpeed) // the level is valid
	if err := errors.Join(modelfile.WriteLP(packer, s.Problem), packer.Close(), os.MkdirAll(dir, 0o755)); err != nil {
		return "", err
	}
	files := map[string][]byte{"model.lp.gz": model.Bytes()}
	spec := map[string]any{"model": map[string]string{"kind": "file", "path": "model.lp.gz"}}
	if s.Analysis != nil {
		spec["analysis"] = s.Analysis
	}
	if scenarios > 0 && len(s.Parameters) > 0 {
		vary := map[string]any{}
		for _, p := range s.Parameters {
			vary[p.Name] = map[string]string{"target": p.Target, "mode": "scale"}
		}
		spec["scenarios"] = map[string]any{"design": "table", "path": "scenarios.csv", "vary": vary}
		files["scenarios.csv"] = s.table(scenarios)
	}
	text, err := json.MarshalIndent(spec, "", " ")
	if err != nil {
		return "", err
	}
	files["study.yaml"] = append(text, '\n')
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			return "", err
		}
	}
	return filepath.Join(dir, "study.yaml"), nil
}

func (s Study) table(scenarios int) []byte {
	r := rand.New(rand.NewPCG(s.seed, scenarioStream))
	cells := make([]string, len(s.Parameters))
	for k, p := range s.Parameters {
		cells[k] = p.Name
	}
	text := []byte(strings.Join(cells, ",") + "\n")
	for scenario := range scenarios {
		for k, p := range s.Parameters {
			cells[k] = strconv.FormatFloat(p.Factor(r, scenario), 'g', -1, 64)
		}
		text = append(text, strings.Join(cells, ",")+"\n"...)
	}
	return text
}

// exactFrontier is the analysis of variables that all have the sense "minimize" or "maximize".
func exactFrontier(sense string, names []string) map[string]any {
	var objectives []map[string]string
	for _, name := range names {
		objectives = append(objectives, map[string]string{sense: name})
	}
	return map[string]any{"kind": "frontier", "points": "exact", "objectives": objectives}
}

// scaled is a count at a scale, and at least two.
func scaled(count int, scale float64) int { return max(2, int(math.Round(float64(count)*scale))) }
