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

// Builder builds a study's instances. After SetTypical it is safe for concurrent use.
type Builder struct {
	spec      *studyfile.Spec
	kind      *models.Kind
	tables    *modeldata.Set  // with `set` applied; nil for a model that is one file
	file      *models.Problem // that file
	fileNames *vocabulary

	// overrides are the study's `set` entries on the problem, then `vary`, then the leader's choices.
	overrides []*override
	order     []int // in which they apply
	constants []spreadsheet.Value
	named     []namedNumber
	settings  map[string]spreadsheet.Value // those that expressions may use
	// These give a name's place among the choices, the named numbers and the overrides.
	choiceIndex, namedIndex, parameterIndex map[string]int

	measures    map[string]*Expression
	constraints []*Constraint
	used        map[string]bool // the names in expressions

	typical      *layout
	fileTemplate *template
	effects      effects
}

// NewBuilder reads the model's files and checks what needs no built problem. The label is the
// model's path as messages show it.
func NewBuilder(spec *studyfile.Spec, kind *models.Kind, label string, files spreadsheet.Files) (*Builder, error) {
	b := &Builder{
		spec: spec, kind: kind, measures: map[string]*Expression{}, used: map[string]bool{},
		choiceIndex: map[string]int{}, namedIndex: map[string]int{}, parameterIndex: map[string]int{},
	}
	if err := b.read(label, files); err != nil {
		return nil, err
	}
	for i, choice := range spec.Analysis.Choose {
		b.choiceIndex[choice.Name.Value] = i
	}
	faults := []error{b.bindSets()}
	b.bindParameters()
	b.noteSettings()
	for _, measure := range spec.Measures {
		parsed, err := b.Parse(measure.Expression)
		b.measures[measure.Name.Value], faults = parsed, append(faults, err)
	}
	var err error
	b.constraints, err = b.ParseConstraints(spec.Constraints)
	return b, b.withUnknownAddresses(errors.Join(append(faults, err)...))
}

// withUnknownAddresses adds to a fault the misspelt addresses that may have caused it.
func (b *Builder) withUnknownAddresses(err error) error {
	if err == nil || b.typical != nil {
		return err
	}
	// The analysis may not have parsed its expressions yet, so any text of it may hold a named number.
	analysis := string(b.spec.AnalysisJSON())
	for _, number := range b.named {
		b.used[number.name] = b.used[number.name] || strings.Contains(analysis, number.name)
	}
	return errors.Join(b.checkNamed(nil), err)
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
		if b.file, err = b.kind.Read(label, data); err != nil {
			return err
		}
	}
	b.fileNames = newVocabulary(b.file, true)
	return nil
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

// SetTypical takes an instance as the typical shape, so that others like it skip looking names up.
// Call it once, after every expression is parsed. It refuses a name that stands for nothing.
func (b *Builder) SetTypical(typical *Instance) error {
	b.typical = typical.layout
	if b.file != nil {
		b.fileTemplate = typical.template
	}
	faults := []error{b.checkNamed(typical.vocabulary)}
	for i, o := range b.overrides {
		if o.optional && len(typical.numbers[i]) == 0 && !b.used[o.name.Value] {
			faults = append(faults, o.name.Place.Errorf("the choice %q has no target, is no setting or variable, and is in no expression%s",
				o.name.Value, inputerr.Suggest(o.name.Value, slices.Concat(b.Addresses(), typical.variables.list))))
		}
	}
	return errors.Join(faults...)
}

// Build makes the instance for the values of `vary` followed by those of the leader's choices.
func (b *Builder) Build(ctx context.Context, parameters []spreadsheet.Value) (*Instance, error) {
	values := slices.Concat(b.constants, parameters)
	t, err := b.templateAt(ctx, values)
	if err != nil {
		return nil, b.withUnknownAddresses(err)
	}
	in, err := b.complete(t, values)
	return in, b.withUnknownAddresses(err)
}

// Model is a scenario's own model file, ready to be built from.
type Model struct{ *template }

// Prepare looks up the study's addresses in a scenario's own model.
func (b *Builder) Prepare(problem *models.Problem) (*Model, error) {
	v := b.fileNames
	if !v.describes(problem) {
		v = newVocabulary(problem, true)
	}
	l, err := b.newLayout(v, problem)
	if err != nil {
		return nil, err
	}
	return &Model{newTemplate(l, problem, len(b.constraints))}, nil
}

// BuildFrom is Build on a scenario's own model, rather than on the study's.
func (b *Builder) BuildFrom(model *Model, parameters []spreadsheet.Value) (*Instance, error) {
	return b.complete(model.template, slices.Concat(b.constants, parameters))
}

func (b *Builder) templateAt(ctx context.Context, values []spreadsheet.Value) (_ *template, err error) {
	if b.fileTemplate != nil {
		return b.fileTemplate, nil
	}
	problem, l := b.file, b.typical
	if problem != nil {
		l, err = b.newLayout(b.fileNames, problem)
	} else if problem, err = b.buildFromTables(ctx, values); err == nil && (l == nil || !l.describes(problem)) {
		l, err = b.newLayout(newVocabulary(problem, false), problem)
	}
	if err != nil {
		return nil, err
	}
	return newTemplate(l, problem, len(b.constraints)), nil
}

func (b *Builder) newInstance(t *template, values []spreadsheet.Value) *Instance {
	return &Instance{Problem: t.copy(t == b.fileTemplate), template: t, builder: b, values: values, named: make([]spreadsheet.Value, len(b.named))}
}

func (b *Builder) complete(t *template, values []spreadsheet.Value) (*Instance, error) {
	in := b.newInstance(t, values)
	if len(b.choiceIndex) > 0 && len(in.Problem.FollowerWarnings) > 0 {
		in.Problem.Warnings = slices.Concat(t.problem.Warnings, in.Problem.FollowerWarnings)
	}
	if err := in.applyPatches(); err != nil {
		return nil, err
	}
	if err := in.addStudy(); err != nil {
		return nil, err
	}
	return in, in.checkNumbers()
}

// Accepts checks one value of a parameter against its files or the cells that it changes, without building.
func (b *Builder) Accepts(parameter int, value spreadsheet.Value) error {
	o := b.overrides[len(b.constants)+parameter]
	if o.response != nil {
		return o.checkCovered(value)
	}
	if len(o.patches) > 0 && !value.IsNumber {
		return o.needsNumber(value)
	}
	if b.tables == nil || len(o.cells) == 0 {
		return nil
	}
	return o.applyToCells(b.tables.Trial(), value)
}

func (b *Builder) buildFromTables(ctx context.Context, values []spreadsheet.Value) (problem *models.Problem, err error) {
	tables, err := b.tables.Edit(func(tables *modeldata.Set) error {
		for i, o := range b.overrides {
			if err := o.applyToCells(tables, values[i]); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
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
	const most = 12
	var parts []string
	for i, value := range parameters[:min(len(parameters), most)] {
		parts = append(parts, b.overrides[len(b.constants)+i].name.Value+" = "+value.String())
	}
	if len(parameters) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(parameters)-most))
	}
	return strings.Join(parts, ", ")
}
