// Package instance makes the problem of one scenario and one leader choice: it applies a study's
// overrides to the model's inputs, builds the model, and adds the study's fixes, measures and constraints.
package instance

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
	"github.com/ecosweep/ecosweep/models"
)

// Builder builds a study's instances. After Settle it is safe for concurrent use.
type Builder struct {
	spec   *studyfile.Spec
	kind   *models.Kind
	tables *modeldata.Set  // with `set` applied; nil for a model that is one file
	file   *models.Problem // that file

	// overrides are the study's `set` entries on the problem, then `vary`, then the leader's choices.
	overrides   []*override
	constants   []spreadsheet.Value
	choiceIndex map[string]int
	measures    map[string]*Expression
	constraints []*Constraint
	usedChoices map[string]bool
	usual       *layout
}

// NewBuilder reads the model's files and checks what needs no built problem. The label is the
// model's path as messages show it.
func NewBuilder(spec *studyfile.Spec, kind *models.Kind, label string, files spreadsheet.Files) (*Builder, error) {
	b := &Builder{spec: spec, kind: kind, choiceIndex: map[string]int{}, measures: map[string]*Expression{}, usedChoices: map[string]bool{}}
	if err := b.read(label, files); err != nil {
		return nil, err
	}
	for i, choice := range spec.Analysis.Choose {
		b.choiceIndex[choice.Name.Value] = i
	}
	faults := []error{b.bindSets(), b.bindParameters()}
	for _, measure := range spec.Measures {
		parsed, err := b.Parse(measure.Expression)
		b.measures[measure.Name.Value], faults = parsed, append(faults, err)
	}
	var err error
	b.constraints, err = b.ParseConstraints(spec.Constraints)
	return b, errors.Join(append(faults, err)...)
}

func (b *Builder) read(label string, files spreadsheet.Files) (err error) {
	if b.kind.Read == nil {
		b.tables, err = modeldata.Load(b.kind, label, files, b.spec.Model.Format)
		return err
	}
	if len(files) != 1 {
		return b.spec.Model.Path.Place.Errorf("a %s model is one file", b.kind.Name)
	}
	for _, data := range files {
		b.file, err = b.kind.Read(label, data)
	}
	return err
}

// Warnings are those of the model's tables, and of parameters that change nothing in them.
func (b *Builder) Warnings() []string {
	if b.tables == nil {
		return nil
	}
	warnings := slices.Clone(b.tables.Warnings())
	for _, o := range b.overrides {
		if o.mode != studyfile.ModeSet && slices.ContainsFunc(o.cells, b.tables.IsBlank) {
			warnings = append(warnings, fmt.Sprintf("%s: a target of %s is blank, so mode %s leaves it unchanged", o.name.Place, o.name.Value, o.mode))
		}
	}
	return warnings
}

// Addresses lists patterns of what can be varied.
func (b *Builder) Addresses() []string {
	var addresses []string
	if b.tables != nil {
		addresses = b.tables.Addresses()
	}
	return append(addresses, patchPatterns...)
}

// Settle takes an instance as the usual shape, so that others like it skip looking names up.
// Call it once, after every expression is parsed. It refuses a leader choice that changes nothing.
func (b *Builder) Settle(usual *Instance) error {
	b.usual = usual.layout
	var faults []error
	for i, o := range b.overrides {
		if o.optional && len(usual.layout.sites[i]) == 0 && !b.usedChoices[o.name.Value] {
			faults = append(faults, o.name.Place.Errorf("the choice %q has no target, is no setting or variable, and is in no expression%s",
				o.name.Value, inputerr.Suggest(o.name.Value, slices.Concat(b.Addresses(), usual.layout.variables.list))))
		}
	}
	return errors.Join(faults...)
}

// Build makes the instance for the values of `vary` followed by those of the leader's choices.
func (b *Builder) Build(ctx context.Context, parameters []spreadsheet.Value) (*Instance, error) {
	values := slices.Concat(b.constants, parameters)
	problem, err := b.model(ctx, values)
	if err != nil {
		return nil, err
	}
	in := &Instance{Problem: problem, builder: b, layout: b.usual, choices: values[len(values)-len(b.choiceIndex):]}
	if in.layout == nil || (b.file == nil && !in.layout.describes(problem)) {
		if in.layout, err = b.newLayout(problem); err != nil {
			return nil, err
		}
	}
	if err := in.applyPatches(values); err != nil {
		return nil, err
	}
	if err := in.addStudy(); err != nil {
		return nil, err
	}
	return in, in.checkNumbers()
}

// Accepts checks one value of a parameter against the cells that it changes, without building.
func (b *Builder) Accepts(parameter int, value spreadsheet.Value) error {
	o := b.overrides[len(b.constants)+parameter]
	if b.tables == nil || len(o.cells) == 0 {
		return nil
	}
	return o.applyToCells(b.tables.Derive(), value)
}

// model returns a problem whose slices of variables, rows and measures are the caller's to change.
func (b *Builder) model(ctx context.Context, values []spreadsheet.Value) (problem *models.Problem, err error) {
	problem = b.file
	if problem == nil {
		if problem, err = b.buildFromTables(ctx, values); err != nil {
			return nil, err
		}
	}
	own := *problem
	own.Variables, own.Rows, own.Measures = slices.Clone(own.Variables), slices.Clone(own.Rows), slices.Clone(own.Measures)
	return &own, nil
}

func (b *Builder) buildFromTables(ctx context.Context, values []spreadsheet.Value) (problem *models.Problem, err error) {
	tables := b.tables.Derive()
	for i, o := range b.overrides {
		if err := o.applyToCells(tables, values[i]); err != nil {
			return nil, err
		}
	}
	defer func() {
		// A user's own model may panic in one scenario of millions, which must not end the study.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the %s model panicked: %v", b.kind.Name, cause)
		}
	}()
	problem, err = b.kind.Build(tables.Inputs(func(p *models.Problem) ([]float64, error) { return solveOnce(ctx, p) }))
	if err == nil && problem == nil {
		err = fmt.Errorf("the %s model built no problem", b.kind.Name)
	}
	return problem, err
}

// Describe names the values of `vary` and of the leader's choices, as in "tax = 5, plan = paper".
func (b *Builder) Describe(parameters []spreadsheet.Value) string {
	parts := make([]string, len(parameters))
	for i, value := range parameters {
		parts[i] = b.overrides[len(b.constants)+i].name.Value + " = " + value.String()
	}
	return strings.Join(parts, ", ")
}
