package faults

import (
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/ecosweep/ecosweep"
	"github.com/ecosweep/ecosweep/internal/version"
	"github.com/ecosweep/ecosweep/models"
)

// The test program is also the command, with one more model. These variables steer a child.
const (
	asCommand = "FAULTS_AS_COMMAND"
	// holdAt is a case at which the process says "holding" and waits for the end of its input.
	holdAt = "FAULTS_HOLD_AT"
	// panicAt is a case at which the model panics.
	panicAt = "FAULTS_PANIC_AT"
	// heavyAt is a case whose problem holds on to a ballast of memory.
	heavyAt = "FAULTS_HEAVY_AT"
	// crashingSolvers makes a process whose solvers all die as they start.
	crashingSolvers = "FAULTS_CRASHING_SOLVERS"
	// noModel makes a process that lacks the model.
	noModel = "FAULTS_NO_MODEL"
	// asVersion makes a process of another release.
	asVersion = "FAULTS_VERSION"
)

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) == "" {
		os.Exit(runTests(m))
	}
	if release := os.Getenv(asVersion); release != "" {
		version.Release = release
	}
	if os.Getenv(crashingSolvers) != "" {
		_ = os.Setenv("GOMEMLIMIT", "nonsense") // fatal to a Go program
	}
	if os.Getenv(noModel) != "" {
		ecosweep.Main()
	}
	ecosweep.Main(&models.Kind{Name: "blend", Settings: []models.Field{{Name: "case", Optional: true, Default: "0"}}, Build: buildBlend})
}

const ballast = 128 << 20

var hold = sync.OnceFunc(func() {
	fmt.Fprintln(os.Stderr, "holding")
	_, _ = io.Copy(io.Discard, os.Stdin)
})

// buildBlend makes a small LP whose coefficients differ in every case.
func buildBlend(in models.Inputs) (*models.Problem, error) {
	number := in.Number("case")
	switch strconv.Itoa(int(number)) {
	case os.Getenv(holdAt):
		hold()
	case os.Getenv(panicAt):
		panic("the model is broken here")
	}
	const ingredients, nutrients = 5, 3
	p := &models.Problem{Objective: "cost"}
	var cost models.Expr
	supplies := make([]models.Expr, nutrients)
	for i := range ingredients {
		x := p.AddVariable(models.Name("use", strconv.Itoa(i)), 0, 10)
		cost.Add(x, 2+math.Sin(number*float64(i+1)))
		for n := range supplies {
			supplies[n].Add(x, 1.5+math.Cos(number+float64(i*(n+2))))
		}
	}
	for n, supply := range supplies {
		p.AddRow(models.Name("need", strconv.Itoa(n)), 20, supply, math.Inf(1))
	}
	p.AddMeasure("cost", "", "", cost)
	if strconv.Itoa(int(number)) == os.Getenv(heavyAt) {
		p.Measures[0].Name = strings.Repeat("cost", ballast/len("cost"))[:len("cost")]
	}
	return p, nil
}
