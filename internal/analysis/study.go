package analysis

import (
	"context"

	"github.com/ecosweep/ecosweep/internal/input/design"
	"github.com/ecosweep/ecosweep/internal/input/instance"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/internal/output/frame"
)

// Study is what an analysis may know of its study. It is the same on the coordinator and on every worker.
type Study struct {
	Spec    *studyfile.Spec
	Design  design.Design // nil for one scenario
	Builder *instance.Builder
	// OwnModel reads a scenario's own model file. It is nil where all scenarios share the builder's model.
	OwnModel func(ctx context.Context, scenario int64) (*instance.Model, error)
	// UsesOwnObjective says that a goal is the model's own objective. It is set once Shape has returned.
	UsesOwnObjective bool
	// Plain turns every fast path off.
	Plain bool
	// Size is that of the typical instance. It is set before Shape is called.
	Size Size
	// Measures are set once every Check before the run has passed.
	Measures []MeasureColumn
}

// MeasureColumn is a column with a value for every solution.
type MeasureColumn struct {
	frame.Field
	Measure    string               // the measure that it holds,
	Expression *instance.Expression // or else this
}

// Errorf returns an input error at the study's `analysis`.
func (s *Study) Errorf(format string, args ...any) error {
	return s.Spec.Analysis.Kind.Place.Errorf(format, args...)
}

// manyScenarios are enough to keep slots busy without splitting any of them.
const manyScenarios = 64

// HasManyScenarios reports whether there are enough to share out, or may be once a sample grows.
func (s *Study) HasManyScenarios() bool { return s.Sampled() || s.Scenarios() >= manyScenarios }

// Scenarios counts the scenarios.
func (s *Study) Scenarios() int64 {
	if s.Design == nil {
		return 1
	}
	return s.Design.Len()
}

// Vary lists the scenarios' parameters.
func (s *Study) Vary() []studyfile.Parameter {
	if s.Design == nil {
		return nil
	}
	return s.Spec.Scenarios.Vary
}

// VaryAt gives their values in a scenario.
func (s *Study) VaryAt(scenario int64) []spreadsheet.Value {
	values := make([]spreadsheet.Value, len(s.Vary()))
	if s.Design != nil {
		s.Design.At(scenario, values)
	}
	return values
}

// Sampled reports whether the design has `samples`, which a user may raise.
func (s *Study) Sampled() bool {
	return s.Design != nil && s.Spec.Scenarios.Samples > 0
}

// Build makes an instance. Any failure but the context's is an input error.
func (s *Study) Build(ctx context.Context, parameters []spreadsheet.Value) (*instance.Instance, error) {
	in, err := s.Builder.Build(ctx, parameters)
	switch {
	case err == nil:
		return in, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case !inputerr.Is(err):
		err = inputerr.Because(s.Spec.Model.Kind.Place.Errorf("%v", err), err)
	}
	return nil, err
}
