package sweep

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/proto"
)

// maxScannedValues bounds the time spent on looking for a draw outside a parameter's files. A later one is an `error` row.
const maxScannedValues = 2_000_000

// parameters lists the entries of `vary`, then the leader's choices.
func (s *Study) parameters() []studyfile.Parameter {
	return slices.Concat(s.shared.Vary(), s.spec.Analysis.Choose)
}

// followExports makes the model follow the parameters that are given by files. A study that is being
// loaded reads those files; the bundle then carries only the numbers that they move.
func (s *Study) followExports(ctx context.Context, modelLabel string) error {
	parameters := s.parameters()
	if err := s.spec.CheckExports(parameters); err != nil {
		return err
	}
	for _, parameter := range parameters {
		if parameter.Files == nil || s.folder == "" {
			continue
		}
		if s.kind.Read == nil {
			return parameter.Name.Place.Errorf("`files` are exports of a model of the kind file; in a %s model, give a `target`", s.kind.Name)
		}
		if s.reference == nil {
			s.reference = modeldiff.NewReference(modelLabel, s.shared.Builder.File())
		}
		response, err := s.readResponse(ctx, parameter)
		if err != nil {
			return err
		}
		s.furtherFiles().Responses = append(s.furtherFiles().Responses, encodeResponse(parameter.Name.Value, response))
	}
	if encoded := s.bundle.GetModelFiles().GetResponses(); encoded != nil {
		s.responses = map[string]*modeldiff.Response{}
		for _, response := range encoded {
			s.responses[response.Parameter] = decodeResponse(response)
		}
		s.shared.Builder.Follow(s.responses)
	}
	return nil
}

// readExports hands over each export once it is matched to the model's own file.
func (s *Study) readExports(ctx context.Context, given []studyfile.Text, use func(i int, file modelFile) error) error {
	paths, faults := make([]string, len(given)), make([]error, len(given))
	for i := range given {
		paths[i], faults[i] = locate(s.givenFolder, given[i])
	}
	if err := errors.Join(faults...); err != nil {
		return err
	}
	return s.readEach(ctx, paths, func(i int, file modelFile) error {
		s.furtherFiles().Exports = append(s.furtherFiles().Exports, digest(given[i].Value, file.sha256))
		if err := s.reference.Match(file.problem); err != nil {
			return given[i].Place.Errorf("%s: %v", file.label, err)
		}
		return use(i, file)
	})
}

func (s *Study) readResponse(ctx context.Context, parameter studyfile.Parameter) (*modeldiff.Response, error) {
	base := s.reference.Problem
	var values []float64
	var paths []studyfile.Text
	for _, export := range parameter.Files {
		values = append(values, export.Value.Number)
		// The model's own file is usually one of them, and need not be read again.
		if resolve(s.givenFolder, export.Path.Value) != resolve(s.givenFolder, s.spec.Model.Path.Value) {
			paths = append(paths, export.Path)
		}
	}
	differences := map[string][]modeldiff.Difference{}
	err := s.readExports(ctx, paths, func(i int, file modelFile) error {
		differences[paths[i].Value] = modeldiff.Differences(base, file.problem)
		for _, d := range differences[paths[i].Value] {
			switch {
			case math.IsInf(d.Relative(), 0):
				return paths[i].Place.Errorf("%s is %v in the model's own file and %v in %s, and nothing lies between a bound and no bound; use `design: files`",
					d.Name(base), d.From, d.To, file.label)
			case d.From == 0 && parameter.Mode == studyfile.ModeScale:
				return paths[i].Place.Errorf("%s is 0 in the model's own file and %v in %s, so it has no ratio for mode scale; leave the mode out, or export the model at a base where it is not 0",
					d.Name(base), d.To, file.label)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var exports [][]modeldiff.Difference
	for _, export := range parameter.Files {
		exports = append(exports, differences[export.Path.Value])
	}
	response := modeldiff.NewResponse(values, exports)
	for i, n := range response.Numbers {
		if !response.Moves(i) {
			s.warn(parameter.Name.Place, "%s is %v in all the files of %s but %v in the model's own, and that difference is applied too; were the other parameters at their base?",
				n.Name(base), response.Exports[0][i], parameter.Name.Value, response.Base[i])
			break
		}
	}
	return response, nil
}

func (s *Study) warn(at fmt.Stringer, format string, args ...any) {
	s.warnings = append(s.warnings, fmt.Sprintf("%s: %s", at, fmt.Sprintf(format, args...)))
}

// checkDrawsCovered refuses a sample that leaves the range of a parameter's files, as one from a normal distribution may.
func (s *Study) checkDrawsCovered() error {
	if s.responses == nil || !s.shared.Sampled() {
		return nil
	}
	vary := s.shared.Vary()
	var given []int
	for i := range vary {
		if vary[i].Files != nil {
			given = append(given, i)
		}
	}
	values := make([]spreadsheet.Value, len(vary))
	for scenario := range min(s.shared.Scenarios(), int64(maxScannedValues/len(vary))) {
		s.shared.Design.At(scenario, values)
		for _, i := range given {
			if err := s.shared.Builder.Accepts(i, values[i]); err != nil {
				return fmt.Errorf("%w\n  (in scenario %d; `bounds` truncates a distribution)", err, scenario)
			}
		}
	}
	return nil
}

// Moved says how many numbers of each sort a parameter that is given by files moves.
type Moved struct {
	Parameter string
	// The two bounds of an equality are one right-hand side.
	Costs, Bounds, RightHandSides, Coefficients, Constants int
}

func (s *Study) describeResponses() (moved []Moved) {
	for _, encoded := range s.bundle.GetModelFiles().GetResponses() {
		c := s.responses[encoded.Parameter].Counts()
		moved = append(moved, Moved{encoded.Parameter, c.Costs, c.Bounds, c.RightHandSides, c.Coefficients, c.Constants})
	}
	return moved
}

func encodeResponse(parameter string, r *modeldiff.Response) *proto.Response {
	encoded := &proto.Response{Parameter: parameter, Values: r.Values, Base: r.Base, Exports: slices.Concat(r.Exports...)}
	for _, n := range r.Numbers {
		encoded.Parts = append(encoded.Parts, byte(n.Part))
		encoded.Indices, encoded.Variables = append(encoded.Indices, n.Index), append(encoded.Variables, n.Var)
	}
	return encoded
}

func decodeResponse(encoded *proto.Response) *modeldiff.Response {
	r, count := &modeldiff.Response{Values: encoded.Values, Base: encoded.Base}, len(encoded.Parts)
	for i, part := range encoded.Parts {
		r.Numbers = append(r.Numbers, modeldiff.Number{Part: modeldiff.Part(part), Index: encoded.Indices[i], Var: encoded.Variables[i]})
	}
	for k := range encoded.Values {
		r.Exports = append(r.Exports, encoded.Exports[k*count:(k+1)*count])
	}
	return r
}
