package instance

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"sync"

	"github.com/ecosweep/ecosweep/internal/solver"
	"github.com/ecosweep/ecosweep/models"
)

// maxNested bounds the memory of remembered optima.
const maxNested = 64

// nested remembers the optima of problems that models solve while they are built.
var nested = struct {
	sync.Mutex
	optima map[[sha256.Size]byte]*nestedOptimum
}{optima: map[[sha256.Size]byte]*nestedOptimum{}}

type nestedOptimum struct {
	sync.Mutex
	known bool
	x     []float64
	err   error
}

// solveOnce solves equal problems once in a process, however many slots ask.
func solveOnce(ctx context.Context, p *models.Problem) ([]float64, error) {
	key := fingerprint(p)
	nested.Lock()
	optimum := nested.optima[key]
	if optimum == nil {
		if len(nested.optima) == maxNested {
			clear(nested.optima)
		}
		optimum = &nestedOptimum{}
		nested.optima[key] = optimum
	}
	nested.Unlock()

	optimum.Lock()
	defer optimum.Unlock()
	if !optimum.known {
		optimum.x, optimum.err = solver.Optimum(ctx, p)
		optimum.known = optimum.err == nil || errors.Is(optimum.err, models.ErrInfeasible)
	}
	return optimum.x, optimum.err
}

func fingerprint(p *models.Problem) [sha256.Size]byte {
	m := solver.FromProblem(p)
	for _, measure := range p.Measures {
		if measure.Name == p.Objective {
			m.SetObjective(measure.Expr, 1)
		}
	}
	var data []byte
	for _, part := range []any{p.Maximize, int64(len(m.Cost)), m.Cost, m.Lower, m.Upper, m.Integer, m.Start, m.RowLower, m.RowUpper, m.Index, m.Value} {
		data, _ = binary.Append(data, binary.LittleEndian, part) // fails only on a type of no fixed size
	}
	return sha256.Sum256(data)
}
