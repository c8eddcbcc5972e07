package analysis

import (
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/solver"
)

// Size is how large the typical instance is, from which tasks get their sizes.
type Size struct {
	Variables, Integers, Rows, Nonzeros int
	// Mixed says that an integer variable is free, so that solves are MILPs.
	Mixed bool
}

// SizeOf measures an instance.
func SizeOf(in *instance.Instance) Size {
	m := solver.FromProblem(in.Problem)
	s := Size{Variables: len(m.Cost), Rows: len(m.RowLower), Mixed: m.HasIntegers()}
	for _, integer := range m.Integer {
		if integer {
			s.Integers++
		}
	}
	for _, value := range m.Value {
		if value != 0 {
			s.Nonzeros++
		}
	}
	return s
}

// Entries is about how many numbers the model has.
func (s Size) Entries() int64 { return int64(1 + s.Variables + s.Nonzeros) }

// TaskPoints is the most points for one task: about a second's work, and a batch of a few megabytes.
func (s Size) TaskPoints() int64 {
	if s.Mixed {
		return Clamp(20_000/s.Entries(), 1, 256)
	}
	return Clamp(2_000_000/s.Entries(), 1, 4096)
}

// Clamp keeps a value within a range.
func Clamp(value, least, most int64) int64 { return max(least, min(value, most)) }
