package instance

import (
	"errors"
	"strings"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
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
	// optional marks a leader's choice that fixes the variable of its name if there is one.
	optional bool
}

func (b *Builder) bindSets() error {
	var faults []error
	for _, set := range b.spec.Set {
		o := &override{name: set.Name, mode: studyfile.ModeSet}
		err := b.bind(o, set.Name)
		if err == nil {
			err = o.applyToCells(b.tables, set.Value)
		}
		faults = append(faults, err)
		if len(o.patches) > 0 {
			b.overrides, b.constants = append(b.overrides, o), append(b.constants, set.Value)
		}
	}
	return errors.Join(faults...)
}

func (b *Builder) bindParameters() error {
	var vary []studyfile.Parameter
	if b.spec.Scenarios != nil {
		vary = b.spec.Scenarios.Vary
	}
	var faults []error
	for i, parameter := range append(vary[:len(vary):len(vary)], b.spec.Analysis.Choose...) {
		o := &override{name: parameter.Name, mode: parameter.Mode}
		targets := parameter.Targets
		switch {
		case len(targets) > 0:
		case i < len(vary) || b.namesCells(o.name.Value):
			targets = []studyfile.Text{o.name}
		default:
			o.optional = true
		}
		for _, target := range targets {
			faults = append(faults, b.bind(o, target))
		}
		b.overrides = append(b.overrides, o)
	}
	return errors.Join(faults...)
}

// namesCells reports whether a choice's name is a setting, or has the form table[row].column.
func (b *Builder) namesCells(name string) bool {
	return b.tables != nil && (b.tables.IsSetting(name) || strings.Contains(name, "]."))
}

func (b *Builder) bind(o *override, address studyfile.Text) error {
	if p, ok := parsePatch(address); ok && (b.tables == nil || !b.tables.IsSetting(address.Value)) {
		o.patches = append(o.patches, p)
		return nil
	}
	if b.tables == nil {
		family, key, _ := strings.Cut(address.Value, "[")
		hint := ""
		if key != "" {
			hint = inputerr.Suggest(family, patchFamilies)
		}
		return address.Place.Errorf("%q is no address of a %s model, which has %s%s", address.Value, b.kind.Name, strings.Join(patchPatterns, ", "), hint)
	}
	target, err := b.tables.Resolve(address.Value, address.Place)
	if err == nil {
		o.cells = append(o.cells, target)
	}
	return err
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
