package instance

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ecosweep/ecosweep/internal/input/modeldata"
	"github.com/ecosweep/ecosweep/internal/input/spreadsheet"
	"github.com/ecosweep/ecosweep/internal/input/studyfile"
	"github.com/ecosweep/ecosweep/internal/inputerr"
)

// namedNumber is an entry of `set` or `vary`, or a target, that is no address. It is only a number for expressions.
type namedNumber struct {
	name  string
	first *override
	// fault says why the name is no address. It is the error if no expression has the name either.
	fault func() error
}

func (b *Builder) bindNamed(o *override, name string, fault func() error) {
	slot, known := b.namedIndex[name]
	if !known {
		slot, b.namedIndex[name] = len(b.named), len(b.named)
		b.named = append(b.named, namedNumber{name, o, fault})
	}
	if !slices.Contains(o.named, slot) {
		o.named = append(o.named, slot)
	}
}

// checkNamed refuses the named numbers that no expression uses. The vocabulary is nil if no problem was built.
func (b *Builder) checkNamed(v *vocabulary) error {
	var faults []error
	for _, number := range b.named {
		o, noun := number.first, b.nounOf(v, number.name)
		switch {
		case len(faults) == maxAddressFaults:
		case b.inExpression(v, number.name) && o.mode != studyfile.ModeSet:
			faults = append(faults, o.name.Place.Errorf("the number %s has no value for mode %s to change; give it one under `set`, or leave out the mode", number.name, o.mode))
		case b.inExpression(v, number.name), o.mayBeColumn:
		case b.used[number.name]:
			faults = append(faults, withAdvice(number.fault(), "in an expression %s means the %s of that name, so a named number needs another", number.name, noun))
		default:
			faults = append(faults, withAdvice(number.fault(), "no expression has %s as a named number", number.name))
		}
	}
	return errors.Join(faults...)
}

func withAdvice(err error, format string, args ...any) error {
	if fault, ok := errors.AsType[*inputerr.Error](err); ok {
		return fault.Place.Errorf("%s (%s)", fault.Cause, fmt.Sprintf(format, args...))
	}
	return err
}

// nounOf says what a name in an expression means before it can mean a parameter, or "".
func (b *Builder) nounOf(v *vocabulary, name string) string {
	if v != nil && v.nounOf(name) != "" {
		return v.nounOf(name)
	}
	if b.measures[name] != nil {
		return "measure"
	}
	return ""
}

// inExpression reports whether some expression means a parameter by a name.
func (b *Builder) inExpression(v *vocabulary, name string) bool {
	return b.used[name] && b.nounOf(v, name) == ""
}

// number returns the value of a leader's choice, a named number or a parameter, if the name means one.
func (in *Instance) number(name string) (value spreadsheet.Value, isNumber bool) {
	b := in.builder
	if choice, ok := b.choiceIndex[name]; ok {
		return in.values[len(in.values)-len(b.choiceIndex)+choice], true
	}
	if b.nounOf(in.vocabulary, name) != "" {
		return value, false
	}
	if slot, ok := b.namedIndex[name]; ok {
		return in.named[slot], true
	}
	if i, ok := b.parameterIndex[name]; ok {
		return in.values[i], true
	}
	value, isNumber = b.settings[name]
	return value, isNumber
}

// noteSettings lets expressions use the numeric settings that `set` gives and no parameter changes.
func (b *Builder) noteSettings() {
	if b.tables == nil {
		return
	}
	varied := map[modeldata.Cell]bool{}
	for _, o := range b.overrides {
		for _, target := range o.cells {
			for cell := range target.Cells() {
				varied[cell] = true
			}
		}
	}
	b.settings = map[string]spreadsheet.Value{}
	for _, set := range b.spec.Set {
		target, err := b.tables.Resolve(set.Name.Value, set.Name.Place)
		if err != nil || !b.tables.IsSetting(set.Name.Value) {
			continue
		}
		for cell := range target.Cells() {
			if number, _ := b.tables.Number(cell); !varied[cell] && !math.IsNaN(number) {
				b.settings[set.Name.Value] = spreadsheet.Number(number)
			}
		}
	}
}
