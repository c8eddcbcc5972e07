package instance

import (
	"errors"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/modeldiff"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// override is an entry of `set`, `vary` or `choose`, with its addresses resolved as far as the tables allow.
type override struct {
	name    studyfile.Text
	mode    studyfile.Mode
	cells   []*modeldata.Target
	patches []patch
	named   []int // the named numbers that it changes
	// response is set for a parameter that is given by files.
	response *modeldiff.Response
	// mayBeColumn lets a parameter change nothing, since each scenario's own file has its value already.
	mayBeColumn bool
	// optional marks a leader's choice that fixes the variable of its name if there is one.
	optional bool
}

func (b *Builder) bindSets() error {
	var faults []error
	for _, set := range b.spec.Set {
		o := &override{name: set.Name, mode: studyfile.ModeSet}
		b.bind(o, set.Name)
		faults = append(faults, o.applyToCells(b.tables, set.Value))
		if len(o.cells) == 0 {
			b.overrides, b.constants = append(b.overrides, o), append(b.constants, set.Value)
		}
	}
	return errors.Join(faults...)
}

func (b *Builder) bindParameters() {
	var vary []studyfile.Parameter
	if b.spec.Scenarios != nil {
		vary = b.spec.Scenarios.Vary
	}
	for i, parameter := range append(vary[:len(vary):len(vary)], b.spec.Analysis.Choose...) {
		o := &override{name: parameter.Name, mode: parameter.Mode}
		o.mayBeColumn = len(parameter.Targets) == 0 && i < len(vary) && b.spec.Scenarios.Files.Value != ""
		targets := parameter.Targets
		switch {
		case len(targets) > 0, parameter.Files != nil:
		case i < len(vary) || b.namesCells(o.name.Value):
			targets = []studyfile.Text{o.name}
		default:
			o.optional = true
		}
		for _, target := range targets {
			b.bind(o, target)
		}
		if b.tables != nil {
			o.cells = b.tables.Disjoint(o.cells)
		}
		// The name of a setting that is scaled could mean the factor or the result.
		if len(parameter.Targets) > 0 || len(o.cells) == 0 || o.mode == studyfile.ModeSet {
			b.parameterIndex[o.name.Value] = len(b.overrides)
		}
		b.overrides = append(b.overrides, o)
	}
	for i := range b.overrides {
		b.order = append(b.order, i)
	}
}

// namesCells reports whether a choice's name is a setting, or has the form table[row].column.
func (b *Builder) namesCells(name string) bool {
	return b.tables != nil && (b.tables.IsSetting(name) || strings.Contains(name, "]."))
}

// bind takes what is no address for a named number, which SetTypical refuses if no expression has it.
func (b *Builder) bind(o *override, address studyfile.Text) {
	if p, ok := parsePatch(address); ok && (b.tables == nil || !b.tables.IsSetting(address.Value)) {
		o.patches = append(o.patches, p)
		return
	}
	if b.tables == nil {
		b.bindNamed(o, address.Value, func() error { return b.noAddress(address) })
		return
	}
	target, err := b.tables.Resolve(address.Value, address.Place)
	if err != nil {
		b.bindNamed(o, address.Value, func() error { return err })
		return
	}
	o.cells = append(o.cells, target)
}

func (b *Builder) noAddress(address studyfile.Text) error {
	family, key, _ := strings.Cut(address.Value, "[")
	hint := ""
	if key != "" {
		hint = inputerr.Suggest(family, patchFamilies)
	}
	return address.Place.Errorf("%q is no address of a %s model, which has %s%s", address.Value, b.kind.Name, strings.Join(patchPatterns, ", "), hint)
}

func (o *override) applyToCells(tables *modeldata.Set, value spreadsheet.Value) error {
	for _, target := range o.cells {
		var err error
		switch {
		case o.mode == studyfile.ModeSet:
			err = tables.Assign(target, value)
		case !value.IsNumber:
			err = o.needsNumber(value)
		case o.mode == studyfile.ModeScale:
			err = tables.Scale(target, value.Number)
		default:
			err = tables.Add(target, value.Number)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (o *override) needsNumber(value spreadsheet.Value) error {
	return o.name.Place.Errorf("%s needs a number, not %q", o.name.Value, value.String())
}
