package instance

import (
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/models"
)

// File is the problem of a model that is one file, or nil. It must not be changed.
func (b *Builder) File() *models.Problem { return b.file }

// Follow gives parameters the responses that their files showed, by name. Call it before any Build.
func (b *Builder) Follow(responses map[string]*modeldiff.Response) {
	var terms []modeldiff.Number
	for _, o := range b.overrides[len(b.constants):] {
		if o.response = responses[o.name.Value]; o.response != nil {
			terms = append(terms, o.response.Numbers...)
		}
	}
	// A coefficient that only some exports have is there for a wildcard too.
	terms = slices.DeleteFunc(terms, func(n modeldiff.Number) bool { return n.Terms(b.file) == nil })
	b.file, _, _ = withTerms(b.file, modeldiff.Distinct(terms))

	// Differences add up before ratios multiply them, and targets then act on the model as it would have been exported.
	stage := func(i int) int {
		switch o := b.overrides[i]; {
		case i < len(b.constants):
			return 0
		case o.response == nil:
			return 3
		case o.mode == studyfile.ModeScale:
			return 2
		}
		return 1
	}
	slices.SortStableFunc(b.order, func(i, k int) int { return stage(i) - stage(k) })
}

func (o *override) checkCovered(value spreadsheet.Value) error {
	if !value.IsNumber {
		return o.needsNumber(value)
	}
	if exported := o.response.Values; !o.response.Covers(value.Number) {
		return o.name.Place.Errorf("%s = %s is outside the range of its files, %v to %v; export the model at a value beyond it, or narrow the values",
			o.name.Value, value, exported[0], exported[len(exported)-1])
	}
	return nil
}

func (in *Instance) applyResponse(o *override, value spreadsheet.Value, positions []int32) error {
	if err := o.checkCovered(value); err != nil {
		return err
	}
	segment, scales := o.response.At(value.Number), o.mode == studyfile.ModeScale
	for k, n := range o.response.Numbers {
		switch number, base := n.In(in.Problem, positions[k]), o.response.Base[k]; {
		case *number == base:
			*number = segment.Value(k)
		case scales:
			*number *= segment.Value(k) / base
		default:
			*number += segment.Value(k) - base
		}
	}
	return nil
}

// Predict returns what an export of a model that is one file should hold at some values of `vary`
// and of the leader's choices. A blank value leaves its parameter at the base. Call it after SetTypical.
func (b *Builder) Predict(parameters []spreadsheet.Value) (*models.Problem, error) {
	in := b.newInstance(b.fileTemplate, slices.Concat(make([]spreadsheet.Value, len(b.constants)), parameters))
	for _, i := range b.order {
		if in.values[i].IsBlank() {
			continue
		}
		if err := in.applyOverride(i); err != nil {
			return nil, err
		}
	}
	return in.Problem, nil
}
